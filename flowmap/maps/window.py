"""The two pairs of axes on which a map is drawn."""

from dataclasses import dataclass

import numpy as np

from flowmap._shared.flow_rates import mass_flow
from flowmap._shared.types import Real
from flowmap.properties.state import Saturation

INSIDE = 1e-9  # the maps are singular at G = 0, and one of them at x = 0 and 1


@dataclass(frozen=True)
class Window:
    names: tuple[str, str]
    low: tuple[float, float]
    high: tuple[float, float]
    logarithmic: bool

    def from_unit(self, u: Real, v: Real) -> tuple[Real, Real]:
        """The axes' own coordinates of a place on the unit square."""
        (a0, b0), (a1, b1) = self.low, self.high
        if self.logarithmic:
            return a0 ** (1 - u) * a1**u, b0 ** (1 - v) * b1**v
        return a0 + u * (a1 - a0), b0 + v * (b1 - b0)

    def flow(self, sat: Saturation, a: Real, b: Real) -> tuple[Real, Real]:
        """G and x at the coordinates (a, b)."""
        if self.logarithmic:
            return mass_flow(sat.rho_l, sat.rho_v, j_l=b, j_v=a)
        return np.maximum(b, INSIDE * self.high[1]), np.clip(a, INSIDE, 1 - INSIDE)

    def place(self, sat: Saturation, G: Real, x: Real) -> tuple[Real, Real]:
        """The coordinates of a flow."""
        return (G * x / sat.rho_v, G * (1 - x) / sat.rho_l) if self.logarithmic else (x, G)


SUPERFICIAL = Window(("j_v", "j_l"), (0.01, 0.001), (100.0, 10.0), logarithmic=True)


def quality_window(G_max: float) -> Window:
    return Window(("x", "G"), (0.0, 0.0), (1.0, G_max), logarithmic=False)
