"""A map as geometry."""

from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from flowmap._shared.rectangle import Rectangle, size_in_mm
from flowmap._shared.regime import Regime, regime_of
from flowmap._shared.types import Real
from flowmap.maps.tracer import trace
from flowmap.maps.window import Window
from flowmap.predict.evaluation import Evaluation
from flowmap.properties.state import wrap


class Chart:
    """A map traced over a window. `probe` is the evaluation of any one point of it."""

    def __init__(self, probe: Evaluation, window: Window, channel: float | Rectangle) -> None:
        self.channel = channel
        self.probe, self.window, self.arguments = probe, window, probe.arguments
        self.entry, self.mode, self.sat = probe.plan.entry, probe.plan.case, wrap(probe.data)
        self.unit_regions = {
            regime_of(code): geometry
            for code, geometry in trace(lambda u, v: self.codes(*self.flow(u, v))).items()
        }

    def flow(self, u: Real, v: Real) -> tuple[Real, Real]:
        return self.window.flow(self.sat, *self.window.from_unit(u, v))

    def codes(self, G: Real, x: Real) -> np.ndarray:
        shape, probe = np.broadcast_shapes(np.shape(G), np.shape(x)), self.probe
        return probe.plan.runner.over(probe.data, {**self.arguments, "G": G, "x": x}, shape)[0][
            "regime"
        ]

    def _in_axes(self, geometry: Any) -> Any:
        return shapely.transform(geometry, lambda uv: np.column_stack(self.window.from_unit(*uv.T)))

    @cached_property
    def regions(self) -> dict[Regime, Any]:
        return {regime: self._in_axes(geometry) for regime, geometry in self.unit_regions.items()}

    @cached_property
    def boundaries(self) -> dict[str, Any]:
        lines = {}
        for (one, a), (other, b) in combinations(self.unit_regions.items(), 2):
            shared = shapely.get_parts(a.boundary.intersection(b.boundary))
            shared = shared[shapely.length(shared) > 0]
            if shared.size:
                merged = shapely.line_merge(shapely.multilinestrings(shared))
                lines[f"{one}/{other}"] = self._in_axes(merged)
        return lines

    @property
    def title(self) -> str:
        q, fixed_G = self.arguments.get("q"), self.arguments.get("fixed_G")
        title = f"{self.probe.data.title}, {size_in_mm(self.channel)}"
        angle = self.arguments.get("inclination_deg")
        title += "" if angle is None else f", inclined at {angle:g}°".replace("-", "−")
        title += "" if q is None else f", q = {q / 1e3:.4g} kW/m²"
        drawn = "" if fixed_G is None else f", drawn at G = {fixed_G:g} kg/m²s"
        return f"{title}\n{self.mode}: {self.entry.name} map{drawn}"
