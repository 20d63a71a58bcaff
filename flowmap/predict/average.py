"""Means over a range of quality."""

from collections.abc import Callable
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings, one_of
from flowmap._shared.numbers import Inputs, Numbers
from flowmap.predict.results import Classification, Result
from flowmap.properties.state import Saturation

CELLS, ROUNDS, SPLIT = 512, 10, 24


def average(
    function: Callable[..., Any],
    sat: Saturation,
    *,
    x: tuple[Numbers, Numbers],
    kind: str = "arithmetic",
    **arguments: Any,
) -> Numbers:
    """The mean of `function`'s main value (`h`, `dpdz`, a void fraction) over `x = (from, to)`.

    The other arguments go to `function`, and may be arrays. `kind="harmonic"` is the mean that
    sizes a tube at one wall temperature. Both are right to 0.1% across the jumps between regimes.
    """
    harmonic = one_of("kind", kind, ("arithmetic", "harmonic")) == "harmonic"
    if not callable(function):
        raise InputError(f"function = {function!r:.60}: must be a function such as fm.boiling.")
    start, end = quality_range(x, arguments.get("invalid", "raise"))

    def values(share: Numbers) -> np.ndarray:
        value = main_value(
            function(sat, x=np.clip(start + share * (end - start), 0, 1), **arguments)
        )
        with np.errstate(divide="ignore"):
            return 1 / np.asarray(value) if harmonic else np.asarray(value)

    with collect_warnings():
        shape = values(0.5).shape
    nodes = np.linspace(0, 1, CELLS + 1).reshape(-1, *[1] * len(shape))
    heights = values(nodes)  # the one call that may warn
    nodes = np.broadcast_to(nodes, heights.shape)
    with collect_warnings(), np.errstate(invalid="ignore"):
        for _ in range(ROUNDS):
            # A cell's rise times its width bounds its error, whether it holds a jump or a slope.
            widths = np.diff(nodes, axis=0)
            worst = np.argpartition(-np.abs(np.diff(heights, axis=0)) * widths, SPLIT, axis=0)[
                :SPLIT
            ]
            left, width = np.take_along_axis(nodes, worst, 0), np.take_along_axis(widths, worst, 0)
            new = np.concatenate([left + share * width for share in (0.25, 0.5, 0.75)])
            nodes, heights = np.concatenate([nodes, new]), np.concatenate([heights, values(new)])
            order = np.argsort(nodes, axis=0)
            nodes, heights = (
                np.take_along_axis(nodes, order, 0),
                np.take_along_axis(heights, order, 0),
            )
        mean = np.trapezoid(heights, nodes, axis=0)
    mean = 1 / mean if harmonic else mean
    return mean if shape else float(mean)


def quality_range(x: Any, invalid: str) -> tuple[Numbers, Numbers]:
    try:
        start, end = x
    except (TypeError, ValueError):
        raise InputError(
            f"x = {x!r:.60}: must be a range of quality, such as (0.0, 0.7)."
        ) from None
    inputs = Inputs(invalid)
    start, end = inputs.add("x[0]", start, "x"), inputs.add("x[1]", end, "x")
    unusable = inputs.unusable()
    return (start if unusable is None else np.where(unusable, np.nan, start)), end


def main_value(answer: Any) -> Numbers:
    if isinstance(answer, Classification):
        raise InputError(
            "function: a regime has no mean. For the void fraction use fm.void_fraction."
        )
    return getattr(answer, answer._main) if isinstance(answer, Result) else answer
