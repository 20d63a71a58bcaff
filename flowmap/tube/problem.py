"""A tube's inputs, checked, and bound to the compiled march."""

from dataclasses import dataclass
from math import nan, pi
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings, one_of, warn
from flowmap._shared.numbers import Inputs, Numbers, exactly_one, single
from flowmap.predict.enhancements import Enhancement, Oil
from flowmap.predict.heat import heat_request
from flowmap.predict.pressure import MOMENTUM_NEEDS, friction_request
from flowmap.predict.request import Request
from flowmap.properties.lookup import saturation
from flowmap.properties.names import FluidName
from flowmap.properties.state import PROPERTIES, Saturation
from flowmap.tube.walls import HeatFlux, SecondaryFluid, Wall, WallTemperature
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.layout import FIRST_OUTPUT
from flowmap_kernels.engine.point import bind
from flowmap_kernels.table import COLUMNS
from flowmap_kernels.tube.march import MOST_STEPS, PATH, SIGNATURE, march
from flowmap_kernels.tube.section import TABULATED, Tube

Path = dict[str, np.ndarray]
QUALITIES = np.linspace(0, 1, 2001)


@dataclass
class Problem:
    """All that sizing and rating share. `rest` has the inlet state, overrides and options."""

    fluid: FluidName
    mode: str
    D: float
    G: Any
    m_dot: Any
    x_in: float
    wall: Wall
    model: str | None
    friction_model: str | None
    time_fraction: Any
    enhancement: Enhancement | None
    oil: Oil | None
    pressure_drop: bool
    steps: int
    rest: dict[str, Any]

    def __post_init__(self) -> None:
        self.sense = (
            1 if one_of("mode", self.mode, ("condensation", "boiling")) == "boiling" else -1
        )
        if isinstance(self.fluid, Saturation):
            raise InputError(
                "fluid: the state changes along a tube, so give the fluid's name with T= or p=, "
                "not a Saturation. Properties can be overridden by keyword."
            )
        if not isinstance(self.wall, Wall):
            raise InputError(
                f"wall = {self.wall!r:.60}: must be fm.WallTemperature(T), fm.HeatFlux(q) "
                "or fm.SecondaryFluid(…)."
            )
        if self.friction_model is not None and not self.pressure_drop:
            raise InputError("friction_model has no use with pressure_drop=False.")
        self.D, self.x_in = single("D", self.D), single("x_in", self.x_in)
        self.steps = int(single("steps", self.steps, low=10, high=5000, ends="[]"))
        name, flow = exactly_one(G=self.G, m_dot=self.m_dot)
        area, flow = pi * self.D**2 / 4, single(name, flow)
        self.G, self.m_dot = (flow, flow * area) if name == "G" else (flow / area, flow)

        options = {name: value for name, value in self.rest.items() if value is not None}
        self.basis = options.pop("basis", "mass")
        by, value = exactly_one(
            **{n: options.pop(n, None) for n in ("T", "p", "T_bubble", "T_dew")}
        )
        self.overrides = {n: single(n, options.pop(n)) for n in PROPERTIES if n in options}
        for name in options.keys() & {"q", "dT", "x", "x_out", "L", "invalid"}:
            raise InputError(
                f"{name} is not an argument here: it follows from the wall and the rest."
            )
        self.options = options
        inlet: dict[str, Any] = {by: single(by, value), **self.overrides}
        self.inlet = saturation(self.fluid, basis=self.basis, **inlet)
        self._bind()

    def state(self, p: Numbers) -> Saturation:
        overrides: dict[str, Any] = self.overrides
        with collect_warnings():
            return saturation(self.fluid, p=p, basis=self.basis, **overrides)

    def heat(self, sat: Saturation, x: Numbers, drive: Numbers, invalid: str = "raise") -> Request:
        given: dict[str, Any] = {"q" if isinstance(self.wall, HeatFlux) else "dT": drive}
        return heat_request(
            self.mode, sat, self.model, D=self.D, G=self.G, x=x, time_fraction=self.time_fraction,
            enhancement=self.enhancement, oil=self.oil, invalid=invalid, **given, **self.options,
        )  # fmt: skip

    def friction(self, sat: Saturation, x: Numbers, invalid: str = "raise") -> Request:
        return friction_request(
            sat, self.friction_model, self.D, self.G, x, None, self.enhancement, self.oil, invalid
        )

    def _bind(self) -> None:
        sat, wall = self.inlet, self.wall
        heat = self.heat(sat, self.x_in, wall.q if isinstance(wall, HeatFlux) else 1.0)
        if heat.inputs.shape or heat.inputs.missing:
            raise InputError("A tube takes single numbers, or a function for time_fraction.")
        warn(*heat.inputs.doubts)
        if isinstance(wall, SecondaryFluid):
            heat.arguments["R_wall"] = wall._resistance(self.D)
        self.heat_model, self.friction_entry = heat.model, None
        requests = {0: heat}
        if self.pressure_drop:
            requests[1] = self.friction(sat, self.x_in)
            self.friction_entry = requests[1].model
        if not heat.model._has_map:
            chart = catalogue.choose("map", None, self.mode, sat._name)
            requests[2] = Request(chart, sat, Inputs(), heat.arguments | {"q": 1.0})
        sat._lend((*MOMENTUM_NEEDS, "h_lv"), Inputs(), "A tube")

        self.loops = np.zeros((3, 2), np.int64)
        self.constants = np.full((3, FIRST_OUTPUT), nan)
        for slot, request in requests.items():
            request.add_properties()
            loop, search, column = bind(request.model._kernel, request.arguments)
            self.loops[slot], self.constants[slot] = (loop, search), column
        self.tabulated = np.repeat([[heat.arguments.get(name, nan)] for name in TABULATED], 2, 1)
        self.follows_pressure = "Theta" in heat.arguments
        if self.follows_pressure or callable(self.time_fraction):
            self.tabulate(sat)

    def tabulate(self, sat: Saturation) -> None:
        """Evaluate against x the arguments that come from Python, which the march cannot call."""
        request = self.heat(sat, QUALITIES, 1e4 if isinstance(self.wall, HeatFlux) else 1.0, "nan")
        for fault in request.inputs.faults:
            if fault.name == "time_fraction":
                Inputs().refuse(*fault)
        rows = [request.arguments.get(name, nan) for name in TABULATED]
        self.tabulated = np.array([np.broadcast_to(row, QUALITIES.shape) for row in rows])

    def march(self, x_end: float, z_end: float, duty: float = 0.0) -> tuple[Path, int]:
        """The path and its fault. In counterflow, `duty` sets the secondary fluid's outlet."""
        wall, q, T_outer, slope = self.wall, nan, nan, 0.0
        if isinstance(wall, HeatFlux):
            q = wall.q
        elif isinstance(wall, WallTemperature):
            T_outer = wall.T
        else:
            slope = self.m_dot / wall.capacity_rate * (1 if wall.counterflow else -1)
            T_outer = wall.T_in - wall.counterflow * self.sense * duty / wall.capacity_rate
        tube = Tube(
            D=self.D, G=self.G, sense=self.sense, x_in=self.x_in, p_in=self.inlet.p,
            x_end=x_end, z_end=z_end, q_wall=q, T_outer=T_outer, T_slope=slope,
            # A rated tube may run into its pinch and stay there; a sized one would never end.
            least_difference=1e-3 if z_end == np.inf else -1e-3,
            oil_fraction=self.oil.fraction if self.oil else 0, friction=self.pressure_drop,
            steps=self.steps,
        )  # fmt: skip
        overrides = np.array([self.overrides.get(name, nan) for name in COLUMNS])
        rows = np.empty((min(MOST_STEPS, 40 * self.steps + 2000), len(PATH)))
        with np.errstate(all="ignore"):
            n, fault = jit.compiled(march, SIGNATURE)(
                tuple(np.array(tube, float)), self.inlet._table.nodes, overrides, self.loops,
                self.constants, self.tabulated, rows,
            )  # fmt: skip
        return dict(zip(PATH, rows[:n].T.copy(), strict=True)), fault

    def duty(self, path: Path) -> float:
        return float(self.m_dot * abs(path["i"][-1] - path["i"][0]))
