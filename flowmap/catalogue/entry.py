"""The form of a catalogue entry."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from math import inf
from typing import Any

from flowmap._shared.quantities import quantity
from flowmap_kernels import state
from flowmap_kernels.engine.program import Kernel
from flowmap_kernels.state import State

SMOOTH, TAPE, MICRO_FIN, CORRUGATED = "smooth", "twisted-tape", "micro-fin", "corrugated"

# How far a model's equations are checked.
PAPER = "read from the paper"
CONFIRMED = "two or more restatements agree"
ONE_SOURCE = "one restatement only"

Measure = Callable[[State, Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Limit:
    """One edge, or two, of a model's range: on the argument `name`, or on what `measure` gives."""

    name: str
    low: float = -inf
    high: float = inf
    measure: Measure | None = None
    published: bool = True

    def value(self, s: State, arguments: Mapping[str, Any]) -> Any:
        return arguments[self.name] if self.measure is None else self.measure(s, arguments)

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """A hair wider, so that a value on the edge is inside after a change of unit."""
        return self.low - 1e-9 * abs(self.low), self.high + 1e-9 * abs(self.high)

    def edge(self, value: float) -> str:
        if self.name == "D":
            return f"{value * 1e3:g} mm"
        return quantity(self.name).show(value)

    def __str__(self) -> str:
        if self.high == inf:
            return f"{self.name} from {self.edge(self.low)}"
        start = "up to " if self.low == -inf else f"{self.edge(self.low).split()[0]}–"
        return f"{self.name} {start}{self.edge(self.high)}"


def reduced_pressure(low: float, high: float = inf) -> Limit:
    return Limit("p/p_crit", low, high, lambda s, _: state.p_reduced(s))


def boiling_number(low: float, high: float) -> Limit:
    return Limit("Bo", low, high, lambda s, a: state.Bo(s, a["G"], a["q"]))


@dataclass(frozen=True)
class Option:
    """A model's keyword. A kernel gets a choice as its place in `choices`, the first as None."""

    name: str
    meaning: str
    default: float | None = None
    required: bool = False
    by_fluid: Mapping[str, float] = field(default_factory=dict)
    for_hydrocarbons: float | None = None
    choices: tuple[str, ...] = ()
    needs: str = ""  # an input without which only the first choice will do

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
class Model:
    """A model's entry. Its attributes without an underscore are public."""

    name: str
    job: str
    summary: str
    reference: str
    checked: str
    _kernel: Kernel
    _needs: str  # the properties that it always needs
    _needs_with: Mapping[str, str] = field(default_factory=dict)  # and with a nonzero argument
    _limits: tuple[Limit, ...] = ()
    _range_confirmed: bool = True
    _fluids: tuple[str, ...] = ()  # if it holds for these alone
    _options: tuple[Option, ...] = ()
    _fits: tuple[str, ...] = (SMOOTH,)  # kinds of tube or, for a map, modes
    _default_for: tuple[str, ...] = ()
    _default_for_fluid: bool = False
    _details: Kernel | None = None  # further values, computed on first use
    _has_map: bool = False
    _needs_drive: bool = True  # whether h depends on q or dT
    _two_phase_only: bool = False  # whether x = 0 and x = 1 are invalid
    _mean_over: tuple[float, float] | None = None
    _axes: str = "quality"
    _undefined: str = ""  # where it has no value

    @cached_property
    def properties(self) -> tuple[str, ...]:
        return tuple(self._needs.split())

    @property
    def tubes(self) -> tuple[str, ...]:
        return (SMOOTH,) if self.job == "map" else self._fits

    @cached_property
    def range_known(self) -> bool:
        return bool(self._fluids) or any(limit.published for limit in self._limits)

    @property
    def range(self) -> str:
        """The range of the data behind the model, in words."""
        parts = [" and ".join(self._fluids), *(str(m) for m in self._limits if m.published)]
        text = ", ".join(filter(None, parts)) or "unknown"
        return text if self._range_confirmed else f"{text} (unconfirmed)"

    def _takes(self, argument: str) -> bool:
        return argument in self._kernel.arguments

    def _why_no_value(self, from_dT: bool) -> list[str]:
        causes = [f"It is undefined {self._undefined}"] if self._undefined else []
        if self.job == "boiling" and from_dT:
            causes.append("No heat flux below 5 MW/m² gives this dT")
        return causes

    def __repr__(self) -> str:
        return f"<{self.job} model {self.name}: {self.summary}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return import_module(__package__).entry, (self.job, self.name)
