"""Check a rig's readings, reduce them, and carry their uncertainties through."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import pi
from typing import Any

import numpy as np
import pandas as pd

from flowmap._shared.display import describe
from flowmap._shared.errors import InputError, did_you_mean, listed, one_of, warn
from flowmap._shared.numbers import Inputs, Numbers, checked, frozen
from flowmap._shared.quantities import quantity
from flowmap._shared.units import conversion, split_number
from flowmap.lab.rig import equations
from flowmap.lab.rig.equations import Readings, Rig
from flowmap.properties.names import FluidName, find

BALANCE = 0.01

# Each reading, and its entry in the glossary.
READINGS = {
    **{name: name for name in ("D", "D_outer", "L", "k_wall", "h_outer", "m_dot", "p", "x_in")},
    **dict.fromkeys(("T_in", "T_out", "T_pre", "T_post", "T_wall", "T_fluid", "T_secondary"), "T"),
    **dict.fromkeys(("T_secondary_in", "T_secondary_out"), "T"),
    **dict.fromkeys(("p_out", "p_pre", "p_post"), "p"),
    "Q": "Q",
    "Q_pre": "Q_pre",
    "Q_post": "Q_pre",
    "m_dot_secondary": "m_dot",
    "cp_secondary": "cp_l",
    "fin_efficiency": "efficiency",
    "area_outer": "L",
}
_ALWAYS = ("D", "D_outer", "k_wall")
_QUALITY = ("m_dot", "p", "p_out", "x_in", "T_pre", "p_pre", "Q_pre")
_SECTION = ("Q", "T_in", "T_out", "T_post", "p_post", "Q_post", *equations.SECONDARY, *_QUALITY)
_OUTER = ("fin_efficiency", "area_outer")


@dataclass(frozen=True)
class Method:
    equations: Callable[[Rig, Readings], dict[str, Any]]
    required: tuple[str, ...]
    optional: tuple[str, ...]


WALL = Method(equations.by_wall, (*_ALWAYS, "L", "T_wall"), _SECTION)
OVERALL = Method(equations.by_conductance, (*_ALWAYS, "L", "h_outer"), (*_SECTION, *_OUTER))
PROFILE = Method(
    equations.by_profile,
    (*_ALWAYS, "h_outer", "T_secondary"),
    ("T_fluid", *equations.SECONDARY[:2], *_QUALITY, *_OUTER),
)


@dataclass(frozen=True, repr=False, eq=False)
class Reduction:
    """Reduced runs, in SI; for a profile, with one more axis for its segments.

    `u_h` is the uncertainty of `h`, at the confidence of the readings' own, and `shares` each
    reading's share of its square. `x`, `p` and `G` are NaN unless the readings give them.
    `accepted` is false where `energy_balance` is beyond 1% or the run is invalid; `note` says why.
    """

    h: Numbers
    u_h: Numbers
    shares: dict[str, Numbers]
    q: Numbers
    dT: Numbers
    x: Numbers
    p: Numbers
    G: Numbers
    energy_balance: Numbers
    accepted: Any
    note: Any
    _inputs: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        names = ("p", "G", "x", "q", "dT", "h", "u_h", "energy_balance", "accepted", "note")
        shares = {f"share_{name}": share for name, share in self.shares.items()}
        return {name: getattr(self, name) for name in names} | shares

    def to_frame(self) -> pd.DataFrame:
        """One row for each run or segment, which `assess` takes as it is."""
        columns, shape = self._inputs | self.to_dict(), np.shape(self.h)
        return pd.DataFrame({k: np.broadcast_to(v, shape).ravel() for k, v in columns.items()})

    def __repr__(self) -> str:
        return describe("Reduction", self.to_dict())


def reduce_wall(
    fluid: FluidName | None = None,
    *,
    mode: str,
    z: Numbers = None,
    uncertainty: Mapping[str, Any] | None = None,
    invalid: str = "raise",
    **readings: Numbers,
) -> Reduction:
    """h from thermocouples on the tube's outer wall. The readings are listed in docs/rigs.md.

    With the stations' places `z`, the last two axes of `T_wall` are the stations and the
    thermocouples around each. `uncertainty` maps a reading to a value in SI, or to text such as
    `"1%"`.
    """
    return reduce(WALL, _rig(mode, fluid, z, 1), readings, uncertainty, invalid)


def reduce_overall(
    fluid: FluidName | None = None,
    *,
    mode: str,
    counterflow: bool = True,
    uncertainty: Mapping[str, Any] | None = None,
    invalid: str = "raise",
    **readings: Numbers,
) -> Reduction:
    """h from the overall conductance, less the wall and `h_outer`. See `reduce_wall`."""
    rig = replace(_rig(mode, fluid, None, 0), counterflow=counterflow)
    return reduce(OVERALL, rig, readings, uncertainty, invalid)


def reduce_profile(
    fluid: FluidName | None = None,
    *,
    mode: str,
    z: Numbers,
    counterflow: bool = True,
    weights: Numbers = None,
    linear_term: bool = True,
    uncertainty: Mapping[str, Any] | None = None,
    invalid: str = "raise",
    **readings: Numbers,
) -> Reduction:
    """Local h between the stations `z`, from a parabola through `T_secondary` at them.

    `weights` are the stations' weights in that fit, and `linear_term=False` leaves out its term in
    z. The last axis of `T_secondary` and `T_fluid` is the stations. See `reduce_wall`.
    """
    rig = _rig(mode, fluid, z, 3 if linear_term else 2)
    if weights is not None and np.shape(weights := checked("weights", weights)) != rig.z.shape:
        raise InputError(f"weights: must be one number for each of the {len(rig.z)} stations.")
    rig = replace(rig, counterflow=counterflow, weights=weights, linear_term=linear_term)
    return reduce(PROFILE, rig, readings, uncertainty, invalid)


def _rig(mode: str, fluid: FluidName | None, z: Numbers, stations: int) -> Rig:
    sense = 1 if one_of("mode", mode, ("condensation", "boiling")) == "boiling" else -1
    if z is not None:
        z = np.atleast_1d(checked("z", z, ends="[)"))
        if z.ndim > 1 or len(z) < stations or (np.diff(z) <= 0).any():
            raise InputError(
                f"z = {z}: must be at least {stations} rising distances from the inlet."
            )
    return Rig(sense, fluid, z)


def reduce(
    method: Method, rig: Rig, given: Readings, uncertainty: Mapping[str, Any] | None, invalid: str
) -> Reduction:
    runs = Inputs(invalid)
    r = _checked_readings(method, rig, given, runs)
    with np.errstate(all="ignore"):
        out = method.equations(rig, r)
        found = Inputs(invalid)
        found.join("h", np.shape(out["h"]))
        per_run = (...,) + (None,) * (len(found.shape) - len(runs.shape))
        found.missing = {
            name: np.broadcast_to(m, runs.shape)[per_run] for name, m in runs.missing.items()
        }
        found.faults = [
            f._replace(
                mask=np.broadcast_to(f.mask, runs.shape)[per_run],
                value=np.broadcast_to(f.value, runs.shape)[per_run],
            )
            for f in runs.faults
        ]
        _blame(rig, r, runs, found, per_run)
        effects = {
            name: _variance(method, rig, r, name, u, out["h"])
            for name, u in (uncertainty or {}).items()
        }
        variance = sum(effects.values(), np.zeros(found.shape))
        shares = {
            name: np.where(variance > 0, effect / variance, 0.0) for name, effect in effects.items()
        }
        out |= {"u_h": np.sqrt(variance) if effects else np.nan, "dT": out["q"] / out["h"]}
        out["G"] = (r.get("m_dot", np.nan) / (pi * r["D"] ** 2 / 4))[per_run]

    bad = np.broadcast_to(False if found.unusable() is None else found.unusable(), found.shape)
    unbalanced = np.broadcast_to(np.abs(out["energy_balance"]) > BALANCE, found.shape) & ~bad
    note = np.where(unbalanced, "The energy balance is off by more than 1%.", found.reasons())
    if unbalanced.any():
        warn(f"The energy balance is off by more than 1% in {unbalanced.sum()} of {bad.size} runs.")
    warn(*runs.doubts)
    inputs = {"D": r["D"][per_run]} | ({"z": out.pop("z")} if "z" in out else {})
    if rig.fluid is not None:
        inputs = {
            "fluid": rig.fluid if isinstance(rig.fluid, str) else find(rig.fluid).name
        } | inputs

    def masked(values: dict[str, Any]) -> dict[str, Any]:
        return {name: frozen(np.where(bad, np.nan, value)) for name, value in values.items()}

    accepted = frozen(~(bad | unbalanced))
    return Reduction(
        **masked(out), shares=masked(shares), accepted=accepted, note=frozen(note), _inputs=inputs
    )


def _extra_axes(rig: Rig, name: str) -> int:
    return {"T_wall": 0 if rig.z is None else 2, "T_secondary": 1, "T_fluid": 1}.get(name, 0)


def _checked_readings(method: Method, rig: Rig, given: Readings, runs: Inputs) -> Readings:
    allowed = method.required + method.optional
    given = {name: value for name, value in given.items() if value is not None}
    for name in given.keys() - set(allowed):
        raise InputError(
            f"{name} is not a reading of this method.{did_you_mean(name, allowed)} "
            f"Its readings are {listed(allowed)}."
        )
    equations.need(given, method.required, "This method")
    if rig.fluid is None and (idle := given.keys() & {*_QUALITY[1:], "T_post"}):
        raise InputError(f"{listed(sorted(idle))} can be used only with the fluid's name.")
    r = {}
    for name, value in given.items():
        extra = _extra_axes(rig, name)
        if not extra:
            r[name] = runs.add(name, value, READINGS[name])
            continue
        sensors = Inputs("nan" if runs.lenient else "raise")
        value = np.asarray(sensors.add(name, value, READINGS[name]))
        value = value[:, None] if extra == 2 and value.ndim == 1 else value
        if value.ndim < extra or value.shape[-extra] != len(rig.z):
            layout = "(…, stations, thermocouples)" if extra == 2 else "(…, stations)"
            raise InputError(
                f"{name} has the shape {value.shape}: must be {layout}, with {len(rig.z)} stations."
            )
        runs.join(name, value.shape[:-extra])
        unusable = ~((value > 0) & np.isfinite(value)).all(axis=tuple(range(-extra, 0)))
        if unusable.any():
            runs.missing[name] = unusable
        r[name] = value
    runs.refuse(r["D_outer"] < r["D"], "D_outer", r["D_outer"], "is less than D")
    return {
        name: np.broadcast_to(
            value, runs.shape + np.shape(value)[np.ndim(value) - _extra_axes(rig, name) :]
        )
        for name, value in r.items()
    }


def _blame(rig: Rig, r: Readings, runs: Inputs, found: Inputs, per_run: Any) -> None:
    """Raise, or record, the faults that the equations found in the data."""
    for mask, name, cause in rig.faults:
        if name not in r:
            continue
        if np.shape(mask) != found.shape:
            mask = np.any(mask, axis=tuple(range(len(runs.shape), np.ndim(mask))))[per_run]
        value = r[name].mean(axis=tuple(range(len(runs.shape), r[name].ndim)))[per_run]
        known = found.unusable()
        found.refuse(mask if known is None else mask & ~known, name, value, cause)


def _variance(
    method: Method, rig: Rig, r: Readings, name: str, given: Any, h: np.ndarray
) -> np.ndarray:
    """The square of one reading's effect on h. Each sensor along the tube errs by itself."""
    if name not in r:
        raise InputError(f"uncertainty: {name} is not one of the readings.{did_you_mean(name, r)}")
    u, nudge = _absolute(name, given, r[name]), 1e-4
    total = np.zeros(np.shape(h))
    for sensor in np.ndindex(r[name].shape[r[name].ndim - _extra_axes(rig, name) :]):
        moved = r[name].copy()
        moved[(..., *sensor)] += nudge * np.broadcast_to(u, moved.shape)[(..., *sensor)]
        total += (
            (method.equations(replace(rig, faults=[]), r | {name: moved})["h"] - h) / nudge
        ) ** 2
    return total


def _absolute(name: str, given: Any, value: np.ndarray) -> Numbers:
    label, like = f"The uncertainty of {name}", READINGS[name]
    like = "dT" if like == "T" else like
    if isinstance(given, str):
        number, unit = split_number(label, given)
        if re.fullmatch("%|percent", unit):
            if like == "dT":
                raise InputError(
                    f"{label} = {given!r}: must be in K, not a share of a temperature."
                )
            return checked(label, number, ends="[)") / 100 * value
        given = number * (conversion(like, unit).scale if unit else 1)
    return checked(label, given, like, low=0, ends="[)", doubtful=None, hint=quantity("").hint)
