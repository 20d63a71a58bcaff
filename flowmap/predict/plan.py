"""The plan of one form of call: its model, its arguments, its checks and its loop.

A form is all of a call but its numbers. The compiled loop tests every input, rule and limit beside
the model, so a call with nothing to report costs one look-up and one compiled call. Only a point
that raises a flag comes back to Python, to be put into words.

A point's flags are the bits of one whole number:

    bit 0           an input is impossible, doubtful or missing
    the next bits   one for each rule, such as that the fins fit into the tube
    the rest        one for each edge of the model's range
"""

from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter
from struct import Struct
from typing import NamedTuple

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, one_of
from flowmap.catalogue.enhancements import SMOOTH, tube_of
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.jobs import HeatEntry, MapEntry
from flowmap.catalogue.own import OwnEntry
from flowmap.predict.arguments import NUMBER, Arguments, Category, Given, category
from flowmap.predict.choice import Choice, ModelChoice, ModelSet, choose_models, models_to_classify
from flowmap.predict.own.runner import OwnRunner
from flowmap.predict.ranges import Limits
from flowmap.predict.runner import Runner
from flowmap.properties.state_data import Kind, StateData
from flowmap_kernels.engine.jit import asked_to_interpret
from flowmap_kernels.engine.payoff import kept_once_compiled
from flowmap_kernels.engine.point import Outputs
from flowmap_kernels.engine.program import Band, Program
from flowmap_kernels.engine.step import Step
from flowmap_kernels.given import scaled

_SCALED = Step(scaled)
_pack_one_number = Struct("d").pack
_MOST_FORMS = 4096  # that are remembered by their types


class Form(NamedTuple):
    """All of a call but its numbers."""

    job: str
    model: Entry | None  # None for the default
    mode: str | None  # for a map
    tube: str
    kind: Kind
    glide_correction: bool
    given: tuple[tuple[str, Category], ...]  # the keywords, in the order of their names
    interpreted: bool
    behind_wall: bool = False  # whether dT spans a tube's `R_wall` as well


def models_for_call(form: Form, map_model: ModelChoice = None) -> ModelSet:
    """The call's own model, and those that go with it."""
    given = dict(form.given)
    if form.job == "map":
        return models_to_classify(form.kind.name, form.mode, form.model, given)
    return choose_models(
        Choice(map_model=map_model).with_model(form.job, form.model),
        form.job,
        mode=form.job if form.job in catalogue.HEAT_MODES else None,
        fluid=form.kind.name,
        tube=form.tube,
        inclined="inclination_deg" in given,
    )


