"""How the keywords of a call become the numbers that its kernel takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from flowmap._shared.errors import InputError, did_you_mean, listed, one_of
from flowmap._shared.flow_rates import mass_flow
from flowmap._shared.numbers import exactly_one, frozen
from flowmap._shared.quantities import PER_POINT, Quantity, quantity
from flowmap._shared.rectangle import Rectangle, diameter_and_aspect
from flowmap._shared.types import Real, Values
from flowmap.catalogue import JOBS
from flowmap.catalogue.entry import Entry, Option, Rule
from flowmap.catalogue.own import PARTS, OwnEntry
from flowmap.predict import time_fraction
from flowmap.predict.enhancements import Enhancement, Oil, Record, as_arguments
from flowmap.properties import binary
from flowmap.properties.state_data import PROPERTIES, Kind, StateData

Given = Mapping[str, Any]
NUMBER, ARRAY, TEXT, FUNCTION = "number", "array", "text", "function"
OPTIONS = "options"  # the argument that holds those of a user's function, as they were given
Category = str | type  # one of those, or the class of one of our own objects


def category(value: object) -> Category:
    if isinstance(value, Record | Rectangle | time_fraction.TimeFractionMap):
        return type(value)
    if isinstance(value, float | int | np.floating | np.integer) and type(value) is not bool:
        return NUMBER
    return TEXT if isinstance(value, str) else FUNCTION if callable(value) else ARRAY


class Reader(NamedTuple):
    """Gives the arguments `names` from a call's keywords and its state."""

    names: tuple[str, ...]
    read: Callable[[Given, StateData], tuple[Real, ...]]


