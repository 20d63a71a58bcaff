"""The fluid's state at one cross-section, from its enthalpy and its total pressure."""

from math import isnan, nan
from typing import NamedTuple

from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.glide import quality_at, share_at
from flowmap_kernels.maths import clamp
from flowmap_kernels.momentum import momentum_flux
from flowmap_kernels.oil import temperature_rise
from flowmap_kernels.one_phase import bulk_at
from flowmap_kernels.state import State
from flowmap_kernels.table import COLUMNS, value_at, weights
from flowmap_kernels.tube.setup import (
    FINE,
    LIQUID,
    MODELS,
    NO_PRESSURE,
    OFF_TABLE,
    TWO_PHASE,
    VAPOUR,
    Setup,
)

P, I_L = COLUMNS.index("p"), COLUMNS.index("i_l")


class Fluid(NamedTuple):
    """The properties from `rho` on are those of one phase, and NaN in two."""

    place: float
    p: float
    momentum: float
    x: float
    zone: float
    distance: float
    rho: float
    cp: float
    mu: float
    k: float
    fault: float


@kernel
def state_in(v: Floats) -> State:
    return State(
        v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7],
        v[8], v[9], v[10], v[11], v[12], v[13], v[14],
    )  # fmt: skip


@kernel
def values_in(scratch: Floats, bends: Floats) -> Floats:
    """The part of the scratch that is a `Setup`'s `values`."""
    return scratch[MODELS, : I_L + 2 + bends.shape[1]]


@kernel
def bend_in(values: Floats, curve: int) -> slice:
    """Where `values` has the coefficients of a blend's temperature (0) or of its enthalpy (1)."""
    terms = (len(values) - I_L - 2) // 2
    return slice(I_L + 1 + curve * terms, I_L + 1 + (curve + 1) * terms)


@kernel
def _fluid_at(setup: Setup, i: float, place: float) -> Fluid:
    nodes, values, G = setup.nodes, setup.values, setup.tube.G
    if values[-1] != place:  # the last one holds the place of the others
        w = weights(nodes, place)
        for column in range(I_L + 1):
            own = setup.overrides[column]
            values[column] = value_at(nodes, column, w) if isnan(own) else own
        for k in range(setup.bends.shape[1]):
            values[I_L + 1 + k] = value_at(setup.bends, k, w)
        values[-1] = place
    s = state_in(values)
    x = (i - values[I_L]) / s.h_lv
    if 0 <= x <= 1 or not len(setup.sides):
        x = quality_at(values[bend_in(values, 1)], x) if 0 < x < 1 else x
        fault = FINE if -1e-4 < x < 1 + 1e-4 else OFF_TABLE
        flux = momentum_flux(s, G, clamp(x, 0.0, 1.0))
        return Fluid(place, s.p, flux, x, float(TWO_PHASE), 0.0, nan, nan, nan, nan, float(fault))
    vapour = x > 1
    beyond = (x - 1 if vapour else -x) * s.h_lv
    b = bulk_at(setup.sides[1 if vapour else 0], place / (len(nodes) - 1), beyond)
    rho, cp, mu, conductivity = (
        (s.rho_v, s.cp_v, s.mu_v, s.k_v) if vapour else (s.rho_l, s.cp_l, s.mu_l, s.k_l)
    )
    return Fluid(
        place, s.p, G**2 / (rho * b.rho), x, float(VAPOUR if vapour else LIQUID),
        beyond * b.per_heat, rho * b.rho, cp * b.cp, mu * b.mu, conductivity * b.k,
        float(FINE if beyond <= b.reach else OFF_TABLE),
    )  # fmt: skip


@kernel
def fluid_at(setup: Setup, i: float, total: float, place: float) -> Fluid:
    """The fluid whose pressure plus momentum flux is `total`, or, if that is NaN, the one at
    `place`. Its saturation state is left in `setup.values`."""
    nodes, last, miss_before = setup.nodes, place, 0.0
    k = min(int(place), len(nodes) - 2)
    rise = slope = nodes[k + 1, P] - nodes[k, P]
    for count in range(30):
        found = _fluid_at(setup, i, place)
        miss = found.p + found.momentum - total
        if not abs(miss) > 1e-12 * total:
            return found
        if count and abs(miss_before) > 1e-9 * total:
            slope = (miss - miss_before) / (place - last)
        last, miss_before, place = place, miss, place - miss / slope
        # Where the slope vanishes the flow chokes: no lower pressure balances the momentum.
        if not (slope > 0.01 * rise and 0 <= place <= len(nodes) - 1):
            break
    fault = OFF_TABLE if place > len(nodes) - 1 and slope > 0.01 * rise else NO_PRESSURE
    return Fluid(last, found.p, nan, found.x, found.zone, nan, nan, nan, nan, nan, float(fault))


@kernel
def saturated(s: State, fluid: Fluid, zone: int) -> Fluid:
    """The saturated liquid or vapour at the pressure of `fluid`, as one phase."""
    rho, cp, mu, k = (
        (s.rho_v, s.cp_v, s.mu_v, s.k_v) if zone == VAPOUR else (s.rho_l, s.cp_l, s.mu_l, s.k_l)
    )
    x = 1.0 * (zone == VAPOUR)
    return Fluid(fluid.place, s.p, nan, x, float(zone), 0.0, rho, cp, mu, k, float(FINE))


@kernel
def bulk_temperature(setup: Setup, s: State, fluid: Fluid, x: float) -> float:
    """`x` is the fluid's quality, held from 0 to 1."""
    T = s.T + (share_at(setup.values[bend_in(setup.values, 0)], x) - 0.5) * s.glide
    oil = setup.tube.oil_fraction
    T = T + temperature_rise(s, x, oil) if oil > 0 else T
    return T + (fluid.zone - TWO_PHASE) * fluid.distance
