"""All that the page shows for one set of settings, from the library's public calls."""

from typing import Any

import numpy as np
import pandas as pd

from flowmap._shared.errors import collect_warnings
from flowmap._shared.quantities import with_unit
from flowmap.explorer.settings import Calls
from flowmap.maps.flow_map import G_MAX, FlowMap, chart_of, flow_map
from flowmap.predict.comparison import candidates, field_of
from flowmap.predict.heat import HEAT
from flowmap.predict.patterns import classify
from flowmap.predict.plan import choose_map
from flowmap.predict.pressure import pressure_gradient
from flowmap.predict.results import evaluation_of
from flowmap.predict.suite import Suite
from flowmap.properties.lookup import saturation
from flowmap.properties.state import data_of

X = np.linspace(0.005, 0.995, 199)


class Scene:
    """Making one raises the library's `InputError` for a bad setting.

    The map of the scene `before` is kept if nothing that it depends on has changed.
    """

    def __init__(self, calls: Calls, before: "Scene | None" = None) -> None:
        self.calls, mode = calls, calls.mode
        self.point = point = calls.tube | calls.flow
        with collect_warnings() as self.warnings:
            self.sat = sat = saturation(calls.fluid, T=calls.T)
            self.heat = HEAT[mode](sat, **point, **calls.heat) if calls.heat else None
            self.chart = dict(calls.chart)
            named = (calls.chart.get("model"), [*point, *["q"] * (mode == "boiling")])
            entry = choose_map(data_of(sat).kind, mode, *named)[0]
            if self.heat and mode == "boiling" and entry.takes("q"):
                self.chart["q"] = float(f"{self.heat.q:.12g}")
            self.pattern = classify(sat, **point, **self.chart)
            self.friction = pressure_gradient(sat, **point)
        self.window: dict[str, Any] = {}
        if entry.axes == "quality" and point["G"] > G_MAX:
            self.window["G_max"] = float(np.ceil(point["G"] / 400) * 500)
        self._recipe: Any = (calls.fluid, calls.T, calls.tube | self.chart | self.window)
        with collect_warnings():
            kept = before is not None and before._recipe == self._recipe
            self.map: FlowMap = before.map if before and kept else flow_map(sat, **self._recipe[2])
            self.curve = self._curve()

    @property
    def quantity(self) -> str:
        return "h" if self.heat else "dpdz"

    def _curve(self) -> dict[str, np.ndarray]:
        """h, or in adiabatic flow the friction, along x at this G, and the models' spread."""
        calls, along = self.calls, self.point | {"x": X}
        entry = evaluation_of(self.heat or self.friction).plan.entry
        settings = {name: calls.heat[name] for name in calls.heat.keys() & {"time_fraction"}}
        along |= {name: calls.heat[name] for name in calls.heat.keys() & {"q", "dT"}}
        suite = Suite(calls.mode, settings=settings)
        field = field_of(candidates(entry.job, "smooth", ()), suite, self.sat, along)
        own, spread = field.results[entry.name], field.spread
        columns = {"x": X, "value": getattr(own, self.quantity), "in_range": own.in_range}
        return columns | {"median": spread.median, "low": spread.low, "high": spread.high}

    def python(self) -> str:
        def listed(*parts: dict[str, Any]) -> str:
            return ", ".join(f"{name}={value!r}" for part in parts for name, value in part.items())

        calls, job = self.calls, self.calls.mode
        shared = {name: value for name, value in calls.heat.items() if name != "model"}
        lines = [
            "import flowmap as fm",
            "",
            f"sat = fm.saturation({calls.fluid!r}, T={calls.T!r})",
            f"point = dict({listed(self.point)})",
            f"fm.flow_map(sat, {listed(self._recipe[2])}).plot(points=point)",
            f"print(fm.classify(sat, **point, {listed(self.chart)}))",
            *[f"print(fm.{job}(sat, **point, {listed(calls.heat)}))"] * bool(calls.heat),
            "print(fm.pressure_gradient(sat, **point))",
            f"fm.compare(sat, **point, {listed({'mode': job}, shared)}).plot()",
        ]
        return "\n".join(lines)

    def csv(self, pinned: FlowMap | None) -> str:
        """Each boundary of the map and of the pinned one, and then the curves along x."""
        frames = []
        for prefix, chart in (("", self.map), ("pinned ", pinned)):
            for name, line in chart.boundaries.items() if chart else ():
                axes = list(map(with_unit, chart_of(self.map).window.names))
                for k, part in enumerate(getattr(line, "geoms", [line]), 1):
                    frame = pd.DataFrame(part.coords, columns=axes)
                    frames.append(frame.assign(curve=prefix + name, part=k))
        names = {"value": (self.heat or self.friction).model}
        for name in ("value", "median", "low", "high"):
            columns = {"x": X, with_unit("G"): self.point["G"]}
            columns |= {with_unit(self.quantity): self.curve[name], "part": 1}
            frames.append(pd.DataFrame(columns).assign(curve=names.get(name, f"spread {name}")))
        table = pd.concat(frames).set_index(["curve", "part"])
        return table.to_csv(float_format="%.7g", lineterminator="\n")