class Plan:
    """What is prepared once for a form of call."""

    def __init__(self, form: Form) -> None:
        self.form, self.models = form, models_for_call(form)
        self.entry = form.model or self.models.of(form.job)
        self.gives_regime = self.entry.gives_regime
        self.arguments = self._arguments()
        self.names = self.arguments.names  # those that the loop takes after the state
        self.step = self.entry.step_for(self.names)

        self.rules = [*self.arguments.rules, *self.entry.rules]
        first_limit = 1 + len(self.rules)
        self.suspect = (1 << first_limit) - 1  # the flags of a point that may have to be refused
        self.limits = Limits(
            self.entry, self.models.mode, form.tube, form.kind, self.names, first_limit
        )

        if isinstance(self.entry, OwnEntry):
            self.runner: Runner = OwnRunner(self.entry, self._program(), self.names)
        else:
            self.runner = Runner(self._program(), self.names)
        self._prepare_single_points()

    def _arguments(self) -> Arguments:
        """The call's own, and the marks that the shared limits test."""
        form, entry = self.form, self.entry
        arguments = Arguments(entry, form.kind)
        arguments.take(dict(form.given), form.glide_correction)
        # A calibrated map's own mode is that of its observations.
        if isinstance(entry, MapEntry) and entry.adiabatic:
            if self.models.mode not in ("adiabatic", entry.modes[0]):
                arguments.defaults["heated"] = 1.0
        if form.tube != SMOOTH and form.tube not in entry.tubes:
            arguments.defaults["enhanced"] = 1.0
        if form.behind_wall:
            arguments.defaults["R_wall"] = 0.0  # the tube puts in its own value
        return arguments

    def _program(self) -> Program:
        """The model, and then a test for each flag."""
        steps = [self.step]
        if "factor_" in self.names and not isinstance(self.entry, HeatEntry):
            steps.append(_SCALED)  # a model of h applies a calibration's factor itself
        steps += [rule.step for rule in self.rules]
        steps += self.limits.steps

        checked = self.arguments.checked.items()
        ordinary = [Band(name, *quantity.ordinary, strict=True) for name, quantity in checked]
        ordinary += [Band(name, strict=True) for name in self.entry.needs_for(self.names)]
        tests = [tuple(ordinary)]
        tests += [(Band(rule.step.name, high=0),) for rule in self.rules]
        tests += self.limits.tests

        kept = tuple(name for name in ("value", "regime") if name in self.step.outputs)
        return Program(tuple(steps), kept, tuple(tests))

    def _prepare_single_points(self) -> None:
        """What a call with plain numbers needs, to go straight to the compiled loop."""
        given, arguments = dict(self.form.given), self.arguments
        all_numbers = all(given[name] == NUMBER for name in arguments.plain)
        self.single = all_numbers and not self.entry.own
        self.pack = Struct(f"{len(self.names)}d").pack
        self.numbers: Callable[[Given], tuple[float, ...]] = itemgetter(*arguments.plain)
        # With a single name, itemgetter gives no tuple.
        self.derives = bool(arguments.readers or arguments.defaults) or len(arguments.plain) == 1

    def __reduce__(self) -> tuple[object, ...]:
        return plan_of, (self.form,)

    @kept_once_compiled
    def at_point(self) -> tuple[Callable[[bytearray], Outputs], bool]:
        return self.runner.bound()

    @kept_once_compiled
    def _rivals_at_point(self) -> tuple[Callable[[bytearray], Outputs], bool]:
        return self.limits.rivals.bound()

    def derived(self, data: StateData, given: Given) -> list[float] | None:
        """One point's arguments, if they are more than its `numbers`; None if one is an array."""
        arguments = self.arguments
        numbers = [given[name] for name in arguments.plain]
        for reader in arguments.readers:
            for number in reader.read(given, data):
                if not isinstance(number, float):
                    return None
                numbers.append(number)
        numbers += arguments.defaults.values()
        return numbers

    def warning_at(self, packed: bytearray, value: float, flags: int) -> str:
        """For a point that is out of range."""
        _, _, uncovered = self._rivals_at_point(packed + _pack_one_number(value))
        return self.limits.of_one_point(flags, uncovered)


@lru_cache(maxsize=1024)
def plan_of(form: Form) -> Plan:
    return Plan(form)


def form_of(
    job: str, kind: Kind, model: ModelChoice, given: Given, mode: str | None, correct: object
) -> Form:
    """`correct` is the call's `glide_correction`."""
    if not isinstance(correct, bool | np.bool_):
        raise InputError(f"glide_correction = {correct!r:.60}: must be True or False.")
    entry = None if model is None else catalogue.entry(job, model)
    if mode is not None:
        one_of("mode", mode, catalogue.MODES)
    tube = tube_of(given.get("enhancement"))
    present = sorted((name, category(v)) for name, v in given.items() if v is not None)
    return Form(job, entry, mode, tube, kind, bool(correct), tuple(present), asked_to_interpret())


_by_types: dict[tuple[object, ...], Plan] = {}


def plan_for(
    job: str,
    kind: Kind,
    model: ModelChoice,
    given: Given,
    mode: str | None = None,
    correct: object = True,
) -> Plan:
    """The plan for these keywords. The types of their values are enough to find it again."""
    key = (
        job,
        kind,
        model,
        mode,
        correct,
        asked_to_interpret(),
        *given,
        *map(type, given.values()),
    )
    try:
        return _by_types[key]
    except (KeyError, TypeError):  # a new form, or a setting so wrong that it has no hash
        pass
    plan = plan_of(form_of(job, kind, model, given, mode, correct))
    if plan.entry.own:  # it may be edited in place
        return plan
    if len(_by_types) > _MOST_FORMS:
        _by_types.clear()
    _by_types[key] = plan
    return plan
