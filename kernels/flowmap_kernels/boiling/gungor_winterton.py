"""Gungor and Winterton (1987). With a tape, Royal and Bergles' method."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.channel import stratifying_Fr
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tape_gain
from flowmap_kernels.maths import power
from flowmap_kernels.state import Bo, State, h_liquid


@kernel
def gungor_winterton(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    twist_ratio: float | None,
    thickness: float | None,
    inclination_deg: float | None,
) -> Answer:
    """One multiplier for both mechanisms.

    h = hl·(1 + 3000·Bo^0.86 + 1.12·(x/(1−x))^0.75·(ρl/ρv)^0.41)·f
    f = Frl^(0.1 − 2Frl) if Frl < 0.05, else 1
    """
    Fr = stratifying_Fr(s, D, G, inclination_deg)
    convective = 1.12 * power(x / (1 - x), 0.75) * power(s.rho_l / s.rho_v, 0.41)
    E = 1 + 3000 * power(Bo(s, G, q), 0.86) + convective
    stratification = power(Fr, 0.1 - 2 * Fr) if Fr < 0.05 else 1.0
    hl = h_liquid(s, D, tape_gain(D, twist_ratio, thickness) * G * (1 - x))
    return plain(hl * E * stratification)
