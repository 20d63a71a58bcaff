"""The share of the points around a given one that a map puts in each regime.

"Around" has two steps. The inputs are first varied by their uncertainties, which are normal and
cut off at the values that are possible. The map's blur b then multiplies each superficial velocity
by a factor of its own, with z1 and z2 standard normal:

    jl → jl·exp(b·z1)        jv → jv·exp(b·z2)

Every point gets the same evenly spread draws, so that a call is repeatable and a contour smooth.
"""

from collections.abc import Mapping
from functools import lru_cache, partial
from math import ceil, log2, prod
from typing import NamedTuple, TypeVar, cast

import numpy as np

from flowmap._shared.flow_rates import mass_flow
from flowmap._shared.quantities import quantity
from flowmap._shared.regime import INVALID, Regime
from flowmap._shared.types import Floats, Real
from flowmap.predict.evaluation import Evaluation
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.threads import CHUNK, in_chunks

REGIMES = tuple(regime for regime in Regime if regime is not Regime.invalid)
SAMPLES = 512  # by default; the shares are then within about 0.015 of exact


# Each input's row among the draws, after the blur's two. The flow has two forms, which share rows.
DRAWS = {"x": 2, "G": 3, "j_v": 2, "j_l": 3, "D": 4, "q": 5, "inclination_deg": 6}
T = TypeVar("T")


class Scatter(NamedTuple):
    """How far around a point to look."""

    blur: float
    deviations: Mapping[str, Real]  # the inputs' standard deviations, in SI
    samples: int = SAMPLES


class _Draws(NamedTuple):
    uniform: Floats  # between 0 and 1, with a row for each dimension
    normal: Floats


@lru_cache(maxsize=4)
def _draws(samples: int) -> _Draws:
    from scipy.special import ndtri
    from scipy.stats import qmc

    sobol = qmc.Sobol(1 + max(DRAWS.values()), rng=0)
    points = sobol.random_base2(ceil(log2(samples)))[:samples].T
    uniform = np.ascontiguousarray(points + 0.5**sobol.bits / 2)  # never exactly 0
    return _Draws(uniform, ndtri(uniform))


def shares_around(points: Evaluation, scatter: Scatter) -> Floats:
    """The share of each of `REGIMES`, along a first axis; NaN at a point that is unusable."""
    shape = points.inputs.shape
    shares, count = np.empty((len(REGIMES), prod(shape))), prod(shape) * scatter.samples

    def fill(start: int, stop: int) -> None:
        """The points that begin among these samples. So the memory does not grow with them."""
        block = slice(ceil(start / scatter.samples), ceil(stop / scatter.samples))
        if block.stop == block.start:
            return
        column = partial(_as_column, shape, block)
        data = points.data.moved(column)
        with np.errstate(all="ignore"):  # at the unusable points
            varied = _varied(data, column(points.arguments), column(scatter.deviations), scatter)
            codes = _codes(points, data, varied, (block.stop - block.start, scatter.samples))
            counts = _counts(codes)
            shares[:, block] = counts / counts.sum(axis=0)

    if points.plan.entry.own:  # a user's function may not be safe in threads
        for start in range(0, count, CHUNK):
            fill(start, min(start + CHUNK, count))
    else:
        in_chunks(count, fill)
    shares = shares.reshape(len(REGIMES), *shape)
    if points.unusable is not None:
        np.copyto(shares, np.nan, where=points.unusable)
    return shares


def _as_column(shape: tuple[int, ...], block: slice, value: T) -> T:
    """The block's part of an argument, with a row for each point."""
    if isinstance(value, dict):
        return cast(T, {name: _as_column(shape, block, item) for name, item in value.items()})
    if isinstance(value, np.ndarray):
        return cast(T, np.broadcast_to(value, shape).flat[block][:, None])
    return value


def _varied(
    data: StateData, arguments: Mapping[str, Real], deviations: Mapping[str, Real], scatter: Scatter
) -> dict[str, Real]:
    """The arguments, with a column for each sample."""
    draws, state = _draws(scatter.samples), data.state
    varied = dict(arguments)
    by_velocities = "j_l" in deviations or "j_v" in deviations
    centres = varied | (velocities(data, arguments) if by_velocities else {})
    drawn = {name: _cut_normal(name, centres[name], u, draws) for name, u in deviations.items()}
    if by_velocities:
        j_l, j_v = (drawn.pop(name, centres[name]) for name in ("j_l", "j_v"))
        drawn["G"], drawn["x"] = mass_flow(state.rho_l, state.rho_v, j_l, j_v)
    varied |= drawn

    if scatter.blur:
        G, x = varied["G"], varied["x"]
        of_liquid, of_vapour = np.exp(scatter.blur * draws.normal[:2])
        # G's own factor is (1 − x)·of_liquid + x·of_vapour. In place, this takes half the time.
        of_G, blurred_x = x * (of_vapour - of_liquid), x * of_vapour
        of_G += of_liquid
        blurred_x /= of_G
        varied["G"], varied["x"] = G * of_G, np.minimum(blurred_x, 1, out=blurred_x)
    return varied


def velocities(data: StateData, arguments: Mapping[str, Real]) -> dict[str, Real]:
    G, x, state = arguments["G"], arguments["x"], data.state
    return {"j_l": G * (1 - x) / state.rho_l, "j_v": G * x / state.rho_v}


def _cut_normal(name: str, centre: Real, deviation: Real, draws: _Draws) -> Floats:
    """Samples of an input, from a normal distribution between its least and greatest value."""
    from scipy.special import ndtr, ndtri

    centre, deviation = np.broadcast_arrays(*np.atleast_2d(centre, deviation))
    allowed = quantity(name)
    low, high = (allowed.low - centre) / deviation, (allowed.high - centre) / deviation
    z = draws.normal[DRAWS[name]]
    samples = deviation * z
    samples += centre
    # A bound that no draw reaches cuts off less than the share of one sample.
    cut = ((deviation > 0) & ((low >= z.min()) | (high <= z.max())))[:, 0]
    below, kept = ndtr(low[cut]), ndtr(high[cut]) - ndtr(low[cut])
    z = ndtri(below + kept * draws.uniform[DRAWS[name]])
    samples[cut] = centre[cut] + deviation[cut] * z
    return samples


def _codes(
    points: Evaluation, data: StateData, arguments: Mapping[str, Real], shape: tuple[int, int]
) -> np.ndarray:
    """A sample that breaks a rule, as with fins that no longer fit the tube, is not possible."""
    outputs, raised = points.plan.runner.over(data, arguments, shape)
    rules = points.plan.suspect - 1
    if raised & rules:
        outputs["regime"][outputs["flags"] & rules != 0] = INVALID
    return outputs["regime"]


def _counts(codes: np.ndarray) -> np.ndarray:
    """How often each regime is in each row of `codes`, with a row for each regime."""
    bins = len(REGIMES) + 1  # the last is for what is invalid
    first_bins = bins * np.arange(len(codes))[:, None]
    places = first_bins + np.minimum(codes, bins - 1)
    return np.bincount(places.ravel(), minlength=bins * len(codes)).reshape(-1, bins).T[:-1]
