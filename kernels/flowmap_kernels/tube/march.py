"""Integrate enthalpy and pressure along a tube, so that the result is smooth in every input.

A stride's length is a formula of the flow at its start, and not of an error estimate or of where
the tube ends. Within it, steps of Kutta's 3/8 rule are only ever halved. A change of zone or regime
and the end are located by halving, to 2⁻³⁵ of a stride, and the strides then start afresh. A jump
or a kink that has no name shows in the error estimate, and is located in the same way.
"""

from math import inf, nan
from typing import Any

from flowmap_kernels.engine.buffer import STRIDE, Floats, borrowed
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.state import g
from flowmap_kernels.table import place_of
from flowmap_kernels.tube.fluid import I_L, P
from flowmap_kernels.tube.section import section
from flowmap_kernels.tube.setup import (
    FINE,
    ROWS,
    TOO_MANY_STEPS,
    UNDEFINED,
    Bore,
    Section,
    Setup,
    Tube,
)

# A row of the path: the length, the integrated values, and a Section.
PATH = ("z", "i", "total", "friction", "dT_integral", "mass", *Section._fields)
SIGNATURE = (
    f"(UniTuple(float64, {len(Tube._fields)}), UniTuple(float64, {len(Bore._fields)}), "
    "float64[:, ::1], float64[:, ::1], float64[:, :, :, ::1], float64[::1], float64[:, ::1], "
    "int64[:, ::1], float64[:, ::1], float64[:, ::1], float64[:, ::1], float64[:, ::1], int64)"
)
SHORTEST, SHORT, FORCED = 2.0**-35, 2.0**-9, 2.0**-5  # as shares of a stride
SCRATCH = (5, ROWS * STRIDE)  # a work buffer for each model, and a row for the state
TOLERANCE = 1e-6  # of a whole stride's mean heat flux; a shorter step is allowed more
Values = tuple[float, float, float, float, float]


@kernel
def _rates(setup: Setup, at: Section) -> Values:
    tube, bore = setup.tube, setup.bore
    heat = tube.sense * at.q * bore.perimeter / (tube.G * bore.area)
    return heat, -at.dpdz - g * bore.sine * at.rho, at.dpdz, at.q / at.h, at.rho * bore.free_area


@kernel
def _plus(y: Values, a: float, k: Values) -> Values:
    return y[0] + a * k[0], y[1] + a * k[1], y[2] + a * k[2], y[3] + a * k[3], y[4] + a * k[4]


@kernel
def _differs(a: Section, b: Section) -> bool:
    return (
        b.fault != FINE or b.gap < 0 or a.zone != b.zone or a.regime != b.regime or a.wet != b.wet
    )


@kernel
def _error(setup: Setup, at: Section, k: Values, miss: Values) -> float:
    """Friction and charge count for less, as they hardly move the duty. A hundredth of a kelvin
    is added to the flux's scale, so that rounding errors at a pinch pass."""
    tube, bore = setup.tube, setup.bore
    least = 0.01 / (1 / at.h + tube.R_wall) * bore.perimeter / (tube.G * bore.area)
    heat, friction = abs(miss[0]) / (abs(k[0]) + least), abs(miss[2]) / (k[2] + 1e-300)
    return max(heat, 0.02 * friction, 0.002 * abs(miss[4]) / k[4])


@routine
def _long_step(setup: Setup, y: Values, at: Section, dz: float, heated: bool) -> Any:
    """The values and the section after `dz`, and the error over the tolerance: infinite as soon
    as a stage is in another zone or regime."""
    k1 = k2 = k3 = k4 = _rates(setup, at)
    stage, new = at, _plus(y, dz / 3, k1)
    for number in range(4):
        stage = section(setup, new[0], new[1], stage.place, heated)
        if _differs(at, stage):
            return new, stage, inf
        if number == 0:
            k2 = _rates(setup, stage)
            new = _plus(_plus(y, -dz / 3, k1), dz, k2)
        elif number == 1:
            k3 = _rates(setup, stage)
            new = _plus(_plus(_plus(y, dz, k1), -dz, k2), dz, k3)
        elif number == 2:
            k4 = _rates(setup, stage)
            new = _plus(_plus(y, dz / 8, _plus(k1, 1.0, k4)), 3 * dz / 8, _plus(k2, 1.0, k3))
    miss = _plus(_plus(k1, 3.0, _plus(_plus(k3, -1.0, k2), 1.0, k4)), -4.0, _rates(setup, stage))
    return new, stage, _error(setup, at, k1, miss) / (24 * TOLERANCE)


@routine
def _short_step(setup: Setup, y: Values, at: Section, dz: float, heated: bool) -> Any:
    """The same by the trapezoidal rule, with one section."""
    k1 = _rates(setup, at)
    new = _plus(y, dz, k1)
    end = section(setup, new[0], new[1], at.place, heated)
    if _differs(at, end):
        return new, end, inf
    miss = _plus(_rates(setup, end), -1.0, k1)
    return _plus(new, dz / 2, miss), end, _error(setup, at, k1, miss) / (2000 * TOLERANCE)


