"""A user's function as an entry of the catalogue."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from math import inf
from typing import Any, TypeVar

from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap._shared.numbers import single
from flowmap._shared.quantities import PER_POINT
from flowmap.catalogue.entry import (
    CORRUGATED,
    MICRO_FIN,
    SMOOTH,
    TAPE,
    Entry,
    Limit,
    Option,
    Rule,
)
from flowmap_kernels import given, state
from flowmap_kernels.engine.step import Step
from flowmap_kernels.state import State

F = TypeVar("F", bound=Callable[..., Any])

# What an enhancement, the oil or a rectangle gives to a function that asks for it.
PARTS = frozenset(
    """twist_ratio thickness height count helix_deg apex_deg pressure_penalty depth oil_fraction
    oil_viscosity aspect""".split()
)
GLOSSARY = ("sat", *PER_POINT, "j_l", "j_v", *State._fields, *sorted(PARTS), "roughness")
_MEASURES: dict[str, Any] = {"p_reduced": ("p/p_crit", state.p_reduced), "Bo": ("Bo", state.Bo)}
_STEPS = {
    "map": Step(given.given_regime),
    "condensation": Step(given.given_heat),
    "boiling": Step(given.given_heat),
    "pressure_gradient": Step(given.given_value),
    "void_fraction": Step(given.given_value),
}


@dataclass(frozen=True, eq=False, repr=False)
class OwnEntry(Entry):
    """`asks` has the function's arguments from the glossary, and whether each is required."""

    function: Callable[..., Any] = print
    asks: Mapping[str, bool] = field(default_factory=dict)

    own = True

    def __post_init__(self) -> None:
        if self.job == "map":
            object.__setattr__(self, "own_map", self.name)

    def takes(self, argument: str) -> bool:
        if argument == "oil_fraction" and self.job in ("boiling", "pressure_gradient"):
            return True  # the oil is in the liquid's viscosity
        flow = argument in ("G", "x") and (self.job == "map" or self.asks.keys() & {"j_l", "j_v"})
        return argument in self.asks or bool(flow)

    def requires(self, argument: str) -> bool:
        return self.asks.get(argument, True)

    def accepts(self, name: str) -> bool:
        return super().accepts(name) or (name == "q" and self.job != "void_fraction")

    def step_for(self, names: object) -> Step:
        return self.step

    def why_no_value(self, from_dT: bool) -> list[str]:
        solved = ", or no q and dT agree with it" * (self.gives_h and self.needs_drive)
        lacking = ["A property that the Saturation lacks is NaN"] * ("sat" in self.asks)
        return [f"It gave a negative number, zero, infinity or NaN{solved}", *lacking]

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        text = f"{self.name} gives no void fraction from 0 to 1 here"
        return (Rule(given.is_no_fraction, "x", text),) * (self.job == "void_fraction")

    def __reduce__(self) -> tuple[object, ...]:
        return entry_of, (self.job, self.source or self.function)


def user_model(
    function: F | None = None,
    *,
    ranges: Mapping[str, tuple[float | None, float | None]] | None = None,
    reference: str = "",
) -> Any:
    """A decorator that gives your own model a range and a reference. A function works without it.

    Parameters:
        function: a function of `sat`, `D`, `G`, `x` and so on, as docs/own-models.md describes.
        ranges: `(low, high)` in SI, for any per-point input, property, `p_reduced` or `Bo`. An end
            that is None is open.
        reference: the text that `cite` gives for it.

    Returns:
        The function itself.

    Example:
        >>> @fm.user_model(ranges={"G": (100, 500)}, reference="Our rig, 2026")
        ... def mine(G, x):
        ...     return 20 * G * x
        >>> fm.condensation(fm.saturation("R22", T=313.15), D=0.01, G=300, x=0.5, model=mine).h
        3000.0
    """
    if not isinstance(ranges, Mapping | None):
        raise InputError(f"ranges = {ranges!r:.60}: must be a dict, such as {{'G': (100, 500)}}.")
    limits = tuple(limit_on(name, ends) for name, ends in (ranges or {}).items())

    def marked(function: F) -> F:
        vars(function)["_flowmap"] = (limits, str(reference))
        return function

    return marked if function is None else marked(function)


