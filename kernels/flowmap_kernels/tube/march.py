"""Integrate enthalpy and pressure along a tube, so that the result is smooth in every input.

`stride` says how long a step is, and `step` takes it. Here it is accepted or halved, and recorded.
A change of zone or regime and the end are located by halving, and the strides then start afresh. A
jump or a kink that has no name shows in the error estimate, and is located in the same way.
"""

from math import inf, nan

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.table import place_of
from flowmap_kernels.tube.balances import Station, Totals
from flowmap_kernels.tube.fluid import P, values_in
from flowmap_kernels.tube.section import section
from flowmap_kernels.tube.setup import (
    FINE,
    MODELS,
    NO_PRESSURE,
    TOO_MANY_STEPS,
    UNDEFINED,
    Bore,
    Section,
    Setup,
    Tube,
    load_constants,
)
from flowmap_kernels.tube.step import Attempt, long_step, short_step
from flowmap_kernels.tube.stride import (
    FORCED,
    SHORT,
    SHORTEST,
    Sliding,
    after_acceptance,
    after_rejection,
    new_stride,
    watch_for_sliding,
    with_forced_steps,
    with_share,
)

PATH = ("z", *Totals._fields, *Section._fields)  # the columns of a recorded row
PLACE_COLUMN = PATH.index("place")
SIGNATURE = (
    f"(UniTuple(float64, {len(Tube._fields)}), UniTuple(float64, {len(Bore._fields)}), "
    "float64[:, ::1], float64[:, ::1], float64[:, :, :, ::1], float64[::1], float64[:, ::1], "
    "int64[:, ::1], float64[:, ::1], float64[:, ::1], float64[::1], float64[:, ::1], "
    "float64[:, ::1], int64)"
)

MOST_STEPS = 2_000_000
ROWS_PER_STEP = 3  # the room that a step needs in the path, for both sides of a jump
ROW_SPACING = 1 / 64  # of a stride; the steps that creep up to a change are not all recorded
# A step of a share s of a stride may err by 1/s^0.75 of the tolerance, since it counts for less in
# the whole, but by no more than 1/LEAST_WEIGHT.
WEIGHT_EXPONENT, LEAST_WEIGHT = 0.75, 0.02
# A rough march only improves a guess.
ROUGH_WEIGHT, ROUGH_SHORTEST = 1e-3, SHORT / 64
ROUNDING = 4e-15  # a step that changes the state by a smaller share cannot be halved
# Smaller steps would not show that the flow chokes, and would creep on without end.
NEAR_CHOKING = 1e-7


@kernel
def take_step(
    setup: Setup, here: Station, share: float, dz: float, forced: bool, heated: bool
) -> Attempt:
    """A step of `dz`, which is this `share` of a stride, with its error weighted for that."""
    if share > SHORT and not forced:
        attempt = long_step(setup, here, dz, heated)
        error = attempt.error * max(share**WEIGHT_EXPONENT, LEAST_WEIGHT)
    else:
        attempt = short_step(setup, here, dz, heated)
        error = attempt.error
    if setup.tube.rough:
        error *= ROUGH_WEIGHT
    return Attempt(attempt.totals, attempt.section, error)


@kernel
def can_be_halved(tube: Tube, share: float, before: Totals, attempt: Attempt) -> bool:
    """Whether half of this step would locate a change any better."""
    after = attempt.totals
    moved = abs(after.enthalpy - before.enthalpy) / (abs(before.enthalpy) + tube.span)
    moved += abs(after.total_pressure / before.total_pressure - 1) * tube.friction
    least = NEAR_CHOKING if attempt.section.fault == NO_PRESSURE else ROUNDING
    return share > (ROUGH_SHORTEST if tube.rough else SHORTEST) and moved > least


@kernel
def record(path: Floats, rows: int, station: Station) -> int:
    """Write one more row below the first `rows`, and return their new number."""
    row, totals, at = path[rows], station.totals, station.section
    row[0] = station.z
    for k in range(len(totals)):
        row[1 + k] = totals[k]
    for k in range(len(at)):
        row[1 + len(totals) + k] = at[k]
    return rows + 1


@kernel
def record_fault(path: Floats, rows: int, here: Station, recorded_z: float, faulty: Section) -> int:
    """The last sound place and, where a model has no value, a row that shows which one."""
    if here.z > recorded_z:
        rows = record(path, rows, here)
    if faulty.fault == UNDEFINED:
        rows = record(path, rows, Station(here.z, here.totals, faulty))
    return rows


