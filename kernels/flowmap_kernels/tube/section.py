"""Heat transfer and friction at one cross-section of a tube."""

from math import inf, isnan, nan

from flowmap_kernels.answer import NO_REGIME
from flowmap_kernels.engine.buffer import LOOP, STRIDE
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.engine.point import Outputs, answer_at
from flowmap_kernels.maths import clamp
from flowmap_kernels.state import State
from flowmap_kernels.table import FIELDS
from flowmap_kernels.tube import single_phase
from flowmap_kernels.tube.fluid import Fluid, fluid_at, state_in, temperature
from flowmap_kernels.tube.setup import (
    ENTHALPY,
    FINE,
    FRICTION,
    HEAT,
    LIQUID,
    MAP,
    PINCH,
    QUALITY,
    TABULATED,
    TEMPERATURE,
    TWO_PHASE,
    UNDEFINED,
    VAPOUR,
    VOID,
    Section,
    Setup,
    Tube,
)
from flowmap_kernels.tube.subcooled import with_subcooled_boiling

# Within about this many kelvin of a pinch the flux fades as the cube of the difference. The length
# then grows as a power of the closeness, where it would grow as its logarithm, and a float can
# still tell apart the duties of two very long tubes.
FADE = 1e-5
# Below a difference of NEXT_TO_NONE, in K, a boiling model may have no value, as nucleation has
# died out. It then has LEAST_H.
NEXT_TO_NONE, LEAST_H = 0.01, 1e-3
ANY_H = 1.0  # that of an unheated pipe, which has no model of h
INSIDE = 1e-9  # how far a quality is kept from 0 and 1, for a map that needs both phases


@routine
def _ask(setup: Setup, model: int, x: float, q: float, dT: float) -> Outputs:
    """A model's value, regime and flags, at the state that is in `setup.values`."""
    work, at, tabulated = setup.work[model], setup.slots, setup.tabulated
    for row in range(FIELDS):
        work[row * STRIDE] = setup.values[row]
    for slot, value in enumerate((x, q, dT)):
        work[at[model, slot] * STRIDE] = value
    place = x * (tabulated.shape[1] - 1)
    k = min(int(place), tabulated.shape[1] - 2) if place > 0 else 0  # NaN is no index
    for n in range(len(TABULATED) if model == HEAT else 0):
        left, right = tabulated[n, k], tabulated[n, k + 1]
        work[at[model, 3 + n] * STRIDE] = left + (place - k) * (right - left)
    return answer_at(setup.tables[model], work)


@kernel
def _gap(tube: Tube, s: State, fluid: Fluid, i: float, T: float) -> float:
    """Short of the end's zone, a temperature runs on with the enthalpy, so that it is monotonic."""
    if tube.end == ENTHALPY:
        measure = i
    elif tube.end == QUALITY:
        measure = fluid.x
    elif tube.end_zone == TWO_PHASE:
        measure = T
    else:
        side = tube.end_zone - TWO_PHASE
        short = (fluid.x - (side > 0)) * s.h_lv / s.cp_l
        measure = side * fluid.distance if fluid.zone == tube.end_zone else short
        measure += s.T + side * s.glide / 2 if tube.end == TEMPERATURE else 0.0
    return tube.sense * (tube.end_value - measure)


@kernel
def _over_wet_wall(setup: Setup, h: float, superheat: float, difference: float) -> float:
    """The coefficient of superheated vapour, with what condenses on a wall below its dew point."""
    tube, sensible = setup.tube, h * superheat
    latent = tube.q_wall - sensible
    left = difference - superheat - tube.R_wall * sensible
    if not (latent > 0 or left > 0):
        return h
    h_sat = _ask(setup, HEAT, 1.0, latent, left)[0]
    if tube.given_dT:
        latent = left / (1 / h_sat + tube.R_wall)
    return (sensible + latent) / (superheat + latent / h_sat)


