"""How long the next step is.

A stride's length is a formula of the flow at its start, and not of an error estimate or of where
the tube ends. Its steps are a whole stride, a half, a quarter and so on. So a small change of an
input moves all steps a little, and the result is smooth.
"""

from math import inf
from typing import NamedTuple

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.tube.balances import Station, rates
from flowmap_kernels.tube.setup import Setup

# Shares of a stride:
SHORTEST = 2.0**-35  # to which a change is located
SHORT = 2.0**-9  # at and below which the trapezoidal rule is accurate enough
FORCED = 2.0**-5  # of a step along a boundary

# Near a pinch a stride spans at most about four transfer units. With a difference well above
# NEAR_PINCH, in K, it spans about 8/steps of one.
NEAR_PINCH, LEAST_PER_UNIT, UNITS_PER_SPAN, SAFETY = 0.05, 0.2, 8, 1.2
# Where nothing changes, `steps` strides cover this many diameters, and they grow by a share of z.
IDLE_DIAMETERS, IDLE_GROWTH = 30_000, 0.1

# Doubling a step multiplies its estimated error by about 8, and that of a short step by 2. It is
# doubled where its error, over the tolerance, would then still be below MAY_REACH.
LONG_GROWTH, SHORT_GROWTH, MAY_REACH = 8, 2, 0.5
SMOOTH = 0.01  # a step with a smaller error is too good to have held a jump or a kink

# A flow can slide along a boundary, pushed back from both sides. Locating one change takes about
# 70 steps, so after SLIDING_STEPS within a CROWDED share of a stride it is taken to slide. It is
# then moved on by FORCED_STEPS with no control of the error.
SLIDING_STEPS, CROWDED, FORCED_STEPS = 3000, 1 / 8, 64


class Stride(NamedTuple):
    start: float  # in m
    length: float
    done: float  # the share of it that is behind
    share: float  # that of the next step
    barrier: float  # the share that the last rejected step would have reached


class Sliding(NamedTuple):
    steps_at_boundary: int  # those that were tried since z was at
    since: float
    forced_steps: int  # those that are still to be taken with no control


@kernel
def new_stride(setup: Setup, here: Station) -> Stride:
    """Short enough for the enthalpy, the pressure and the approach to a pinch.

    1/length = steps·(|di/dz|/span + |dp/dz|/p) + approach + idle
    """
    tube, at = setup.tube, here.section
    slopes = rates(setup, at)
    changing = tube.steps * (abs(slopes.enthalpy) / tube.span + abs(slopes.total_pressure) / at.p)
    difference = abs(at.T_outer - at.T) if at.closing > 0 else 1.0
    far = (tube.steps / UNITS_PER_SPAN) * difference / (difference + NEAR_PINCH)
    approach = at.closing * (LEAST_PER_UNIT + far) * SAFETY
    idle = (
        1 / (IDLE_DIAMETERS * setup.bore.D / tube.steps + IDLE_GROWTH * here.z) + 1 / tube.longest
    )
    return Stride(here.z, 1 / (changing + approach + idle), 0.0, 1.0, inf)


@kernel
def with_share(stride: Stride, share: float) -> Stride:
    return Stride(stride.start, stride.length, stride.done, share, stride.barrier)


@kernel
def after_rejection(stride: Stride) -> Stride:
    """Halve the step. Done again and again, this locates a change."""
    barrier = stride.done + stride.share
    return Stride(stride.start, stride.length, stride.done, stride.share / 2, barrier)


@kernel
def after_acceptance(stride: Stride, error: float, can_halve: bool) -> Stride:
    """Move on by one step, and choose the next one's share."""
    done, share = stride.done + stride.share, stride.share
    if done + share == stride.barrier and error < SMOOTH and can_halve:
        share /= 2  # what stopped the longer step is in this second half
    else:
        if share == SHORT:  # its estimate says nothing of the better rule that a longer step has
            error = min(error, MAY_REACH / LONG_GROWTH / 2)
        while done % (2 * share) == 0:
            error *= SHORT_GROWTH if share < SHORT else LONG_GROWTH
            if not error < MAY_REACH:
                break
            share *= 2
    return Stride(stride.start, stride.length, done, share, stride.barrier)


@kernel
def watch_for_sliding(sliding: Sliding, z: float, stride: Stride) -> Sliding:
    """Count the steps that get nowhere, and order forced ones when they are too many."""
    if not z - sliding.since < stride.length * CROWDED:
        return Sliding(0, z, sliding.forced_steps)
    if sliding.steps_at_boundary + 1 > SLIDING_STEPS:
        return Sliding(0, sliding.since, FORCED_STEPS)
    return Sliding(sliding.steps_at_boundary + 1, sliding.since, sliding.forced_steps)


@kernel
def with_forced_steps(sliding: Sliding, count: int) -> Sliding:
    return Sliding(sliding.steps_at_boundary, sliding.since, count)
