"""A plan carried out over arrays, with all that is wrong, missing or out of range in words."""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from flowmap._shared.labels import PLAIN, LabelledAxes, Move, align
from flowmap._shared.numbers import FaultKind, Inputs, extremes, frozen
from flowmap._shared.quantities import PER_POINT
from flowmap._shared.regime import INVALID
from flowmap._shared.types import Flags, Mask, Real, Values
from flowmap.predict.arguments import OPTIONS, Given
from flowmap.predict.notes import Note, notices, range_notes
from flowmap.predict.plan import Plan
from flowmap.predict.ranges import Breach
from flowmap.predict.runner import Arrays, runner_of
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.step import Step

T = TypeVar("T")


def gather(
    plan: Plan, data: StateData, given: Given, inputs: Inputs, known: Container[str] = ()
) -> dict[str, Values]:
    """The kernel's arguments, in SI. Their shapes are checked, but not yet their values.

    The keywords that are `known` from another model at the same points are taken as they are.
    """
    spec = plan.arguments
    if data.shape:
        inputs.join("the Saturation", data.shape)
    arguments = {}
    for name in spec.plain:
        arguments[name] = given[name] if name in known else inputs.take(name, given[name])
    if spec.readers:
        for name in spec.plain:  # a reader may hand them to the user's own function
            inputs.check(name, spec.checked[name])
        given = {**given, **arguments}
    for reader in spec.readers:
        for name, value in zip(reader.names, reader.read(given, data), strict=True):
            arguments[name] = inputs.take(spec.labels.get(name, name), value)
    if spec.passed:
        options = {name: option_value(name, given[name], inputs) for name in spec.passed}
        arguments[OPTIONS] = options
    if spec.offered and (notice := spec.replaced_defaults(data)):
        inputs.doubts.append(notice)
    return arguments | spec.defaults if spec.defaults else arguments  # type: ignore[return-value]


def option_value(name: str, value: object, inputs: Inputs) -> object:
    """A list or an array has a number for each point; any other value is passed on as it is."""
    each = isinstance(value, list) or hasattr(value, "__array__")
    return inputs.take(name, cast(Real, value)) if each else value


def kept_for_map(names: Iterable[str], given: Given, inputs: Inputs) -> dict[str, object]:
    """The keywords that are for the map alone. They may widen the result's shape."""
    kept: dict[str, object] = {}
    for name in names:
        if name == "q":
            kept[name] = inputs.add(name, given[name], ends="[)")
        else:
            kept[name] = option_value(name, given[name], inputs)
    return kept


def run_masked(
    step: Step, data: StateData, arguments: Mapping[str, Real], inputs: Inputs
) -> Arrays:
    """A step's outputs, as NaN and `invalid` at the points that are bad or missing."""
    outputs = runner_of(step, arguments).over(data, arguments, inputs.shape)[0]
    return _masked(outputs, inputs.unusable())


def _masked(outputs: Arrays, unusable: Mask | None) -> Arrays:
    if unusable is None:
        return outputs
    for name, output in outputs.items():
        if name == "flags":
            blank = 0.0
        else:
            blank = np.nan if output.dtype == float else INVALID
        np.copyto(output, blank, where=unusable, casting="unsafe")
    return outputs


class Part(NamedTuple):
    """One model's share of some points. `pick` takes an array of all of them to its own."""

    evaluation: "Evaluation"
    pick: Move


def _as_it_is(value: T) -> T:
    return value


