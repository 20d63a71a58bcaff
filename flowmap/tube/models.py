"""A circuit's models at one mass flux, in the form in which the compiled march calls them."""

from math import nan

import numpy as np

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import FaultKind, Inputs
from flowmap._shared.types import Real
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.jobs import HeatEntry, MapEntry
from flowmap.predict.arguments import OPTIONS, Given
from flowmap.predict.choice import Choice
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.on_map import inside_two_phases
from flowmap.predict.own.runner import Callback, OwnRunner
from flowmap.predict.plan import form_of, plan_of
from flowmap.predict.pressure import MOMENTUM_NEEDS
from flowmap.predict.request import Request, check_options
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import PROPERTIES
from flowmap.tube.circuit import Circuit
from flowmap.tube.walls import HeatFlux
from flowmap_kernels.engine.buffer import LOOP
from flowmap_kernels.engine.loop import Loop
from flowmap_kernels.tube.setup import FRICTION, HEAT, MAP, MODELS, ROWS, SLOTS, TABULATED, VOID

USUAL_G, TRIAL_X = 300.0, 0.1  # at which the settings are checked
QUALITIES = np.linspace(0, 1, 2001)  # at which the arguments that come from Python are tabulated
# The march puts in its own values. These only stand for them while the settings are checked.
TRIAL_DT, TRIAL_Q = 1.0, 1e4


