"""A rectangular channel, and the geometry of any channel."""

from dataclasses import dataclass
from math import pi
from typing import Any, Self

import numpy as np

from flowmap._shared.labels import Labelled, Move, align
from flowmap._shared.numbers import checked, frozen, single
from flowmap._shared.types import Numbers, Values


@dataclass(frozen=True, kw_only=True)
class Rectangle(Labelled):
    """A channel of this `width` and `height` in m, heated on all four sides. Pass it as `D`.

    Models take its `hydraulic_diameter`, and the mass flux is over its true area.
    """

    width: Numbers
    height: Numbers

    def __post_init__(self) -> None:
        given, axes = align({"width": self.width, "height": self.height})
        vars(self).update({n: checked(n, side, "D", doubtful=None) for n, side in given.items()})
        if axes:
            vars(self)["_axes"] = axes

    def _moved(self, move: Move) -> Self:
        return type(self)(width=move(self.width), height=move(self.height))

    @property
    def hydraulic_diameter(self) -> Values:
        return frozen(4 * area(self) / perimeter(self))


def diameter_and_aspect(channel: Any) -> tuple[Values, Any]:
    """The hydraulic diameter, and the short side over the long one."""
    ratio = channel.width / channel.height
    least: Any = min if type(ratio) is float else np.minimum
    return channel.hydraulic_diameter, least(ratio, 1 / ratio)


def area(D: Any) -> Any:
    return vars(D)["width"] * D.height if isinstance(D, Rectangle) else pi * D**2 / 4


def perimeter(D: Any) -> Any:
    return 2 * (vars(D)["width"] + D.height) if isinstance(D, Rectangle) else pi * D


def single_channel(D: Any) -> Any:
    """`D` as a float, or as a rectangle of single numbers."""
    if isinstance(D, Rectangle):
        single("D", D.hydraulic_diameter)
        return D
    return single("D", D)


def size_in_mm(D: Any) -> str:
    """For a title."""
    if isinstance(D, Rectangle):
        return f"{vars(D)['width'] * 1e3:.4g} × {vars(D)['height'] * 1e3:.4g} mm"
    return f"D = {D * 1e3:.4g} mm"
