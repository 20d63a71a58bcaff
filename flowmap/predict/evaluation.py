"""A plan carried out over arrays, with all that is wrong, missing or out of range in words."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from flowmap._shared.errors import warn
from flowmap._shared.labels import PLAIN, Axes, align
from flowmap._shared.numbers import Inputs, extremes, frozen
from flowmap._shared.regime import INVALID
from flowmap._shared.types import Mask, Real, Values
from flowmap.catalogue.entry import NO_VALUE
from flowmap.predict.arguments import OPTIONS, Given
from flowmap.predict.plan import Plan
from flowmap.predict.runner import Arrays, runner_of
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.step import Step


class Breach(NamedTuple):
    cause: str
    mask: Mask


def gather(plan: Plan, data: StateData, given: Given, inputs: Inputs) -> dict[str, Values]:
    """The kernel's arguments, in SI. Their shapes are checked, but not yet their values."""
    spec = plan.arguments
    if data.shape:
        inputs.join("the Saturation", data.shape)
    arguments = {}
    for name in spec.plain:
        arguments[name] = inputs.take(name, given[name])
    if spec.readers:
        for name in spec.plain:  # a reader may hand them to the user's own function
            inputs.check(name, spec.checked[name])
        given = {**given, **arguments}
    for reader in spec.readers:
        for name, value in zip(reader.names, reader.read(given, data), strict=True):
            arguments[name] = inputs.take(spec.labels.get(name, name), value)
    if spec.passed:
        arguments[OPTIONS] = {name: _option(name, given[name], inputs) for name in spec.passed}  # type: ignore[assignment]
    return arguments | spec.defaults if spec.defaults else arguments  # type: ignore[return-value]


def _option(name: str, value: object, inputs: Inputs) -> object:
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
    if unusable is not None:
        for name, output in outputs.items():
            blank = 0 if name == "flags" else np.nan if output.dtype == float else INVALID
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
        axes: Axes = (),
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
        data, inputs, axes = data_of(sat), Inputs(invalid), cast(Axes, ())
        if data.axes or not PLAIN.issuperset(map(type, given.values())):
            given, axes = align({"sat": sat, **given})
            data = data_of(given["sat"])
        return cls(plan, data, gather(plan, data, given, inputs), inputs, axes)

    def _diagnose(self, flags: np.ndarray) -> None:
        plan, inputs, arguments = self.plan, self.inputs, self.arguments
        entry, spec = plan.entry, plan.arguments
        nonzero = [name for name, value in arguments.items() if extremes(value) != (0, 0)]
        self.data.lend(entry.needs_for(nonzero), inputs, entry.name)
        if "j_l" in arguments:
            j_l = arguments["j_l"]
            inputs.refuse(
                j_l + arguments["j_v"] == 0, "j_l", j_l, "j_v is 0 as well, so nothing flows"
            )
        for name, allowed in spec.checked.items():
            inputs.check(spec.labels.get(name, name), allowed)
        for bit, rule in enumerate(plan.rules, 1):
            broken, known = flags >> bit & 1 == 1, inputs.unusable()
            name, text = rule.name, rule.text
            if rule is NO_VALUE:
                causes = entry.why_no_value("dT" in arguments)
                name = "dT" if entry.job == "boiling" and "dT" in arguments else "x"
                text = ". ".join([f"{entry.name} has no value here", *causes])
            inputs.refuse(broken if known is None else broken & ~known, name, arguments[name], text)

    @cached_property
    def breaches(self) -> list[Breach]:
        """The limits that usable points pass."""
        causes = self.plan.limits.causes.items()
        raised = [(flag, cause) for flag, cause in causes if self.raised & flag]
        found = [Breach(cause, self.outputs["flags"] & flag != 0) for flag, cause in raised]
        return [breach for breach in found if np.any(breach.mask)]

    def outside(self) -> np.ndarray:
        return np.asarray(self.outputs["flags"] > self.plan.suspect)

    def range_warning(self) -> str:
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
        )

    def warn(self) -> "Evaluation":
        if self.raised or self.inputs.doubts:
            warn(*self.inputs.doubts, self.range_warning())
        return self

    def further(self, step: Step, needs: tuple[str, ...], user: str, **more: Real) -> Arrays:
        """The outputs of another step at the same points."""
        inputs = Inputs("nan" if self.inputs.lenient else "raise")
        inputs.join("the points", self.inputs.shape)
        if self.unusable is not None:
            inputs.missing["the point"] = self.unusable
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
    points: str = "points",
) -> str:
    """About the points that are `outside`, with the models that cover them all."""
    where, causes = "", [breach.cause for breach in breaches]
    arguments = {**arguments, "h": value}
    if outside.ndim:
        where = f" at {np.count_nonzero(outside)} of {outside.size} {points}"
        causes = [f"{cause} ({np.count_nonzero(mask)} of them)" for cause, mask in breaches]
        chosen = np.nonzero(outside)

        def pick(v: Real) -> Real:
            return np.broadcast_to(v, outside.shape)[chosen] if np.ndim(v) else v

        data, arguments = data.moved(pick), {name: pick(v) for name, v in arguments.items()}
    uncovered = plan.limits.rivals.over(data, arguments, (int(np.count_nonzero(outside)),))[1]
    return plan.limits.warning(where, causes, uncovered)
