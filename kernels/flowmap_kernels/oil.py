"""Oil dissolved in the liquid, by Thome's thermodynamic method."""

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import State


@kernel
def oil_in_liquid(x: float, oil_fraction: float) -> float:
    return oil_fraction / (1 - x) if oil_fraction > 0 else 0.0


@kernel
def with_oil(s: State, x: float, oil_fraction: float | None, oil_viscosity: float | None) -> State:
    """The state with the viscosity of the oily liquid."""
    if oil_fraction is None or oil_viscosity is None:
        return s
    mu_l = s.mu_l * power(oil_viscosity / s.mu_l, oil_in_liquid(x, oil_fraction))
    return State(
        s.T, s.p, s.p_crit, s.M, s.rho_l, s.rho_v, mu_l, s.mu_v,
        s.k_l, s.k_v, s.cp_l, s.cp_v, s.sigma, s.h_lv, s.glide,
    )  # fmt: skip


@kernel
def temperature_rise(s: State, x: float, oil_fraction: float) -> float:
    """How far the oil lifts the bubble temperature, in K."""
    w = oil_in_liquid(x, oil_fraction)
    a0 = -s.T * s.h_lv / (s.p * (1 / s.rho_v - 1 / s.rho_l))
    above = a0 + 182.52 * w - 724.21 * w**3 + 3868.0 * w**5 - 5268.9 * w**7
    below = a0 / s.T + 0.72212 * w - 2.3914 * w**3 + 13.779 * w**5 - 17.066 * w**7
    return above / below - s.T