@dataclass
class Arguments:
    """For one form of call: the keywords that are numbers as they stand, the readers of the others,
    and the defaults. `checked` has the values that each may take, and `labels` the caller's name
    for it, where that differs."""

    entry: Entry
    kind: Kind
    plain: list[str] = field(default_factory=list)
    readers: list[Reader] = field(default_factory=list)
    defaults: dict[str, float] = field(default_factory=dict)
    checked: dict[str, Quantity] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.plain, *(n for reader in self.readers for n in reader.names), *self.defaults)

    def take(self, given: Mapping[str, Category], glide_correction: bool) -> None:
        rest = dict(given)
        self._flow(rest)
        self._drive(rest)
        self._records(rest)
        self._time_fraction(rest)
        self._options(rest)
        self._own()
        if glide_correction and self.kind.has_glide:
            self._glide()
        if self.entry.fluids and self.kind.name not in (None, *self.entry.fluids):
            self.defaults["other_fluid"] = 1.0

    def _add(self, name: str, **bounds: Any) -> None:
        self.plain.append(name)
        self.checked[name] = replace(quantity(name), **bounds)

    def _flow(self, rest: dict[str, Category]) -> None:
        entry, quality = self.entry, {"ends": "()"} if self.entry.two_phase_only else {}
        if entry.job == "map":
            flow = [name for name in ("G", "x", "j_l", "j_v") if name in rest]
            if flow not in (["G", "x"], ["j_l", "j_v"]):
                raise InputError(f"Give G and x, or j_l and j_v; got {listed(flow or ['none'])}.")
        if rest.get("D") is Rectangle:
            del rest["D"]
            self.readers.append(
                Reader(("D", "aspect"), lambda given, _: diameter_and_aspect(given["D"]))
            )
            self.checked |= {"D": quantity("D"), "aspect": quantity("aspect")}
        for name in PER_POINT:
            if name not in ("q", "dT") and entry.accepts(name) and name in rest:
                del rest[name]
                self._add(name, **(quality if name == "x" else {}))
        if entry.job == "map" and "j_l" in rest:
            for name in ("j_l", "j_v"):
                del rest[name]
                self._add(name, **quality)
            self.readers.append(Reader(("G", "x"), _from_velocities))
            self.checked |= {"G": quantity("G"), "x": replace(quantity("x"), **quality)}  # type: ignore[arg-type]
        for name in entry.inputs:
            if name not in (*self.names, "q", "dT") and entry.requires(name):
                raise InputError(f"{name} = None: {entry.name} needs {name}, {PER_POINT[name]}.")

    def _drive(self, rest: dict[str, Category]) -> None:
        entry = self.entry
        if not entry.gives_h:
            if entry.needs_q and "q" not in rest:
                raise InputError(f"{entry.name} needs q, {PER_POINT['q']}.")
            if entry.accepts("q") and "q" in rest:
                del rest["q"]
                self._add("q", ends="[)")  # 0 means adiabatic flow
            elif entry.takes("q"):
                self.defaults["q"] = 0.0
        elif "dT" in rest or "q" in rest:
            self._add(exactly_one(dT=rest.pop("dT", None), q=rest.pop("q", None))[0])
        elif entry.needs_drive and not rest.keys() - entry.keywords:
            raise InputError(f"{entry.name} needs dT, {PER_POINT['dT']}, or q, {PER_POINT['q']}.")

    def _records(self, rest: dict[str, Category]) -> None:
        if "oil" in rest and not self.entry.takes("oil_fraction"):
            raise InputError("oil: there is no model of oil in condensation; it is for boiling.")
        for keyword, base in (("enhancement", Enhancement), ("oil", Oil)):
            kind = rest.get(keyword)
            if isinstance(kind, type) and issubclass(kind, base):
                self._record(keyword, kind)
                self.checked |= {name: quantity(name) for name in self.readers[-1].names}
                del rest[keyword]
        if "oil" in rest:
            raise InputError("oil: must be fm.Oil(fraction=, viscosity=).")

    def _record(self, keyword: str, kind: type[Record]) -> None:
        names, read, rules = as_arguments(kind)
        self.readers.append(Reader(names, lambda given, _: read(given[keyword])))
        self.rules += rules

    def _time_fraction(self, rest: dict[str, Category]) -> None:
        if "time_fraction" not in rest or not self.entry.takes("tf"):
            return
        kind = rest.pop("time_fraction")
        if isinstance(kind, type) and issubclass(kind, time_fraction.TimeFractionEstimate):
            self._record("time_fraction", kind)
        elif kind == TEXT:
            self.readers.append(Reader(("tf_a", "tf_b"), time_fraction.by_name))
        else:
            measured = isinstance(kind, type) and issubclass(kind, time_fraction.TimeFractionMap)
            names = ("tf", "unmeasured") if measured else ("tf",)
            self.readers.append(Reader(names, time_fraction.at_points))
            self.checked["tf"], self.labels["tf"] = quantity("tf"), "time_fraction"

    def _options(self, rest: dict[str, Category]) -> None:
        options = {option.name: option for option in self.entry.options}
        for name in rest.keys() - options.keys():
            raise InputError(self._unknown(name))
        lacking = []
        for name, option in options.items():
            if self.entry.own and (name in rest or not option.required or name in self.entry.fixed):
                self.passed += [name] * (name in rest)
            elif name in rest and option.choices:
                self.readers.append(Reader((name,), partial(_choice, option)))
            elif name in rest:
                self._add(name)
                self.rules += option.rules
            elif (default := option.default_for(self.kind.name, self.kind.hydrocarbon)) is not None:
                self.defaults[name] = float(default)
            elif option.required:
                lacking.append(f"{name} ({option.meaning})")
        if lacking:
            fluid = self.kind.fluid or "this fluid"
            raise InputError(f"For {fluid}, {self.entry.name} needs the option {listed(lacking)}.")

    def _own(self) -> None:
        """What a calibration or a user's function adds."""
        entry = self.entry
        self.rules += entry.rules
        if not isinstance(entry, OwnEntry):
            self.defaults |= {
                n: entry.fixed[n] for n in ("factor_", "stretch_") if n in entry.fixed
            }
        elif lacking := sorted(PARTS.intersection(entry.asks).difference(self.names)):
            raise InputError(
                f"{entry.name} takes {listed(lacking)}, which an enhancement, the oil or a "
                "Rectangle has to give."
            )

    def _unknown(self, name: str) -> str:
        entry, own = self.entry, [option.name for option in self.entry.options]
        if not entry.own and (
            able := [other.name for other in JOBS[entry.job].values() if name in other.keywords]
        ):
            return f"{entry.name} cannot use {name}; {listed(able)} can."
        if name in PROPERTIES:
            return f"{name} is a property: give it to fm.saturation, not to the model."
        near = did_you_mean(name, [*entry.keywords, "model", "invalid"])
        has = f"Its options are {listed(own)}." if own else "It has no options."
        return f"{entry.name} has no argument {name}.{near} {has}"

    def _glide(self) -> None:
        if "zeotrope" in self.entry.needs_with:
            self.defaults["zeotrope"] = 1.0
        if self.entry.takes("Theta") and binary.is_binary(self.kind):
            self.readers.append(Reader(("y_gap", "Theta"), _compositions))


def _choice(option: Option, given: Given, _: StateData) -> tuple[float]:
    place = option.choices.index(one_of(option.name, given[option.name], option.choices))
    if place and option.needs and given.get(option.needs) is None:
        raise InputError(
            f"{option.name} = {given[option.name]!r} needs {option.needs} to be given."
        )
    return (float(place),)


def _compositions(given: Given, data: StateData) -> tuple[Real, Real]:
    y_gap, Theta = binary.local_composition(data, np.clip(given["x"], 0.01, 0.99))
    # The zeotrope factor does not tend to 1 as the glide vanishes, so it stops at 1 K.
    return y_gap, frozen(np.where(data.values["glide"] > 1, Theta, 0.0))


def _from_velocities(given: Given, data: StateData) -> tuple[Values, Values]:
    return mass_flow(data.state.rho_l, data.state.rho_v, given["j_l"], given["j_v"])
