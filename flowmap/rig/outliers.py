"""Find a sensor that reads far from its neighbours, as a dead or a loose one does."""

import numpy as np

from flowmap._shared.types import Floats


def _to_adjacent(T: Floats, axis: int) -> Floats:
    """The distance to the nearer of the readings before and after, along the tube."""
    steps = np.abs(np.diff(T, axis=axis, prepend=np.inf, append=np.inf))
    return np.minimum(np.delete(steps, 0, axis), np.delete(steps, -1, axis))


def on_wall(T: Floats, T_fluid: Floats, sense: int) -> np.ndarray:
    """The suspect readings of `T`, whose last axes are the stations and the sensors around each.

    The top and the bottom of a tube really differ, by up to a few times the mean difference from
    the fluid. But they do so on the wall's side of the fluid, and alike at adjacent stations.
    """
    stations, around = T.shape[-2:]
    if stations * around < 2:
        return np.zeros(T.shape, bool)
    fluid = T_fluid[..., None, None]
    usual = np.abs(np.median(T, axis=(-2, -1), keepdims=True) - fluid)
    nearest = _to_adjacent(T, -2)
    if around > 1:
        others = [np.median(np.delete(T, k, -1), axis=-1) for k in range(around)]
        nearest = np.minimum(nearest, np.abs(T - np.stack(others, axis=-1)))
    suspect = nearest > np.maximum(10, 3 * usual)
    suspect |= (sense * (T - fluid) < -1) & (nearest > 2)
    if stations > 2 and around > 2:
        offsets = T - np.median(T, axis=-1, keepdims=True)
        limit = np.maximum(2.5, usual)
        suspect |= (_to_adjacent(offsets, -2) > limit) & (nearest > limit)
    return suspect


def in_stream(T: Floats) -> np.ndarray:
    """The suspect readings of a stream's temperatures, whose last axis is the stations."""
    if T.shape[-1] < 3:
        return np.zeros(T.shape, bool)
    least_step = np.abs(np.diff(T)).min(axis=-1, keepdims=True)
    limit = np.maximum(5, 3 * least_step)
    # A stream that changes one way has each reading between its neighbours. An end has only one.
    between = np.median([T[..., :-2], T[..., 1:-1], T[..., 2:]], axis=0)
    inner = np.abs(T[..., 1:-1] - between) > np.maximum(3, least_step)
    ends = (_to_adjacent(T, -1) > 3 * limit)[..., [0, -1]] & ~inner[..., [0, -1]]
    return np.concatenate([ends[..., :1], inner, ends[..., 1:]], axis=-1)
