"""Kandlikar (1990). With a tape, Royal and Bergles' method."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.channel import stratifying_Fr
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tape_gain
from flowmap_kernels.maths import power
from flowmap_kernels.state import Bo, Co, State, h_liquid


@kernel
def larger_mode(
    s: State, G: float, x: float, q: float, convective: float, nucleate: float
) -> float:
    """h over the liquid's, given a factor on each of the two terms."""
    co, boiling = Co(s, x), power(Bo(s, G, q), 0.7) * nucleate
    return max(
        1.136 * power(co, -0.9) * convective + 667.2 * boiling,
        0.6683 * power(co, -0.2) * convective + 1058 * boiling,
    )


@kernel
def kandlikar(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    fluid_factor: float,
    twist_ratio: float | None,
    thickness: float | None,
    inclination_deg: float | None,
) -> Answer:
    """The larger of two forms. F is `fluid_factor`.

    h = hl·max(1.136·Co^−0.9·f + 667.2·Bo^0.7·F,  0.6683·Co^−0.2·f + 1058·Bo^0.7·F)
    f = (25·Frl)^0.3 if Frl < 0.04, else 1
    """
    Fr = stratifying_Fr(s, D, G, inclination_deg)
    stratification = power(25 * Fr, 0.3) if Fr < 0.04 else 1.0
    hl = h_liquid(s, D, tape_gain(D, twist_ratio, thickness) * G * (1 - x))
    return plain(hl * larger_mode(s, G, x, q, stratification, fluid_factor))