def limit_on(name: str, ends: Any) -> Limit:
    known = [*PER_POINT, *State._fields, *_MEASURES]
    if name not in known:
        raise InputError(
            f"ranges: there is no {name}.{did_you_mean(name, known)} There is {listed(known)}."
        )
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f"ranges: {name} = {ends!r:.60}: must be a pair, (low, high).")
    low, high = (
        side if end in (None, side) else single(name, end, low=-inf, high=inf)
        for end, side in zip(ends, (-inf, inf), strict=True)
    )
    if low > high:
        raise InputError(f"ranges: {name} = {ends!r:.60}: the low end must come first.")
    label, measure = _MEASURES.get(name, (name, None))
    return Limit(label, low, high, measure)


def name_of(function: Any) -> str:
    inner = function.func if isinstance(function, partial) else function
    return str(getattr(function, "__name__", getattr(inner, "__name__", type(inner).__name__)))


# By the function's identity, with what an edit in place would change.
_entries: dict[tuple[str, int], tuple[object, OwnEntry]] = {}


def entry_of(job: str, function: Any) -> Entry:
    """`function` may also be a calibration, which has its own entry."""
    if isinstance(fitted := getattr(function, "_entry", None), Entry):
        if fitted.job != job:
            raise InputError(
                f"model = {fitted.name}: it is a {fitted.job} model, not one of {job}."
            )
        return fitted
    key = (job, id(function))
    version = (getattr(function, "__code__", None), getattr(function, "_flowmap", None))
    if key not in _entries or _entries[key][0] != version:
        if len(_entries) > 256:
            _entries.clear()
        _entries[key] = (version, _made(job, function))
    return _entries[key][1]


def _made(job: str, function: Callable[..., Any]) -> OwnEntry:
    name, asks, options = name_of(function), {}, []
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        raise InputError(f"model = {name}: its arguments have no names.") from None
    heat = job in ("condensation", "boiling")
    known = [n for n in GLOSSARY if (heat or n != "dT") and (job != "void_fraction" or n != "q")]
    for parameter in parameters:
        word, required = parameter.name, parameter.default is parameter.empty
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.kind is parameter.POSITIONAL_ONLY:
            raise InputError(f"{name} must take {word} by its name, and not by its place alone.")
        if word == "roughness" or not (required or word in known and word in ("sat", *PER_POINT)):
            options.append(Option(word, "its own", required=required))
        elif word in known:
            asks[word] = required
        else:
            raise InputError(
                f"{name} takes {word}, which is no input of a {job} model."
                f"{did_you_mean(word, known)} The inputs are {listed(known)}. An option needs a "
                "default value."
            )
    limits, reference = getattr(function, "_flowmap", ((), ""))
    modes = ("condensation", "boiling", "adiabatic")
    if job == "map" and asks.get("q"):
        modes = ("boiling",)  # type: ignore[assignment]
    return OwnEntry(
        name, job, "your own function", reference, "not by flowmap", _STEPS[job],
        " ".join(n for n in asks if n in State._fields), limits=limits, options=tuple(options),
        fits=modes if job == "map" else (SMOOTH, TAPE, MICRO_FIN, CORRUGATED),
        needs_drive=bool(asks.keys() & {"q", "dT"}), any_inclination="inclination_deg" in asks,
        rectangles=True, needs_q=job == "pressure_gradient" and asks.get("q", False),
        function=function, asks=asks,
    )  # fmt: skip


def cited_entry(model: Any) -> Entry:
    """For its reference alone, which does not depend on the job."""
    return getattr(model, "_entry", None) or entry_of("condensation", model)