@kernel
def _in_one_phase(setup: Setup, s: State, fluid: Fluid, difference: float) -> tuple[float, bool]:
    """The coefficient, and whether the phase changes on the wall."""
    tube, bore = setup.tube, setup.bore
    Re, Pr = tube.G * bore.D / fluid.mu, fluid.mu * fluid.cp / fluid.k
    h = alone = single_phase.nusselt(bore, Re, Pr) * fluid.k / bore.D
    if tube.wet_wall and tube.sense < 0 and fluid.zone != LIQUID:
        h = _over_wet_wall(setup, alone, fluid.distance, difference)
    if tube.subcooled_boiling and fluid.zone == LIQUID:
        h = with_subcooled_boiling(s, tube, bore.D, alone, fluid.distance, difference)
    return h, h != alone


@routine
def section(setup: Setup, i: float, total: float, place: float, heated: bool) -> Section:
    """The arguments are those of `fluid_at`. No heat flows backwards, or unless `heated`."""
    tube, bore = setup.tube, setup.bore
    fluid = fluid_at(setup, i, total if tube.friction else nan, place)
    s, fault = state_in(setup.values), fluid.fault
    x = clamp(fluid.x, 0.0, 1 - tube.oil_fraction * (1 + 1e-9))
    T = temperature(setup, s, x) + (fluid.zone - TWO_PHASE) * fluid.distance
    T_outer = tube.T_outer + tube.T_slope * (i - tube.i_in)
    difference = tube.sense * (T_outer - T)
    if difference < tube.least_difference and fault == FINE:
        fault = float(PINCH)

    h, dpdz, void, rho, per_heat = nan, 0.0, 1.0 * (fluid.zone == VAPOUR), fluid.rho, 1 / fluid.cp
    regime, heat_flags, friction_flags, void_flags, map_flags, wet = NO_REGIME, 0, 0, 0, 0, False
    if not setup.tables[HEAT, LOOP]:
        h = ANY_H
    elif fluid.fault == FINE and fluid.zone == TWO_PHASE:
        h, regime, heat_flags = _ask(setup, HEAT, x, tube.q_wall, max(difference, FADE))
        h = LEAST_H if isnan(h) and difference < NEXT_TO_NONE else h
    elif fluid.fault == FINE:
        h, wet = _in_one_phase(setup, s, fluid, difference)
    if fluid.fault == FINE and fluid.zone == TWO_PHASE:
        void, _, void_flags = _ask(setup, VOID, x, nan, nan)
        rho, per_heat = void * s.rho_v + (1 - void) * s.rho_l, s.glide / s.h_lv
    elif fluid.fault == FINE and tube.friction:
        dpdz = single_phase.friction(bore, tube.G, fluid.rho, fluid.mu)

    q, closing = tube.q_wall if heated else 0.0, 0.0
    if heated and tube.given_dT:
        U = difference**2 / (difference**2 + FADE**2) / (1 / h + tube.R_wall)
        q = U * difference if difference > 0 else 0.0
        # Where no heat flows yet, a step must still be short enough for when it does.
        closing = ((per_heat + abs(tube.T_slope)) * bore.perimeter / (tube.G * bore.area)) * (
            U if difference > -NEXT_TO_NONE else 0.0
        )
    if fluid.fault == FINE and fluid.zone == TWO_PHASE:
        if tube.friction:
            dpdz, _, friction_flags = _ask(setup, FRICTION, x, q * tube.heats_friction, nan)
        if setup.tables[MAP, LOOP]:  # the heat transfer model has no map of its own
            q_boiling = q if tube.sense > 0 else 0.0
            _, regime, map_flags = _ask(setup, MAP, clamp(x, INSIDE, 1 - INSIDE), q_boiling, nan)
    if fault == FINE and not (
        0 < h < inf and 0 <= dpdz < inf and rho > 0 and 0 <= void <= 1 + 1e-12
    ):
        fault = float(UNDEFINED)
    return Section(
        fluid.place, fluid.p, fluid.momentum, fluid.x, fluid.zone, T, fluid.distance, T_outer, h, q,
        dpdz, void, rho, closing, _gap(tube, s, fluid, i, T) if heated else inf, float(regime),
        1.0 * wet, float(heat_flags), float(friction_flags), float(void_flags), float(map_flags),
        fault,
    )  # fmt: skip
