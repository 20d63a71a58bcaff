"""The `Saturation`."""

from functools import cached_property
from math import nan
from typing import Any

import numpy as np

from flowmap._shared.display import as_text
from flowmap._shared.errors import InputError, did_you_mean, listed, warn
from flowmap._shared.numbers import Inputs, Numbers, frozen
from flowmap._shared.quantities import quantity
from flowmap.properties.aliases import HYDROCARBONS, our_name
from flowmap.properties.names import Fluid
from flowmap.properties.table import Table, table_of
from flowmap_kernels.state import State

PROPERTIES = (*State._fields, "glide")
_COMMON_NAMES = {"R717": "ammonia", "R718": "water", "R744": "CO₂", "R290": "propane"}


class _Property:
    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, sat: "Saturation | None", owner: type) -> Numbers:
        if sat is None:
            return self
        value = sat._values.get(self.name, nan)
        return np.broadcast_to(value, sat._shape) if sat._shape else value


class Saturation:
    """The saturated liquid and vapour of a fluid, in SI. `saturation` makes one from a name.

    For your own properties, give by keyword those that your model needs, as numbers or arrays:
    `T p p_crit M rho_l rho_v mu_l mu_v k_l k_v cp_l cp_v sigma h_lv glide`. Each is an attribute,
    and NaN if it was not given; `glide` is 0 unless given. `fluid` is a name for titles, and for
    the models that depend on the fluid. For a blend, `T` is the mean of `T_bubble` and `T_dew`.
    """

    T, p, p_crit, M = _Property(), _Property(), _Property(), _Property()
    rho_l, rho_v, mu_l, mu_v = _Property(), _Property(), _Property(), _Property()
    k_l, k_v, cp_l, cp_v = _Property(), _Property(), _Property(), _Property()
    sigma, h_lv, glide = _Property(), _Property(), _Property()

    fluid: str | None
    _values: dict[str, Numbers]
    _inputs: Inputs  # what the user gave
    _shape: tuple[int, ...]
    _origin: Fluid | None  # whose table the other values come from

    def __init__(self, *, fluid: str | None = None, **properties: Numbers) -> None:
        inputs = Inputs()
        add_properties(inputs, properties)
        self._fill(None if fluid is None else str(fluid), {"glide": 0.0, **inputs.values}, inputs)

    def _fill(
        self, fluid: str | None, values: dict[str, Any], inputs: Inputs, origin: Fluid | None = None
    ) -> "Saturation":
        for small, large in (("rho_v", "rho_l"), ("p", "p_crit")):
            overridden = (
                origin is None or large in inputs.values or small == "rho_v" in inputs.values
            )
            if overridden and small in values and large in values:
                inputs.refuse(
                    values[small] >= values[large], small, values[small], f"is not below {large}"
                )
        vars(self).update(
            fluid=fluid, _values=values, _inputs=inputs, _shape=inputs.shape, _origin=origin
        )
        warn(*inputs.doubts)
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A Saturation is immutable; pass {name}= when you make it.")

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_shortcuts"}

    @property
    def T_bubble(self) -> Numbers:
        return self.T - self.glide / 2

    @property
    def T_dew(self) -> Numbers:
        return self.T + self.glide / 2

    def T_at(self, x: Numbers) -> Numbers:
        """The local temperature at the quality `x`: `T_bubble + x·glide`."""
        inputs = Inputs()
        self._lend(("T", "glide"), inputs, "T_at")
        return frozen(self.T_bubble + inputs.add("x", x) * self.glide)

    @property
    def sources(self) -> dict[str, str]:
        """Where each value comes from: CoolProp, thermo, a mixing rule or the user."""
        found = dict.fromkeys(PROPERTIES, "missing") | {"glide": "assumed zero"}
        given = set(self._inputs.values)
        if self._origin is not None:
            T = np.ravel(self._values["T"])
            span = (np.fmin.reduce(T, initial=np.inf), np.fmax.reduce(T, initial=-np.inf))
            found = {name: self._table.source(name, *span) or "missing" for name in PROPERTIES}
            found |= {name: "missing" for name, gap in self._gaps.items() if np.all(gap)}
            given -= {"T", "p"}
        return found | dict.fromkeys(given & set(PROPERTIES), "user")

    def __repr__(self) -> str:
        lines, sources = [f"Saturation of {self.fluid or 'an unnamed fluid'}"], self.sources
        for name, value in self._values.items():
            text = f"{as_text(value):>12} {quantity(name).unit:<7}"
            lines.append(f"  {name:<7}{text} {sources[name]}")
        return "\n".join(lines)

    @property
    def _table(self) -> Table:
        assert self._origin is not None
        return table_of(self._origin)

    @cached_property
    def _shortcuts(self) -> dict[Any, Any]:
        """What `predict` has prepared for quick single points at this state."""
        return {}

    @cached_property
    def _name(self) -> str | None:
        """The fluid under the name that the catalogue uses."""
        return self.fluid if self.fluid is None or self._origin else our_name(self.fluid)

    @property
    def _is_hydrocarbon(self) -> bool:
        names = self._table.facts["components"] if self._origin else [self._name]
        return HYDROCARBONS.issuperset(names)

    @property
    def _title(self) -> str:
        """The fluid and its temperature, for a single state."""
        name = self.fluid or "Your fluid"
        name += f" ({_COMMON_NAMES[name]})" if name in _COMMON_NAMES else ""
        return f"{name} at {round(self.T - 273.15, 1) + 0:g} °C" if "T" in self._values else name

    @cached_property
    def _gaps(self) -> dict[str, Any]:
        """For each property that no source has at some of these states, the mask of them."""
        if self._origin is None:
            return {}
        names = self._table.incomplete.intersection(PROPERTIES).difference(self._inputs.values)
        known = ~np.isnan(self._values["T"]) if names else None
        masks = {name: np.isnan(self._values[name]) & known for name in names}
        return {name: mask for name, mask in masks.items() if mask.any()}

    def _lend(self, names: tuple[str, ...], inputs: Inputs, user: str) -> dict[str, Numbers]:
        """The properties `names`. Their shape and their bad points are passed on to `inputs`."""
        inputs.join("the Saturation", self._shape, self._inputs.index)
        absent = [name for name in names if name not in self._values or name in self._gaps]
        if absent:
            pairs = ", ".join(f"{name}=<{quantity(name).unit}>" for name in absent)
            where = "fm.saturation" if self._origin else "fm.Saturation"
            lack = f"no source has for {self.fluid} here" if self._origin else "was not given"
            rule = f"{user} needs {listed(absent)}, which {lack}. Pass {pairs} to {where}"
            if self._origin is None or not (self._shape or inputs.lenient):
                raise InputError(f"{rule}.")
            for name in absent:
                inputs.refuse(self._gaps[name], "T", self._values["T"], rule)
        inputs.faults += self._inputs.faults
        for name, mask in self._inputs.missing.items():
            if name in names or name in ("T", "p", "T_bubble", "T_dew") and self._origin:
                inputs.missing[name] = mask
        return {name: self._values[name] for name in names}


def add_properties(inputs: Inputs, properties: dict[str, Numbers]) -> None:
    for name, value in properties.items():
        if name not in PROPERTIES:
            raise InputError(
                f"{name} is not a property.{did_you_mean(name, PROPERTIES)} "
                f"The properties are {', '.join(PROPERTIES)}."
            )
        if value is not None:
            inputs.add(name, value)


def require_saturation(sat: Any, single: str = "") -> Saturation:
    """`sat` itself. `single` names a caller that cannot take an array of states."""
    if not isinstance(sat, Saturation):
        name = sat if isinstance(sat, str) else "R134a"
        raise InputError(
            f"sat = {sat!r:.60}: must be a Saturation, such as fm.saturation({name!r}, T=313.15)."
        )
    if single and sat._shape:
        raise InputError(f"sat has the shape {sat._shape}: {single} takes a single state.")
    return sat
