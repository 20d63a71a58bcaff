"""A tube's inputs, checked, and bound to the compiled march."""

from dataclasses import dataclass
from math import nan, pi
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings, one_of, warn
from flowmap._shared.numbers import Inputs, exactly_one, single
from flowmap._shared.types import Numbers
from flowmap.catalogue.entry import Entry
from flowmap.predict.enhancements import Enhancement
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.plan import form_of, plan_of
from flowmap.predict.pressure import MOMENTUM_NEEDS
from flowmap.predict.suite import Suite
from flowmap.properties.lookup import saturation
from flowmap.properties.names import FluidName
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import PROPERTIES
from flowmap.tube.walls import HeatFlux, SecondaryFluid, Wall, WallTemperature
from flowmap_kernels.engine import compiler
from flowmap_kernels.table import COLUMNS
from flowmap_kernels.tube.march import MOST_STEPS, PATH, SIGNATURE, march
from flowmap_kernels.tube.section import SLOTS, TABULATED, Tube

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
    oil: Any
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

    def _given(self, x: Numbers) -> dict[str, Any]:
        wall = self.wall
        drive = {"q": wall.q} if isinstance(wall, HeatFlux) else {"dT": 1.0}
        return {"D": self.D, "G": self.G, "x": x} | drive

    def _evaluation(self, entry: Entry, sat: Saturation, x: Numbers, invalid: str) -> Evaluation:
        """A model's arguments at `x`. Only `invalid="raise"` refuses a point that has no value."""
        given = self.suite.share(entry, self._given(x))
        if entry.gives_h:
            given |= self.suite.settings
        elif self.suite.heats(entry):
            given["q"] = 1e4
        mode = self.mode if entry.job == "map" else None
        correct = given.pop("glide_correction", True)
        form = form_of(entry.job, data_of(sat).kind, entry, given, mode, correct)
        behind = entry.gives_h and isinstance(self.wall, SecondaryFluid)
        found = Evaluation.of(plan_of(form._replace(behind_wall=behind)), sat, given, "nan")
        for fault in found.inputs.faults:
            if "has no value" not in fault.rule and (
                invalid == "raise" or fault.name == "time_fraction"
            ):
                Inputs().refuse(*fault)
        return found

    def _bind(self) -> None:
        sat, wall, kind = self.inlet, self.wall, data_of(self.inlet).kind
        shared = {
            "time_fraction": self.time_fraction,
            "enhancement": self.enhancement,
            "oil": self.oil,
        }
        settings = {n: v for n, v in shared.items() if v is not None} | self.options
        self.suite = suite = Suite(self.mode, self.model, self.friction_model, settings)
        self.heat_model = catalogue.choose(self.mode, self.model, suite.tube, kind.name)
        self.friction_entry = suite.friction() if self.pressure_drop else None
        chart = None if self.heat_model.own_map else suite.chart(kind, self.heat_model)
        data_of(sat).lend((*MOMENTUM_NEEDS, "h_lv"), Inputs(), "A tube")
        self.tables, self.constants = np.zeros((3, 64)), np.full((3, 64), nan)
        self.slots, self.found = np.zeros((3, len(SLOTS)), np.int64), {}
        for k, entry in enumerate((self.heat_model, self.friction_entry, chart)):
            if entry is None:
                continue
            found = self.found[k] = self._evaluation(entry, sat, self.x_in, "raise")
            if found.inputs.shape or found.inputs.missing:
                raise InputError("A tube takes single numbers, or a function for time_fraction.")
            loop, arguments = found.plan.runner.loop(), dict[str, Any](found.arguments)
            if "R_wall" in arguments and isinstance(wall, SecondaryFluid):
                arguments["R_wall"] = wall._resistance(self.D)
            self.tables[k, : len(loop.table())] = loop.table()
            self.constants[k, : len(loop.names)] = [*found.data.state, *arguments.values()]
            own = [
                n if n in found.plan.names and n not in found.plan.arguments.defaults else ""
                for n in SLOTS
            ]
            self.slots[k] = [loop.rows.get(name, loop.parts[1]) for name in own]
        heat = self.found[0]
        warn(*heat.inputs.doubts)
        self.tabulated = np.repeat([[heat.arguments.get(name, nan)] for name in TABULATED], 2, 1)
        self.follows_pressure = "Theta" in heat.arguments
        if self.follows_pressure or callable(self.time_fraction):
            self.tabulate(sat)

    def tabulate(self, sat: Saturation) -> None:
        """Evaluate against x the arguments that come from Python, which the march cannot call."""
        arguments = self._evaluation(self.heat_model, sat, QUALITIES, "nan").arguments
        rows = [arguments.get(name, nan) for name in TABULATED]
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
            R_wall=wall._resistance(self.D) if isinstance(wall, SecondaryFluid) else 0.0,
            oil_fraction=self.oil.fraction if self.oil else 0,
            friction=self.pressure_drop,
            steps=self.steps,
        )  # fmt: skip
        overrides = np.array([self.overrides.get(name, nan) for name in COLUMNS])
        rows = np.empty((min(MOST_STEPS, 40 * self.steps + 2000), len(PATH)))
        with np.errstate(all="ignore"):
            n, fault = compiler.compiled(march, SIGNATURE)(
                tuple(np.array(tube, float)), data_of(self.inlet).kind.table.nodes,
                data_of(self.inlet).kind.table.bends, overrides,
                self.tables, self.slots,
                self.constants, self.tabulated, rows,
            )  # fmt: skip
        return dict(zip(PATH, rows[:n].T.copy(), strict=True)), fault

    def duty(self, path: Path) -> float:
        return float(self.m_dot * abs(path["i"][-1] - path["i"][0]))