class BoundModels:
    """The models of a circuit, each checked at the state `sat` and the quality `x`.

    The march always runs on the map that goes with the model of h. So a map that the user chooses
    moves no step, and changes no number; `regimes` lays it over the finished path.

    `tables`, `constants` and `slots` have a row for each of the march's models, as `Setup`
    describes them, and `evaluations` has each one's check.
    """

    def __init__(self, circuit: Circuit, sat: Saturation, G: float, x: float) -> None:
        self.circuit, self.G = circuit, G
        self.models = circuit.request.models(data_of(sat).kind, with_h=circuit.mode != "adiabatic")
        self.friction = self.models.friction if circuit.pressure_drop else None
        self._check_options()
        data_of(sat).lend((*MOMENTUM_NEEDS, "h_lv"), Inputs(), "A tube")

        self.tables = np.zeros((MODELS, ROWS))
        self.constants = np.full((MODELS, ROWS), nan)
        self.slots = np.zeros((MODELS, len(SLOTS)), np.int64)
        self.tabulated = np.full((len(TABULATED), 2), nan)
        self.evaluations: dict[int, Evaluation] = {}
        self.callbacks: dict[int, Callback] = {}
        self.loops: dict[int, Loop] = {}
        self.is_compiled = False  # whether `tables` are for the compiled march
        self._bind_all(sat, x)

    @property
    def heat(self) -> Entry:
        return self.models.of(self.circuit.mode)

    def _bind_all(self, sat: Saturation, x: float) -> None:
        circuit = self.circuit
        self._bind(HEAT, self._checked(self.heat, sat, x))
        if self.friction is not None:
            self._bind(FRICTION, self._checked(self.friction, sat, x))
        self._bind_map(sat, x)
        self._bind(VOID, self._checked(self.models.void, sat, x))

        arguments = self.evaluations[HEAT].arguments
        self.tabulated = np.repeat([[arguments.get(name, nan)] for name in TABULATED], 2, axis=1)
        self.follows_pressure = "Theta" in arguments and circuit.pressure_drop
        if "Theta" in arguments or callable(circuit.request.settings.get("time_fraction")):
            self.tabulate(sat)

    @property
    def map_is_chosen(self) -> bool:
        return self.circuit.choice.map_model is not None

    def _check_options(self) -> None:
        models, names = self.models, list(self.circuit.request.settings)
        running = [self.heat, models.friction, models.void]
        if self.map_is_chosen or not self.heat.gives_regime:
            running.append(models.map)
        if self.circuit.zones and "roughness" in names:
            names.remove("roughness")  # it counts in one phase, whatever the friction model
        check_options(names, running)

    def _bind_map(self, sat: Saturation, x: float) -> None:
        """Where the model of h gives no regime, the mode's usual map says where dryout begins."""
        request, self.usual_map = self.circuit.request, self.models.map
        if self.map_is_chosen:
            self._checked(self.models.map, sat, x)
            request = Request(request.mode, Choice(model=self.heat), request.shared)
            self.usual_map = request.models(data_of(sat).kind, with_h=True).map
        if not self.heat.gives_regime:
            self._bind(MAP, self._checked(self.usual_map, sat, x, request))

    def _evaluation(self, entry: Entry, sat: Saturation, x: Real, request: Request) -> Evaluation:
        """A model's arguments at `x`, with their faults noted and not raised."""
        circuit, wall = self.circuit, self.circuit.wall
        point = {"D": circuit.D, "G": self.G, "x": x}
        point |= {"q": wall.q} if isinstance(wall, HeatFlux) else {"dT": TRIAL_DT}
        given, mode = request.share(entry, point), None
        if isinstance(entry, HeatEntry):
            given |= request.shared  # so that it refuses what it cannot use
        elif request.heats(entry):
            given["q"] = TRIAL_Q
        if isinstance(entry, MapEntry):
            given["x"] = inside_two_phases(x)
            mode = self.models.map_mode() if entry is self.models.map else circuit.mode

        correct = given.pop("glide_correction", True)
        form = form_of(entry.job, data_of(sat).kind, entry, given, mode, correct)
        behind_wall = isinstance(entry, HeatEntry) and circuit.R_wall > 0
        return Evaluation.of(plan_of(form._replace(behind_wall=behind_wall)), sat, given, "nan")

    def _checked(
        self, entry: Entry, sat: Saturation, x: float, request: Request | None = None
    ) -> Evaluation:
        """Refuse a bad setting. Where a model has no value is for the march to find out."""
        found = self._evaluation(entry, sat, x, request or self.circuit.request)
        for fault in found.inputs.faults:
            if fault.kind is not FaultKind.NO_VALUE:
                Inputs().refuse(*fault)
        if found.inputs.shape or found.inputs.missing:
            raise InputError("A tube takes single numbers, or a function for time_fraction.")
        return found

    def _bind(self, model: int, found: Evaluation) -> None:
        """Fill the row of `model`, which is one of HEAT, FRICTION, MAP and VOID."""
        self.evaluations[model], plan = found, found.plan
        self.loops[model] = loop = plan.runner.loop()
        arguments: Given = {**found.arguments, "R_wall": self.circuit.R_wall}
        if isinstance(plan.runner, OwnRunner):
            options = arguments.get(OPTIONS, {})
            self.callbacks[model] = Callback(plan.runner, found.data.kind, options)

        numbers = [arguments.get(name, nan) for name in loop.names[len(PROPERTIES) :]]
        self.constants[model, : len(loop.names)] = [*found.data.state, *numbers]

        # What the march gives, and the model does not take, goes to a row that it does not read.
        taken, unread = set(plan.names).difference(plan.arguments.defaults), loop.parts[1]
        self.slots[model] = [loop.rows[name] if name in taken else unread for name in SLOTS]

    def link(self, compiled: bool) -> None:
        """Fill `tables`. The interpreted march calls whichever loops are compiled already."""
        for model, loop in self.loops.items():
            table = loop.table(compiled or loop.pays(0))
            self.tables[model, : len(table)] = table
            if model in self.callbacks:
                self.tables[model, LOOP] = self.callbacks[model].before(int(table[LOOP]), compiled)
        self.is_compiled = compiled

    def doubts(self) -> list[str]:
        """The warnings about the inputs."""
        replaced = [found.replaced_defaults() for found in self.evaluations.values()]
        return [*next(iter(self.evaluations.values())).inputs.doubts, *replaced]

    def tabulate(self, sat: Saturation) -> None:
        """Evaluate against x the arguments that come from Python."""
        found = self._evaluation(self.heat, sat, QUALITIES, self.circuit.request)
        for fault in found.inputs.faults:
            if fault.name == "time_fraction":
                Inputs().refuse(*fault)
        rows = [found.arguments.get(name, nan) for name in TABULATED]
        self.tabulated = np.array([np.broadcast_to(row, QUALITIES.shape) for row in rows])


class PipeModels(BoundModels):
    """Those of an unheated pipe. With no model of h, the march runs on the chosen map itself."""

    def _check_options(self) -> None:
        names = [name for name in self.circuit.request.settings if name != "roughness"]
        check_options(names, (self.models.friction, self.models.void, self.models.map))

    def _bind_all(self, sat: Saturation, x: float) -> None:
        models = self.models
        for model, entry in ((FRICTION, models.friction), (VOID, models.void), (MAP, models.map)):
            self._bind(model, self._checked(entry, sat, x))
