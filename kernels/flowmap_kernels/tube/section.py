"""Heat transfer and friction at one cross-section of a tube."""

from math import inf, nan

from flowmap_kernels.answer import NO_REGIME
from flowmap_kernels.engine.buffer import LOOP
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import clamp
from flowmap_kernels.state import State
from flowmap_kernels.tube import single_phase
from flowmap_kernels.tube.finned_wall import condensate, is_wet, wall_in, wet_drive
from flowmap_kernels.tube.fluid import Fluid, bulk_temperature, fluid_at, state_in
from flowmap_kernels.tube.local import (
    NEXT_TO_NONE,
    Coefficient,
    coefficient,
    friction_at,
    pattern_at,
    void_at,
)
from flowmap_kernels.tube.setup import (
    ENTHALPY,
    FINE,
    HEAT,
    MAP,
    PINCH,
    QUALITY,
    TEMPERATURE,
    TWO_PHASE,
    UNDEFINED,
    VAPOUR,
    Drive,
    Section,
    Setup,
    Tube,
)

# Within about this many kelvin of a pinch the flux fades as the cube of the difference. The length
# then grows as a power of the closeness, where it would grow as its logarithm, and a float can
# still tell apart the duties of two very long tubes.
FADE = 1e-5
ANY_H = 1.0  # that of an unheated pipe, which has no model of h
MOST_TANGENTS = 12  # Newton's steps towards the wall's temperature under wet fins
WALL_SETTLED = 1e-4  # K; such a step leaves an error of about its square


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
def _transfer(
    setup: Setup, fluid: Fluid, x: float, T: float, drive: Drive
) -> tuple[Coefficient, Drive]:
    """The coefficient, and the drive that goes with it. That is `drive`, unless a coil's fins are
    wet: their law is curved, and Newton's method finds the wall's temperature on it."""
    may_be_wet = len(setup.finned_wall) > 0 and setup.tube.sense > 0 and drive.difference > 0
    perimeter, T_tried = setup.bore.perimeter, nan
    for count in range(MOST_TANGENTS):
        found = coefficient(setup, fluid, x, drive)
        if not may_be_wet or count == MOST_TANGENTS - 1:
            break
        wall, dT = wall_in(setup.finned_wall), drive.difference / (1 + drive.R_wall * found.h)
        if count == 0 and not is_wet(wall, T + dT, found.h * dT * perimeter):
            break
        if abs(T + dT - T_tried) < WALL_SETTLED:
            break
        T_tried = T + dT
        drive = wet_drive(wall, T_tried, T, perimeter)
    return found, drive


@routine
def section(setup: Setup, i: float, total: float, place: float, heated: bool) -> Section:
    """The arguments are those of `fluid_at`. No heat flows backwards, or unless `heated`."""
    tube, bore = setup.tube, setup.bore
    fluid = fluid_at(setup, i, total if tube.friction else nan, place)
    s, fault = state_in(setup.values), fluid.fault
    x = clamp(fluid.x, 0.0, 1 - tube.oil_fraction * (1 + 1e-9))
    T = bulk_temperature(setup, s, fluid, x)
    T_outer = tube.T_outer + tube.T_slope * (i - tube.i_in)
    difference = tube.sense * (T_outer - T)
    if difference < tube.least_difference and fault == FINE:
        fault = float(PINCH)

    h, dpdz, void, rho, per_heat = nan, 0.0, 1.0 * (fluid.zone == VAPOUR), fluid.rho, 1 / fluid.cp
    regime, heat_flags, friction_flags, void_flags, map_flags, wet = NO_REGIME, 0, 0, 0, 0, False
    drive = Drive(tube.q_wall, difference, tube.R_wall)
    if not setup.tables[HEAT, LOOP]:
        h = ANY_H
    elif fluid.fault == FINE:
        (h, regime, heat_flags, wet), drive = _transfer(setup, fluid, x, T, drive)
    if fluid.fault == FINE and fluid.zone == TWO_PHASE:
        void, _, void_flags = void_at(setup, x)
        rho, per_heat = void * s.rho_v + (1 - void) * s.rho_l, s.glide / s.h_lv
    elif fluid.fault == FINE and tube.friction:
        dpdz = single_phase.friction(bore, tube.G, fluid.rho, fluid.mu)

    q, closing = tube.q_wall if heated else 0.0, 0.0
    if heated and tube.given_dT:
        U = difference**2 / (difference**2 + FADE**2) / (1 / h + drive.R_wall)
        q = U * drive.difference if difference > 0 else 0.0
        # Where no heat flows yet, a step must still be short enough for when it does.
        closing = ((per_heat + abs(tube.T_slope)) * bore.perimeter / (tube.G * bore.area)) * (
            U if difference > -NEXT_TO_NONE else 0.0
        )
    if fluid.fault == FINE and fluid.zone == TWO_PHASE:
        if tube.friction:
            dpdz, _, friction_flags = friction_at(setup, x, q)
        if setup.tables[MAP, LOOP]:  # the heat transfer model has no map of its own
            _, regime, map_flags = pattern_at(setup, x, q)
    water = 0.0
    if len(setup.finned_wall) and tube.sense > 0:
        water = condensate(wall_in(setup.finned_wall), q * bore.perimeter)
    if fault == FINE and not (
        0 < h < inf and 0 <= dpdz < inf and rho > 0 and 0 <= void <= 1 + 1e-12
    ):
        fault = float(UNDEFINED)
    return Section(
        fluid.place, fluid.p, fluid.momentum, fluid.x, fluid.zone, T, fluid.distance, T_outer, h, q,
        dpdz, void, rho, water, closing, _gap(tube, s, fluid, i, T) if heated else inf,
        float(regime), 1.0 * wet, float(heat_flags), float(friction_flags), float(void_flags),
        float(map_flags), fault,
    )  # fmt: skip
