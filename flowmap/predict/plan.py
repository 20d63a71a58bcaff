"""The plan of one form of call: its model, its arguments, its checks and its loop.

A form is all of a call but its numbers. The compiled loop tests every input, rule and limit beside
the model, so a call with nothing to report costs one look-up and one compiled call. Only a point
that raises a flag comes back to Python, to be put into words.
"""

from collections.abc import Callable, Container
from functools import cached_property, lru_cache
from operator import itemgetter
from struct import Struct
from typing import NamedTuple, TypeAlias

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, one_of
from flowmap._shared.types import ModelName, Real
from flowmap.catalogue.entry import NO_VALUE, SMOOTH, Entry
from flowmap.catalogue.own import OwnEntry
from flowmap.predict.arguments import NUMBER, Arguments, Category, Given, category
from flowmap.predict.enhancements import tube_of
from flowmap.predict.own_runner import OwnRunner
from flowmap.predict.ranges import Limits
from flowmap.predict.runner import Runner
from flowmap.properties.state_data import Kind, StateData
from flowmap_kernels.engine.jit import asked_to_interpret
from flowmap_kernels.engine.point import Outputs
from flowmap_kernels.engine.program import Band, Program
from flowmap_kernels.engine.step import Step
from flowmap_kernels.given import scaled

ModelChoice: TypeAlias = "ModelName | Entry"
_SCALED = Step(scaled)
_ONE = Struct("d").pack


class Form(NamedTuple):
    job: str
    model: Entry | None
    mode: str | None  # for a map
    tube: str
    kind: Kind
    glide_correction: bool
    given: tuple[tuple[str, Category], ...]
    interpreted: bool
    behind_wall: bool = False  # whether dT spans a tube's `R_wall` as well


class Plan:
    def __init__(self, form: Form) -> None:
        self.form, given = form, dict(form.given)
        if form.job == "map":
            self.entry, self.case = choose_map(form.kind, form.mode, form.model, given)
        else:
            self.case = form.tube
            self.entry = catalogue.choose(
                form.job, form.model, form.tube, form.kind.name, "inclination_deg" in given
            )
        entry = self.entry
        self.arguments = arguments = Arguments(entry, form.kind)
        arguments.take(given, form.glide_correction)
        if entry.adiabatic and self.case != "adiabatic":
            arguments.defaults["heated"] = 1.0
        if form.behind_wall:
            arguments.defaults["R_wall"] = 0.0
        self.names = arguments.names
        self.step = entry.step_for(self.names)

        # Bit 0 is for an input that is not ordinary. The rules come next, and then the limits.
        self.rules = [*arguments.rules, *[NO_VALUE] * entry.may_have_no_value]
        bands = [Band(name, *q.ordinary, strict=True) for name, q in arguments.checked.items()]
        bands += [Band(name, strict=True) for name in entry.needs_for(self.names)]
        tests = [tuple(bands), *((Band(rule.step.name, high=0),) for rule in self.rules)]
        self.suspect = (1 << len(tests)) - 1
        self.limits = Limits(entry, self.case, form.kind, self.names, first_bit=len(tests))
        scaling = [_SCALED] * ("factor_" in self.names and not entry.gives_h)
        steps = (self.step, *scaling, *(rule.step for rule in self.rules), *self.limits.steps)
        kept = tuple(name for name in ("value", "regime") if name in self.step.outputs)
        program = Program(steps, kept, (*tests, *self.limits.tests))
        self.runner = Runner(program, self.names)
        if isinstance(entry, OwnEntry):
            self.runner = OwnRunner(entry, program, self.names)

        self.single = not entry.own and all(given[name] == NUMBER for name in arguments.plain)
        self.pack = Struct(f"{len(self.names)}d").pack
        self.numbers: Callable[[Given], tuple[float, ...]] = itemgetter(*arguments.plain)
        self.derives = bool(arguments.readers or arguments.defaults) or len(arguments.plain) == 1

    def __reduce__(self) -> tuple[object, ...]:
        return plan_of, (self.form,)

    @cached_property
    def at_point(self) -> Callable[[bytearray], Outputs]:
        return self.runner.bound()

    @cached_property
    def _rivals_at_point(self) -> Callable[[bytearray], Outputs]:
        return self.limits.rivals.bound()

    def derived(self, data: StateData, given: Given) -> list[float] | None:
        """One point's arguments, if they are more than its `numbers`; None if one is an array."""
        spec = self.arguments
        numbers = [given[name] for name in spec.plain]
        for reader in spec.readers:
            for number in reader.read(given, data):
                if not isinstance(number, float):
                    return None
                numbers.append(number)
        numbers += spec.defaults.values()
        return numbers

    def warning_at(self, packed: bytearray, value: float, flags: int) -> str:
        """For a point that is out of range."""
        return self.limits.of_one_point(flags, self._rivals_at_point(packed + _ONE(value))[2])

    @cached_property
    def chart(self) -> Entry:
        """The map whose regime is reported for a model that has none."""
        job, fluid = self.entry.job, self.form.kind.name
        mode, fluid = (job, fluid) if job in catalogue.MODES else ("boiling", None)
        return catalogue.choose("map", None, mode, fluid, "inclination_deg" in self.names)

    def chart_arguments(self, x: Real, q: Real) -> dict[str, Real]:
        """What that map takes beside this call's own arguments. `q` is the point's heat flux."""
        own = {option.name: option.default for option in self.chart.options}
        found: dict[str, Real] = {name: v for name, v in own.items() if v is not None}
        return (
            found | ({"q": q} if self.chart.takes("q") else {}) | {"x": np.clip(x, 1e-9, 1 - 1e-9)}
        )


def choose_map(
    kind: Kind, mode: str | None, model: ModelChoice, given: Container[str]
) -> tuple[Entry, str]:
    """The map and the mode. A model that is named with no mode brings its own."""
    if mode is None:
        mode = "condensation" if model is None else catalogue.entry("map", model).fits[0]
    entry = catalogue.choose(
        "map", model, one_of("mode", mode, catalogue.MODES), kind.name, "inclination_deg" in given
    )
    has_q = "q" in given
    if not has_q and entry.takes("q") and mode == "boiling":
        raise InputError(f"The {entry.name} map needs q, the heat flux in W/m²; 0 is adiabatic.")
    if has_q and not (entry.takes("q") or (entry.adiabatic or entry.own) and mode == "boiling"):
        raise InputError(
            f"The {entry.name} map cannot use q. For an evaporator, pass mode='boiling'."
        )
    return entry, mode


@lru_cache(maxsize=1024)
def plan_of(form: Form) -> Plan:
    return Plan(form)


_by_types: dict[tuple[object, ...], Plan] = {}


def form_of(
    job: str, kind: Kind, model: ModelChoice, given: Given, mode: str | None, correct: object
) -> Form:
    if not isinstance(correct, bool | np.bool_):
        raise InputError(f"glide_correction = {correct!r:.60}: must be True or False.")
    entry = None if model is None else catalogue.entry(job, model)
    if mode is not None:
        one_of("mode", mode, catalogue.MODES)
    tube = SMOOTH if job in ("map", "void_fraction") else tube_of(given.get("enhancement"))
    present = sorted((name, category(v)) for name, v in given.items() if v is not None)
    return Form(job, entry, mode, tube, kind, bool(correct), tuple(present), asked_to_interpret())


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
    if len(_by_types) > 4096:
        _by_types.clear()
    _by_types[key] = plan
    return plan
