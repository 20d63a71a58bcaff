"""The form of a catalogue entry."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from math import inf
from typing import ClassVar

from flowmap._shared.errors import did_you_mean
from flowmap._shared.quantities import PER_POINT, REQUIRED, quantity
from flowmap_kernels import state
from flowmap_kernels.boiling.heat_flux import Q_MAX, from_dT
from flowmap_kernels.engine.jit import Function
from flowmap_kernels.engine.program import Band
from flowmap_kernels.engine.step import Step
from flowmap_kernels.measures import Re_vapour_only, has_no_value
from flowmap_kernels.state import State

SMOOTH, TAPE, MICRO_FIN, CORRUGATED = "smooth", "twisted-tape", "micro-fin", "corrugated"

# How far a model's equations are checked.
PAPER = "read from the paper"
CONFIRMED = "two or more restatements agree"
ONE_SOURCE = "one restatement only"
UNCONFIRMED = "unconfirmed: not compared with any text"

# What a kernel may take, beside the state, the per-point inputs and its entry's options.
SUPPLIED = frozenset(
    """twist_ratio thickness height count helix_deg apex_deg pressure_penalty depth oil_fraction
    oil_viscosity tf tf_a tf_b zeotrope y_gap Theta R_wall fixed_G aspect
    factor_ stretch_""".split()
)


@dataclass(frozen=True)
class Rule:
    """A point is refused where the kernel `broken` gives 1, and the argument `name` is blamed."""

    broken: Function
    name: str
    text: str

    @cached_property
    def step(self) -> Step:
        return Step(self.broken, name=f"breaks_{self.broken.__name__}")


NO_VALUE = Rule(has_no_value, "x", "the model has no value here")


@dataclass(frozen=True)
class Limit:
    """One edge, or two, of a model's range: on the argument `name`, or on what `measure` gives.

    `reason` words a breach, and the presence of the argument `unless` lifts the limit.
    """

    name: str
    low: float = -inf
    high: float = inf
    measure: Function | None = None
    published: bool = True
    reason: str = ""
    unless: str = ""

    @cached_property
    def step(self) -> Step | None:
        return Step(self.measure, name=self.measured) if self.measure else None

    @property
    def measured(self) -> str:
        return f"measure_{self.measure.__name__}" if self.measure else self.name

    def applies(self, known: Collection[str]) -> bool:
        takes = self.step.arguments if self.step else {self.name: True}
        return self.unless not in known and all(n in known for n, needed in takes.items() if needed)

    def edges(self) -> Iterator[tuple[str, Band]]:
        """Each way of passing the limit, in words and as a test."""
        low, high = self.bounds
        if self.reason:
            yield self.reason, Band(self.measured, low, high)
            return
        if low > -inf:
            yield f"{self.name} is below {self.edge(self.low)}", Band(self.measured, low=low)
        if high < inf:
            yield f"{self.name} is above {self.edge(self.high)}", Band(self.measured, high=high)

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """A hair wider, so that a value on the edge is inside after a change of unit."""
        return self.low - 1e-9 * abs(self.low), self.high + 1e-9 * abs(self.high)

    def edge(self, value: float) -> str:
        if self.name.split()[0] == "D":
            return f"{value * 1e3:g} mm"
        return quantity(self.name).show(value)

    def __str__(self) -> str:
        if self.high == inf:
            return f"{self.name} from {self.edge(self.low)}"
        start = "up to " if self.low == -inf else f"{self.edge(self.low).split()[0]}–"
        return f"{self.name} {start}{self.edge(self.high)}"


BLASIUS = Limit(
    "", high=1e6, measure=Re_vapour_only, published=False, unless="roughness",
    reason="G·D/μv is above 10⁶, where Blasius' friction factor is too low; give roughness=",
)  # fmt: skip


def no_dryout_zone(measure: Function) -> Limit:
    reason = "x is past x_di, where the map has no dryout zone and the value jumps to that of mist"
    return Limit("", high=0, measure=measure, published=False, reason=reason)


def reduced_pressure(low: float, high: float = inf) -> Limit:
    return Limit("p/p_crit", low, high, state.p_reduced)


def boiling_number(low: float, high: float) -> Limit:
    return Limit("Bo", low, high, state.Bo)


@dataclass(frozen=True)
class Option:
    """A model's keyword. A kernel gets a choice as its place in `choices`."""

    name: str
    meaning: str
    default: float | None = None
    required: bool = False
    by_fluid: Mapping[str, float] = field(default_factory=dict)
    for_hydrocarbons: float | None = None
    choices: tuple[str, ...] = ()
    needs: str = ""  # an input without which only the first choice will do
    rules: tuple[Rule, ...] = ()

    def default_for(self, fluid: str | None, hydrocarbon: bool) -> float | None:
        if self.for_hydrocarbons is not None and hydrocarbon:
            return self.for_hydrocarbons
        return self.by_fluid.get(fluid or "", self.default)

    def __str__(self) -> str:
        if self.choices:
            return (
                f"{self.meaning}: {self.choices[0]} (the default) or {', '.join(self.choices[1:])}"
            )
        default = "" if self.default is None else f"; {self.default:g} by default"
        other = (
            "" if self.for_hydrocarbons is None else f", {self.for_hydrocarbons:g} for hydrocarbons"
        )
        return (
            f"{self.meaning}{default}{other}{'; required' * (self.required and not self.by_fluid)}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Entry:
    """All that is known of a model. Users see it as a `Model`."""

    name: str
    job: str
    summary: str
    reference: str
    checked: str
    step: Step
    needs: str  # the properties that it always needs
    needs_with: Mapping[str, str] = field(default_factory=dict)  # and with a nonzero argument
    limits: tuple[Limit, ...] = ()
    range_confirmed: bool = True
    fluids: tuple[str, ...] = ()  # if it holds for these alone
    options: tuple[Option, ...] = ()
    fits: tuple[str, ...] = (SMOOTH,)  # kinds of tube or, for a map, modes
    default_for: tuple[str, ...] = ()
    default_for_fluid: bool = False
    details: Step | None = None  # further values, computed on first use
    own_map: str = ""  # the map whose regime its kernel gives
    first_branch: Function | None = None  # in boiling, the flux up to which q/h is known to rise
    past_dryout: Function | None = None  # a default boiling map's x − x_di
    needs_drive: bool = True  # whether h depends on q or dT
    any_inclination: bool = False  # if not, it is for horizontal tubes
    default_inclined: bool = False  # whether it is the default in a call that gives an inclination
    rectangles: bool = False  # whether it holds for rectangular channels
    adiabatic: bool = False  # a map that is out of range where heat flows
    needs_q: bool = False  # a friction model that takes the heat flux in either mode
    two_phase_only: bool = False  # whether x = 0 and x = 1 are invalid
    mean_over: tuple[float, float] | None = None
    axes: str = "quality"
    undefined: str = ""  # where it has no value
    fixed: Mapping[str, float] = field(default_factory=dict)  # a calibration's arguments
    source: object = None  # and that calibration

    own: ClassVar[bool] = False  # whether it is a user's function

    def __post_init__(self) -> None:
        if self.job == "map":
            object.__setattr__(self, "own_map", self.name)
        options = {option.name for option in self.options}
        known = {*State._fields, *PER_POINT, *SUPPLIED, *options}
        taken = {name for step in (self.step, self.details) if step for name in step.arguments}
        for name in taken - known:
            near = did_you_mean(name, known)
            raise TypeError(f"{self.name} takes {name}, which is no input and no option.{near}")
        for name in options - taken if self.source is None else ():
            raise TypeError(f"{self.name} has the option {name}, which its kernel does not take.")
        for name in set(self.needs_for(self.needs_with)) - set(State._fields):
            raise TypeError(f"{self.name} needs {name}, which is no property.")
        for limit in self.limits:
            if not limit.applies({*known, *self.step.outputs} - {limit.unless}):
                raise TypeError(f"{self.name}: nothing gives what its limit on {limit.name} takes.")

    @property
    def title(self) -> str:
        return f"The {self.name} map" if self.job == "map" else self.name

    @cached_property
    def gives_h(self) -> bool:
        return self.job in ("condensation", "boiling")

    @property
    def may_have_no_value(self) -> bool:
        return self.job not in ("map", "void_fraction")

    def step_for(self, names: Collection[str]) -> Step:
        """The step for a call with the arguments `names`."""
        return self._from_dT if self.job == "boiling" and "dT" in names else self.step

    @cached_property
    def _from_dT(self) -> Step:
        return from_dT(self.step.function, self.first_branch, self.step.wide)

    def takes(self, argument: str) -> bool:
        return argument in self.step.arguments

    def requires(self, argument: str) -> bool:
        return self.step.arguments[argument]

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Those on its value."""
        return ()

    def accepts(self, name: str) -> bool:
        """Whether a call may give the per-point input `name`, used or not."""
        return (
            self.takes(name)
            or name in (*REQUIRED, "inclination_deg")
            or (name == "dT" and self.gives_h)
            or (name == "q" and self.adiabatic)
        )

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The per-point inputs that its kernel takes."""
        return tuple(filter(self.takes, PER_POINT))

    @cached_property
    def outputs(self) -> tuple[str, ...]:
        """The further values that it gives."""
        outputs = self.details.outputs if self.details else {}
        return tuple(name for name, kind in outputs.items() if kind is float)

    @cached_property
    def keywords(self) -> frozenset[str]:
        """All that a call may give."""
        able = {
            "time_fraction": self.takes("tf"),
            "oil": self.takes("oil_fraction"),
            "enhancement": self.may_have_no_value,
            "glide_correction": self.gives_h,
        }
        names = [*filter(self.accepts, PER_POINT), *filter(able.get, able)]
        return frozenset([*names, *(option.name for option in self.options)])

    def needs_for(self, arguments: Collection[str]) -> tuple[str, ...]:
        """The properties that it needs where these `arguments` are given and nonzero."""
        more = [names for argument, names in self.needs_with.items() if argument in arguments]
        return tuple(dict.fromkeys(" ".join([self.needs, *more]).split()))

    @cached_property
    def range_known(self) -> bool:
        return bool(self.fluids) or any(limit.published for limit in self.limits)

    @property
    def range(self) -> str:
        """The range of the data behind the model, in words."""
        parts = [" and ".join(self.fluids), *(str(m) for m in self.limits if m.published)]
        text = ", ".join(filter(None, parts)) or "unknown"
        return text if self.range_confirmed else f"{text} (unconfirmed)"

    def why_no_value(self, from_dT: bool) -> list[str]:
        causes = [f"It is undefined {self.undefined}"] if self.undefined else []
        if self.job == "boiling" and from_dT:
            causes.append(f"No heat flux below {Q_MAX / 1e6:g} MW/m² gives this dT")
        return causes

    def __reduce__(self) -> tuple[object, ...]:
        return import_module("flowmap.catalogue").entry, (self.job, self.source or self.name)
