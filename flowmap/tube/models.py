"""A circuit's models at one mass flux, in the form in which the compiled march calls them."""

from math import nan
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, warn
from flowmap._shared.numbers import Inputs
from flowmap._shared.types import Real
from flowmap.catalogue.entry import Entry
from flowmap.predict.arguments import OPTIONS
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.own_runner import Callback, OwnRunner
from flowmap.predict.plan import form_of, plan_of
from flowmap.predict.pressure import MOMENTUM_NEEDS
from flowmap.predict.suite import SHARED, check_options
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import PROPERTIES
from flowmap.tube.circuit import Circuit
from flowmap.tube.walls import HeatFlux
from flowmap_kernels.tube.setup import HEAT, ROWS, SLOTS, TABULATED

QUALITIES = np.linspace(0, 1, 2001)


class Models:
    """Each is checked at `sat` and the quality `x`. `found` keeps those evaluations."""

    def __init__(self, circuit: Circuit, sat: Saturation, G: float, x: float) -> None:
        self.circuit, self.G = circuit, G
        suite, data = circuit.suite, data_of(sat)
        self.heat = catalogue.choose(
            circuit.mode, circuit.model, suite.tube, data.kind.name, suite.inclined
        )
        self.friction = suite.friction() if circuit.pressure_drop else None
        self.chart = suite.chart(data.kind, self.heat)
        entries = (self.heat, self.friction, None if self.heat.own_map else self.chart)
        check_options(
            suite.settings, [*filter(None, entries), suite.friction(), circuit.void_model]
        )
        data.lend((*MOMENTUM_NEEDS, "h_lv"), Inputs(), "A tube")
        self.tables, self.constants = np.zeros((4, ROWS)), np.full((4, ROWS), nan)
        self.slots = np.zeros((4, len(SLOTS)), np.int64)
        self._callbacks: list[Callback] = []
        self.found: dict[int, Evaluation] = {}
        for k, entry in enumerate((*entries, circuit.void_model)):
            if entry is not None:
                self._bind(k, self._evaluation(entry, sat, x, strict=True))
        heat = self.found[HEAT]
        warn(*heat.inputs.doubts)
        self.tabulated = np.repeat([[heat.arguments.get(name, nan)] for name in TABULATED], 2, 1)
        self.follows_pressure = "Theta" in heat.arguments and circuit.pressure_drop
        if "Theta" in heat.arguments or callable(suite.settings.get("time_fraction")):
            self.tabulate(sat)

    def _evaluation(self, entry: Entry, sat: Saturation, x: Real, strict: bool) -> Evaluation:
        """A model's arguments at `x`. The march finds out where a model has no value."""
        circuit, suite, wall = self.circuit, self.circuit.suite, self.circuit.wall
        drive = {"q": wall.q} if isinstance(wall, HeatFlux) else {"dT": 1.0}
        x = np.clip(x, 1e-9, 1 - 1e-9) if entry.two_phase_only else x
        given = suite.share(entry, {"D": circuit.D, "G": self.G, "x": x} | drive)
        if entry.gives_h:
            given |= {name: value for name, value in suite.settings.items() if name in SHARED}
        elif suite.heats(entry):
            given["q"] = 1e4
        mode = circuit.mode if entry.job == "map" else None
        correct = given.pop("glide_correction", True)
        form = form_of(entry.job, data_of(sat).kind, entry, given, mode, correct)
        behind = entry.gives_h and circuit.R_wall > 0
        found = Evaluation.of(plan_of(form._replace(behind_wall=behind)), sat, given, "nan")
        for fault in found.inputs.faults:
            if "has no value" not in fault.rule and (strict or fault.name == "time_fraction"):
                Inputs().refuse(*fault)
        return found

    def _bind(self, k: int, found: Evaluation) -> None:
        if found.inputs.shape or found.inputs.missing:
            raise InputError("A tube takes single numbers, or a function for time_fraction.")
        self.found[k], plan = found, found.plan
        loop, arguments = plan.runner.loop(), dict[str, Any](found.arguments)
        if "R_wall" in arguments:
            arguments["R_wall"] = self.circuit.R_wall
        table = loop.table()
        if isinstance(plan.runner, OwnRunner):
            self._callbacks.append(
                Callback(plan.runner, found.data.kind, arguments.get(OPTIONS, {}))
            )
            table = self._callbacks[-1].table
        self.tables[k, : len(table)] = table
        self.constants[k, : len(loop.names)] = [
            *found.data.state,
            *(arguments.get(name, nan) for name in loop.names[len(PROPERTIES) :]),
        ]
        # What a model does not take goes to a row that it does not read.
        moving = set(plan.names).difference(plan.arguments.defaults)
        self.slots[k] = [loop.rows[name] if name in moving else loop.parts[1] for name in SLOTS]

    def raise_pending(self) -> None:
        """What a user's function raised during a march."""
        for error in filter(None, (callback.error for callback in self._callbacks)):
            raise error

    def tabulate(self, sat: Saturation) -> None:
        """Evaluate against x the arguments that come from Python."""
        arguments = self._evaluation(self.heat, sat, QUALITIES, strict=False).arguments
        rows = [arguments.get(name, nan) for name in TABULATED]
        self.tabulated = np.array([np.broadcast_to(row, QUALITIES.shape) for row in rows])
