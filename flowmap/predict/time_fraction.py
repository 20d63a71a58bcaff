"""The ways of giving the time fraction."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError, one_of
from flowmap._shared.numbers import Inputs, Numbers, frozen, single


@dataclass(frozen=True)
class TimeFractionEstimate:
    """tf = min(1, x/x_IA) ^ (a·(G_wavy/G)^b).

    This estimate is flowmap's own, unpublished and uncalibrated. It has the measured trends, rising
    with x and with G. `fit_time_fraction` finds `a` and `b` from your measurements.
    """

    a: float = 1.0
    b: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "a", single("a", self.a))
        object.__setattr__(self, "b", single("b", self.b))


class TimeFractionMap:
    """A function tf(G, x) through measured points: linear between them, the nearest value outside.

    A blended point outside the measured ones is out of range. Points that lie on one line, such as
    those at a single G, are interpolated along it. Repeated points are averaged.
    """

    def __init__(self, *, G: Numbers, x: Numbers, tf: Numbers) -> None:
        inputs = Inputs()
        columns = [inputs.add(name, value) for name, value in (("G", G), ("x", x), ("tf", tf))]
        for name, mask in inputs.missing.items():
            inputs.refuse(mask, name, inputs.values[name], "a measured point needs G, x and tf")
        G, x, tf = (np.broadcast_to(column, inputs.shape).ravel() for column in columns)
        if not tf.size:
            raise InputError("TimeFractionMap needs at least one measured point.")
        points, group = np.unique(np.column_stack([G, x]), axis=0, return_inverse=True)
        self._tf = np.bincount(group.ravel(), tf) / np.bincount(group.ravel())
        self._origin = points[0]
        self._scale = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), [G.max(), 1])
        self._points = (points - self._origin) / self._scale
        # The points are sorted, so if they lie on a line, it runs from the first to the last.
        length = np.hypot(*self._points[-1])
        self._along = self._points[-1] / length if length else np.array([0.0, 1.0])
        self._across = self._along[::-1] * [1, -1]
        self._linear = self._nearest = None
        if np.abs(self._points @ self._across).max() > 1e-9:
            from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator

            self._linear = LinearNDInterpolator(self._points, self._tf)
            self._nearest = NearestNDInterpolator(self._points, self._tf)

    def __call__(self, G: Numbers, x: Numbers) -> Numbers:
        return self._evaluate(G, x)[0]

    def __repr__(self) -> str:
        return f"<TimeFractionMap of {len(self._tf)} points>"

    def _evaluate(self, G: Numbers, x: Numbers) -> tuple[Numbers, Any]:
        """The time fraction, and whether each point is outside the measured ones."""
        inputs = Inputs("nan")
        at = np.stack(np.broadcast_arrays(inputs.add("G", G), inputs.add("x", x)), axis=-1)
        at = (at.reshape(-1, 2) - self._origin) / self._scale
        at[~np.isfinite(at).all(axis=1)] = np.nan
        if self._linear is None or self._nearest is None:
            nodes, place = self._points @ self._along, at @ self._along
            tf = np.interp(place, nodes, self._tf) + 0 * place
            outside = (
                np.maximum(np.abs(at @ self._across), np.maximum(-place, place - nodes[-1])) > 1e-9
            )
        else:
            tf = self._linear(at)
            outside = np.isnan(tf) & ~np.isnan(at[:, 0])
            tf[outside] = self._nearest(at[outside])
        return frozen(np.clip(tf, 0, 1).reshape(inputs.shape)), outside.reshape(inputs.shape)


def add_time_fraction(given: Any, inputs: Inputs, G: Numbers, x: Numbers) -> tuple[dict, Any]:
    """The kernel's arguments for `time_fraction=given`, and the points outside a measured map."""
    if isinstance(given, str):
        one_of("time_fraction", given, ["estimate"])
        given = TimeFractionEstimate()
    if isinstance(given, TimeFractionEstimate):
        return {"tf_a": given.a, "tf_b": given.b}, None
    outside = None
    if isinstance(given, TimeFractionMap):
        given, outside = given._evaluate(G, x)
    elif callable(given):
        given = _call(given, G, x)
    tf = inputs.add("time_fraction", given)
    del inputs.values["time_fraction"]  # the result reports the one that applied
    return {"tf": tf}, outside


def _call(function: Callable[..., Any], G: Numbers, x: Numbers) -> Numbers:
    if isinstance(G, float) and isinstance(x, float):
        return function(G, x)
    try:
        return function(*(np.array(array) for array in np.broadcast_arrays(G, x)))
    except (TypeError, ValueError):  # it was written for single numbers
        return np.vectorize(function, otypes=[float])(G, x)