class Evaluation:
    """The main outputs of one call. `inputs` has its shape and its faults."""

    unusable: Mask | None = None
    # Those of a point function's keywords that are not among `arguments`, and that its map needs.
    kept: Given = {}

    def __init__(
        self,
        plan: Plan,
        data: StateData,
        arguments: dict[str, Values],
        inputs: Inputs,
        axes: LabelledAxes = (),
    ) -> None:
        self.plan, self.entry, self.data, self.arguments = plan, plan.entry, data, arguments
        self.inputs, self.axes = inputs, axes
        outputs, self.raised = plan.runner.over(data, arguments, inputs.shape)
        if self.raised & plan.suspect or data.has_faults or inputs.faults or inputs.missing:
            self._diagnose(outputs["flags"])
            self.unusable = inputs.unusable()
            _masked(outputs, self.unusable)
        self.outputs = outputs
        self.value: Values = frozen(outputs["value"])

    @classmethod
    def of(
        cls, plan: Plan, sat: Saturation, given: Given, invalid: str, for_map: Iterable[str] = ()
    ) -> "Evaluation":
        """Run a plan on a call's keywords. Those `for_map` alone are kept for it."""
        data, inputs = data_of(sat), Inputs(invalid)
        axes: LabelledAxes = ()
        if data.axes or not PLAIN.issuperset(map(type, given.values())):
            given, axes = align({"sat": sat, **given})
            data = data_of(given["sat"])
        arguments = gather(plan, data, given, inputs)
        kept = kept_for_map(for_map, given, inputs) if for_map else {}
        for name in plan.arguments.objects:
            kept[name] = given[name]
        found = cls(plan, data, arguments, inputs, axes)
        found.kept = kept
        return found

    @property
    def parts(self) -> list[Part]:
        """One for each plan that has run. Only a `MixedEvaluation` has several."""
        return [Part(self, _as_it_is)]

    @property
    def plans(self) -> list[Plan]:
        return [part.evaluation.plan for part in self.parts]

    def merged(self, values: Sequence[ArrayLike]) -> Values:
        """A value at all points, from one at each part's. Its last axes are those of the points."""
        return frozen(values[0])

    @property
    def given(self) -> dict[str, Values]:
        """The numbers that the call gave, in SI, but for the time fraction, which is a value."""
        specs = [plan.arguments for plan in self.plans]
        own = {n: self.arguments[n] for spec in specs for n in spec.checked if n not in spec.labels}
        numeric = {n: v for n, v in self.kept.items() if isinstance(v, float | int | np.ndarray)}
        return own | cast(dict[str, Values], numeric)

    @property
    def point(self) -> dict[str, object]:
        """The keywords with which a map runs at the same points."""
        names = {*PER_POINT, *(name for plan in self.plans for name in plan.entry.option_names)}
        given = {name: value for name, value in self.given.items() if name in names}
        return {**given, **cast(Given, self.arguments.get(OPTIONS, {})), **self.kept}

    def _diagnose(self, flags: np.ndarray) -> None:
        """Find out what is wrong or missing at the suspect points, and refuse or mark them."""
        plan, inputs, arguments = self.plan, self.inputs, self.arguments
        entry, spec = plan.entry, plan.arguments
        nonzero = [name for name, value in arguments.items() if extremes(value) != (0, 0)]
        offered = [name for name in spec.offered if name not in self.data.gaps]
        self.data.require((*entry.needs_for(nonzero), *offered), inputs, entry.name)
        if "j_l" in arguments:
            j_l, text = arguments["j_l"], "j_v is 0 as well, so nothing flows"
            inputs.refuse(j_l + arguments["j_v"] == 0, "j_l", j_l, text, FaultKind.OTHER)
        for name, allowed in spec.checked.items():
            inputs.check(spec.labels.get(name, name), allowed)
        for bit, rule in enumerate(plan.rules, 1):
            broken, known = flags & (1 << bit) != 0, inputs.unusable()
            if known is not None:
                broken = broken & ~known
            name, text = rule.name, rule.text
            if rule.kind is FaultKind.NO_VALUE:
                causes = entry.why_no_value("dT" in arguments)
                name = "dT" if entry.job == "boiling" and "dT" in arguments else "x"
                text = ". ".join([f"{entry.name} has no value here", *causes])
            inputs.refuse(broken, name, arguments.get(name, np.nan), text, rule.kind)

    @cached_property
    def breaches(self) -> list[Breach]:
        """The limits that usable points pass."""
        return self.plan.limits.breaches(self.outputs["flags"], self.raised)

    @cached_property
    def in_range(self) -> Flags:
        """Where a point is usable, and passes no limit."""
        inside = np.asarray(self.outputs["flags"] <= self.plan.suspect)
        return frozen(inside if self.unusable is None else inside & ~np.asarray(self.unusable))

    def replaced_defaults(self) -> str:
        """The warning that a property has replaced a default in the user's function, if it has.

        Callers that run many models, and do not warn of their ranges, still give this one.
        """
        return self.plans[0].arguments.replaced_defaults(self.data)

    def notes(self) -> list[Note]:
        """What there is to say about doubtful inputs and about the model's range."""
        return [*notices(*self.inputs.doubts), *range_notes(self.breaches)]

    def inputs_at_same_points(self) -> Inputs:
        """Empty inputs for another model, in which this one's unusable points are missing."""
        inputs = Inputs("nan" if self.inputs.lenient else "raise")
        inputs.join("the points", self.inputs.shape)
        if self.unusable is not None:
            inputs.missing["the point"] = self.unusable
        return inputs

    def further(
        self, step: Step, needs: tuple[str, ...], user: str, **more: Real
    ) -> dict[str, Values]:
        """The outputs of another step at the same points."""
        inputs = self.inputs_at_same_points()
        self.data.require(needs, inputs, user)
        outputs = run_masked(step, self.data, {**self.arguments, **more}, inputs)
        return {name: frozen(output) for name, output in outputs.items()}