@kernel
def _stride(setup: Setup, at: Section, z: float) -> float:
    """Short enough for the enthalpy, the pressure and the approach to a pinch."""
    tube, k = setup.tube, _rates(setup, at)
    difference = abs(at.T_outer - at.T) if at.closing > 0 else 1.0
    approach = at.closing * (0.2 + (tube.steps / 8) * difference / (difference + 0.05)) * 1.2
    idle = 1 / (30_000 * setup.bore.D / tube.steps + 0.1 * z) + 1 / tube.longest
    return 1 / (tube.steps * (abs(k[0]) / tube.span + abs(k[1]) / at.p) + approach + idle)


@kernel
def _record(row: Floats, z: float, y: Values, at: Section) -> None:
    row[0] = z
    for k in range(len(y)):
        row[1 + k] = y[k]
    for k in range(len(at)):
        row[1 + len(y) + k] = at[k]


@routine
def _march(setup: Setup, path: Floats, n: int, z: float, y: Values, at: Section) -> Any:
    tube, heated = setup.tube, True
    stride, start, done, share, barrier = _stride(setup, at, z), z, 0.0, 1.0, inf
    recorded, crowd, crowd_from, forced = z, 0, z, 0
    for _ in range(2_000_000):
        if at.gap < 0 and tube.coasts:
            heated = False
            at = section(setup, y[0], y[1], at.place, heated)
        if at.gap < 0 or z >= tube.z_end:
            return n, FINE
        if n + 3 > len(path):
            break
        # A flow can slide along a boundary, pushed back from both sides. It is then stepped along
        # with no control.
        crowd, crowd_from = (crowd + 1, crowd_from) if z - crowd_from < stride / 8 else (0, z)
        forced, crowd = (64, 0) if crowd > 3000 else (forced, crowd)
        share = FORCED if forced else share
        dz = min(share * stride, tube.z_end - z)
        if share > SHORT and not forced:
            new, end, error = _long_step(setup, y, at, dz, heated)
            error *= max(share**0.75, 0.02)
        else:
            new, end, error = _short_step(setup, y, at, dz, heated)
        if forced and (end.fault or end.gap < 0):
            forced = 0
        error *= 1e-3 if tube.rough else 1.0
        moves = (
            abs(new[0] - y[0]) / (abs(y[0]) + tube.span) + abs(new[1] / y[1] - 1) * tube.friction
        )
        divisible = share > (SHORT / 64 if tube.rough else SHORTEST) and moves > 4e-15
        if not error <= 1 and divisible and not forced:
            barrier, share = done + share, share / 2
            continue
        if end.fault:
            if z > recorded:
                _record(path[n], z, y, at)
                n += 1
            if end.fault == UNDEFINED:  # its row shows which model failed
                _record(path[n], z, y, end)
                n += 1
            return n, int(end.fault)

        changed, done = not error <= 1, done + share
        if changed and z > recorded and not end.gap < 0:  # both sides of a jump
            _record(path[n], z, y, at)
            n += 1
        z = tube.z_end if dz == tube.z_end - z else start + done * stride
        y, at = new, end
        if changed or done >= 1 or z >= tube.z_end or z - recorded > stride / 64:
            _record(path[n], z, y, at)
            n, recorded = n + 1, z
        forced = max(forced - 1, 0)
        if (changed and error == inf) or done >= 1 or forced:
            stride, start, done, share, barrier = _stride(setup, at, z), z, 0.0, 1.0, inf
        elif done + share == barrier and error < 0.01 and divisible:
            share /= 2  # what stopped the longer step is in this half
        else:
            while done % (2 * share) == 0 and error < 0.25:
                share, error = 2 * share, 8 * error
    return n, TOO_MANY_STEPS


def march(
    settings: Any,
    channel: Any,
    nodes: Floats,
    bends: Floats,
    sides: Floats,
    overrides: Floats,
    tables: Floats,
    slots: Any,
    constants: Floats,
    tabulated: Floats,
    scratch: Floats,
    path: Floats,
    kept: int,
) -> tuple[int, int]:
    """Fill `path`, or go on from the last of its first `kept` rows.

    Returns the number of rows, and the fault that ended the march, if any.
    """
    tube, models = Tube(*settings), borrowed(scratch[:-1])
    for model in range(len(tables)):
        for row in range(ROWS):
            models[model, row * STRIDE] = constants[model, row]
    setup = Setup(
        tube, Bore(*channel), borrowed(nodes), borrowed(bends), borrowed(sides),
        borrowed(overrides), borrowed(tables), borrowed(slots), models, borrowed(tabulated),
        borrowed(scratch[-1, : I_L + 2 + bends.shape[1]]),
    )  # fmt: skip
    setup.values[-1] = nan
    n, z, y, place = 0, 0.0, (tube.i_in, nan, 0.0, 0.0, 0.0), place_of(nodes, P, tube.p_in)
    if kept:
        n, last = kept - 1, path[kept - 1]
        z, y, place = last[0], (last[1], last[2], last[3], last[4], last[5]), last[6]
    at = section(setup, y[0], y[1], place, True)
    if not kept:
        y = (y[0], at.p + at.momentum, 0.0, 0.0, 0.0)
    _record(path[n], z, y, at)
    return (n + 1, int(at.fault)) if at.fault else _march(setup, path, n + 1, z, y, at)
