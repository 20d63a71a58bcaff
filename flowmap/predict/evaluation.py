"""A plan carried out over arrays, with all that is wrong, missing or out of range in words."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from flowmap._shared.errors import warn
from flowmap._shared.labels import PLAIN, LabelledAxes, align
from flowmap._shared.numbers import FaultKind, Inputs, extremes, frozen
from flowmap._shared.regime import INVALID
from flowmap._shared.types import Flags, Mask, Real, Values
from flowmap.catalogue.limits import Limit
from flowmap.predict.arguments import OPTIONS, Given
from flowmap.predict.plan import Plan
from flowmap.predict.ranges import Edge
from flowmap.predict.runner import Arrays, runner_of
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.step import Step


class Breach(NamedTuple):
    """The points that pass a limit, and the words for it."""

    limit: Limit
    cause: str
    mask: Mask


class Extent:
    """How a warning says how much is out of range: by counting its `points`."""

    def __init__(self, points: str = "points") -> None:
        self._points = points

    def of_all(self, outside: np.ndarray) -> str:
        return f"at {np.count_nonzero(outside)} of {outside.size} {self._points}"

    def of_some(self, passing: Mask) -> str:
        return f"{np.count_nonzero(passing)} of them"


def breaches_in(plan: Plan, flags: NDArray[np.integer], raised: int) -> list[Breach]:
    """`raised` has every flag that may be among `flags`."""
    edges = [(flag, edge) for flag, edge in plan.limits.edges.items() if raised & flag]
    found = [Breach(edge.limit, edge.cause, flags & flag != 0) for flag, edge in edges]
    return [breach for breach in found if np.any(breach.mask)]


def gather(
    plan: Plan,
    data: StateData,
    given: Given,
    inputs: Inputs,
    known: Mapping[str, Values] | None = None,
) -> dict[str, Values]:
    """The kernel's arguments, in SI. Their shapes are checked, but not yet their values.

    Those that are `known` from another model at the same points are taken as they are.
    """
    spec, known = plan.arguments, known or {}
    if data.shape:
        inputs.join("the Saturation", data.shape)
    arguments = {}
    for name in spec.plain:
        arguments[name] = known[name] if name in known else inputs.take(name, given[name])
    if spec.readers:
        for name in spec.plain:  # a reader may hand them to the user's own function
            inputs.check(name, spec.checked[name])
        given = {**given, **arguments}
    for reader in spec.readers:
        if reader.names[0] in known:
            arguments |= {name: known[name] for name in reader.names}
            continue
        for name, value in zip(reader.names, reader.read(given, data), strict=True):
            arguments[name] = inputs.take(spec.labels.get(name, name), value)
    if spec.passed:
        options = {name: option_value(name, given[name], inputs) for name in spec.passed}
        arguments[OPTIONS] = options  # type: ignore[assignment]
    if spec.offered and (notice := spec.replaced_defaults(data)):
        inputs.doubts.append(notice)
    return arguments | spec.defaults if spec.defaults else arguments  # type: ignore[return-value]


def option_value(name: str, value: object, inputs: Inputs) -> object:
    """A list or an array has a number for each point; the rest is the function's own affair."""
    each = isinstance(value, list) or hasattr(value, "__array__")
    return inputs.take(name, cast(Real, value)) if each else value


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


class Evaluation:
    """The main outputs of one call. `inputs` has its shape and its faults."""

    unusable: Mask | None = None

    def __init__(
        self,
        plan: Plan,
        data: StateData,
        arguments: dict[str, Values],
        inputs: Inputs,
        axes: LabelledAxes = (),
    ) -> None:
        self.plan, self.data, self.arguments = plan, data, arguments
        self.inputs, self.axes = inputs, axes
        outputs, self.raised = plan.runner.over(data, arguments, inputs.shape)
        if self.raised & plan.suspect or data.has_faults or inputs.faults or inputs.missing:
            self._diagnose(outputs["flags"])
            self.unusable = inputs.unusable()
            _masked(outputs, self.unusable)
        self.outputs = outputs

    @classmethod
    def of(cls, plan: Plan, sat: Saturation, given: Given, invalid: str) -> "Evaluation":
        data, inputs, axes = data_of(sat), Inputs(invalid), cast(LabelledAxes, ())
        if data.axes or not PLAIN.issuperset(map(type, given.values())):
            given, axes = align({"sat": sat, **given})
            data = data_of(given["sat"])
        return cls(plan, data, gather(plan, data, given, inputs), inputs, axes)

    def _diagnose(self, flags: np.ndarray) -> None:
        """Find out what is wrong or missing at the suspect points, and refuse or mark them."""
        plan, inputs, arguments = self.plan, self.inputs, self.arguments
        entry, spec = plan.entry, plan.arguments
        nonzero = [name for name, value in arguments.items() if extremes(value) != (0, 0)]
        offered = [name for name in spec.offered if name not in self.data.gaps]
        self.data.lend((*entry.needs_for(nonzero), *offered), inputs, entry.name)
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
            inputs.refuse(broken, name, arguments[name], text, rule.kind)

    @cached_property
    def breaches(self) -> list[Breach]:
        """The limits that usable points pass."""
        return breaches_in(self.plan, self.outputs["flags"], self.raised)

    def outside(self) -> np.ndarray:
        return np.asarray(self.outputs["flags"] > self.plan.suspect)

    def in_range(self) -> Flags:
        """Where a point is usable, and passes no limit."""
        inside = ~self.outside()
        return frozen(inside if self.unusable is None else inside & ~np.asarray(self.unusable))

    def range_warning(self, extent: Extent | None = None) -> str:
        if self.raised <= self.plan.suspect or not self.breaches:
            return ""
        outside = self.outside()
        return range_warning(
            self.plan,
            self.data,
            self.arguments,
            frozen(self.outputs["value"]),
            outside,
            self.breaches,
            extent or Extent(),
        )

    def replaced_defaults(self) -> str:
        """The one warning that is kept where many models run, and their ranges are not told of."""
        return self.plan.arguments.replaced_defaults(self.data)

    def warn(self) -> "Evaluation":
        if self.raised or self.inputs.doubts:
            warn(*self.inputs.doubts, self.range_warning())
        return self

    def inputs_at_same_points(self) -> Inputs:
        """For another model, to which the points that are unusable here are missing."""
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
        self.data.lend(needs, inputs, user)
        outputs = run_masked(step, self.data, {**self.arguments, **more}, inputs)
        return {name: frozen(output) for name, output in outputs.items()}


def range_warning(
    plan: Plan,
    data: StateData,
    arguments: Mapping[str, Real],
    value: Real,
    outside: np.ndarray,
    breaches: list[Breach],
    extent: Extent,
) -> str:
    """About the points that are `outside`, with the models that cover them all."""
    where, passed = "", [Edge(breach.limit, breach.cause) for breach in breaches]
    arguments = {**arguments, "h": value}
    if outside.ndim:
        where = f" {extent.of_all(outside)}"
        passed = [Edge(b.limit, f"{b.cause} ({extent.of_some(b.mask)})") for b in breaches]
        chosen = np.nonzero(outside)

        def pick(v: Real) -> Real:
            return np.broadcast_to(v, outside.shape)[chosen] if np.ndim(v) else v

        data, arguments = data.moved(pick), {name: pick(v) for name, v in arguments.items()}
    _, uncovered = plan.limits.rivals.over(data, arguments, (int(np.count_nonzero(outside)),))
    return plan.limits.warning(where, passed, uncovered)