@kernel
def without_heat(setup: Setup, here: Station) -> Station:
    y = here.totals
    return Station(
        here.z, y, section(setup, y.enthalpy, y.total_pressure, here.section.place, False)
    )


@routine
def _march(setup: Setup, path: Floats, rows: int, here: Station) -> tuple[int, int]:
    """Go on from `here`, which is the last of the first `rows` of the path."""
    tube, heated, recorded_z = setup.tube, True, here.z
    stride, sliding = new_stride(setup, here), Sliding(0, here.z, 0)
    for _ in range(MOST_STEPS):
        if here.section.gap < 0 and tube.coasts:
            here, heated = without_heat(setup, here), False
        if here.section.gap < 0 or here.z >= tube.z_end:
            return rows, FINE
        if rows + ROWS_PER_STEP > len(path):
            break

        # Take a step.
        sliding = watch_for_sliding(sliding, here.z, stride)
        if sliding.forced_steps:
            stride = with_share(stride, FORCED)
        dz = min(stride.share * stride.length, tube.z_end - here.z)
        attempt = take_step(setup, here, stride.share, dz, sliding.forced_steps > 0, heated)
        end = attempt.section
        if end.fault or end.gap < 0:  # these are located even along a boundary
            sliding = with_forced_steps(sliding, 0)

        # Locate a change, by halving the step that holds it.
        changed = not attempt.error <= 1
        can_halve = can_be_halved(tube, stride.share, here.totals, attempt)
        if changed and can_halve and not sliding.forced_steps:
            stride = after_rejection(stride)
            continue
        if end.fault:
            return record_fault(path, rows, here, recorded_z, end), int(end.fault)

        # Accept the step, and record both sides of a jump.
        if changed and here.z > recorded_z and not end.gap < 0:
            rows = record(path, rows, here)
        stride = after_acceptance(stride, attempt.error, can_halve)
        at_the_end = dz == tube.z_end - here.z
        z = tube.z_end if at_the_end else stride.start + stride.done * stride.length
        here = Station(z, attempt.totals, end)
        far_enough = z - recorded_z > stride.length * ROW_SPACING
        if changed or stride.done >= 1 or z >= tube.z_end or far_enough:
            rows, recorded_z = record(path, rows, here), z

        sliding = with_forced_steps(sliding, max(sliding.forced_steps - 1, 0))
        if attempt.error == inf or sliding.forced_steps:
            stride = new_stride(setup, here)
        elif stride.done >= 1:  # the flow is much as it was, so the same share will do
            stride = with_share(new_stride(setup, here), min(stride.share, 1.0))
    return rows, TOO_MANY_STEPS


@kernel
def _at_inlet(setup: Setup) -> Station:
    tube = setup.tube
    at = section(setup, tube.i_in, nan, place_of(setup.nodes, P, tube.p_in), True)
    return Station(0.0, Totals(tube.i_in, at.p + at.momentum, 0.0, 0.0, 0.0, 0.0), at)


@kernel
def _at_row(setup: Setup, row: Floats) -> Station:
    y = Totals(row[1], row[2], row[3], row[4], row[5], row[6])
    return Station(row[0], y, section(setup, y.enthalpy, y.total_pressure, row[PLACE_COLUMN], True))


def march(
    settings: tuple[float, ...],
    channel: tuple[float, ...],
    nodes: Floats,
    bends: Floats,
    sides: Floats,
    overrides: Floats,
    tables: Floats,
    slots: NDArray[np.int64],
    constants: Floats,
    tabulated: Floats,
    finned_wall: Floats,
    scratch: Floats,
    path: Floats,
    kept: int,
) -> tuple[int, int]:
    """Fill `path`, or go on from the last of its first `kept` rows.

    `settings` are the fields of a `Tube`, and `channel` those of a `Bore`. `Setup` describes the
    arrays. Returns the number of rows, and the fault that ended the march, if any.
    """
    work = scratch[:MODELS]
    load_constants(work, constants)
    setup = Setup(
        tube=Tube(*settings),
        bore=Bore(*channel),
        nodes=nodes,
        bends=bends,
        sides=sides,
        overrides=overrides,
        tables=tables,
        slots=slots,
        work=work,
        tabulated=tabulated,
        finned_wall=finned_wall,
        values=values_in(scratch, bends),
    )
    setup.values[-1] = nan  # no state has been looked up yet

    start = _at_row(setup, path[kept - 1]) if kept else _at_inlet(setup)
    rows = record(path, max(kept - 1, 0), start)
    if start.section.fault:
        return rows, int(start.section.fault)
    return _march(setup, path, rows, start)
