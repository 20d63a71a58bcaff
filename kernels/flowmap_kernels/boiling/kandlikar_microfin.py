"""Kandlikar's form for micro-fin tubes: Cieśliński and Targański's Eqs 5 and 6."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.boiling.kandlikar import larger_mode
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import Pr_l, Re_l, State


@kernel
def kandlikar_microfin(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    fluid_factor: float,
    E_cb: float,
    E_nb: float,
    n: float,
) -> Answer:
    """The constants are dimensional, and belong to one tube. F is `fluid_factor`.

    h = (1−x)^0.8·Relo^n·Prl^0.4·max(1.136·Co^−0.9·E_cb + 667.2·Bo^0.7·F·E_nb,
                                     0.6683·Co^−0.2·E_cb + 1058·Bo^0.7·F·E_nb)
    """
    liquid = power(1 - x, 0.8) * power(Re_l(s, D, G, 0.0), n) * power(Pr_l(s), 0.4)
    return plain(liquid * larger_mode(s, G, x, q, E_cb, fluid_factor * E_nb))
