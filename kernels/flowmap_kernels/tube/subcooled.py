"""Boiling on a wall that is above the bubble point, under a liquid that is still below it."""

from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import power, sqrt
from flowmap_kernels.state import Re_l, State
from flowmap_kernels.tube.setup import Tube

MOST_FLUX = 1e12  # W/m², which no wall reaches
HALVINGS = 58  # of the logarithm's span, down to a float's last digit


@kernel
def _wall_difference(s: State, S: float, h: float, subcooling: float, q: float) -> float:
    """T_wall − T at the heat flux q, from Liu and Winterton's (1991) quadratic equation.

    q² = (h·(T_wall − T))² + (S·Cooper(q)·(T_wall − T_bubble))²
    """
    nucleate = S * cooper(s, q, None)
    both = h**2 + nucleate**2
    return (nucleate**2 * subcooling + sqrt(q**2 * both - (h * nucleate * subcooling) ** 2)) / both


@routine
def with_subcooled_boiling(
    s: State, tube: Tube, D: float, h: float, subcooling: float, difference: float
) -> float:
    """q/(T_wall − T), where `h` is the liquid's alone, and `difference` spans the wall as well."""
    q = difference / (1 / h + tube.R_wall) if tube.given_dT else tube.q_wall
    if not q > h * subcooling:
        return h
    S = 1 / (1 + 0.055 * power(Re_l(s, D, tube.G, 0.0), 0.16))
    if tube.given_dT:
        too_high = MOST_FLUX
        for _ in range(HALVINGS):
            trial = sqrt(q * too_high)
            if _wall_difference(s, S, h, subcooling, trial) + trial * tube.R_wall < difference:
                q = trial
            else:
                too_high = trial
    return q / _wall_difference(s, S, h, subcooling, q)
