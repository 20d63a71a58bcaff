"""Which points are outside a model's range, and the warning that says so."""

from collections.abc import Mapping
from math import nan
from typing import Any, NamedTuple

import numpy as np

from flowmap._shared.errors import listed
from flowmap._shared.numbers import Numbers, either, extremes
from flowmap.catalogue import JOBS
from flowmap.catalogue.entry import Limit, Model
from flowmap.predict.request import Request
from flowmap.properties.state import Saturation
from flowmap_kernels.answer import INTERMITTENT, JUMP
from flowmap_kernels.oil import oil_in_liquid
from flowmap_kernels.state import State

_OIL = Limit(
    "the oil's share of the liquid",
    high=0.5,
    measure=lambda _, a: oil_in_liquid(a["x"], a["oil_fraction"]),
)


class Breach(NamedTuple):
    what: str
    mask: Any


class _Values(dict[str, Any]):
    """A call's arguments, with the one of q and dT that it was not given."""

    def __missing__(self, name: str) -> Numbers:
        if name == "q" and "dT" in self:
            return self["h"] * self["dT"]
        if name == "dT" and "q" in self:
            return self["q"] / self["h"]
        raise KeyError(name)


def state_of(sat: Saturation) -> State:
    return State(*(sat._values.get(name, nan) for name in State._fields))


def _limit_breaches(
    limits: tuple[Limit, ...], s: State, values: Mapping[str, Any], spans: Mapping[str, Any]
) -> list[Breach]:
    found = []
    for limit in limits:
        try:
            value = limit.value(s, values)
        except KeyError:
            continue
        low, high = limit.bounds
        known = limit.measure is None and limit.name in spans
        least, greatest = spans[limit.name] if known else extremes(value)
        if not least >= low:
            found.append(Breach(f"{limit.name} is below {limit.edge(limit.low)}", value < low))
        if not greatest <= high:
            found.append(Breach(f"{limit.name} is above {limit.edge(limit.high)}", value > high))
    return found


def _fluid_breaches(model: Model, sat: Saturation) -> list[Breach]:
    if model._fluids and sat._name is not None and sat._name not in model._fluids:
        return [Breach(f"the fluid is not {listed(model._fluids, 'or')}", True)]
    return []


class Range:
    """The limits that the usable points of one call pass."""

    def __init__(self, request: Request, outputs: Mapping[str, Any], unusable: Any) -> None:
        self.request, model, sat = request, request.model, request.sat
        self.values = values = _Values(
            request.arguments, h=outputs["value"], glide=sat._values["glide"]
        )
        limits = (*model._limits, _OIL) if "oil_fraction" in values else model._limits
        with np.errstate(all="ignore"):
            found = _limit_breaches(limits, state_of(sat), values, request.inputs.spans)
        found += _fluid_breaches(model, sat)
        if model.job == "boiling" and "dT" in request.arguments:
            jump = "no heat flux gives this dT, as q/h jumps over it"
            found.append(Breach(jump, outputs["status"] == JUMP))
        if request.unmeasured is not None:
            blended = request.unmeasured & (outputs["regime"] == INTERMITTENT)
            found.append(Breach("outside the measured time fractions", blended))
        if unusable is not None:
            found = [Breach(what, mask & ~unusable) for what, mask in found]
        self.breaches = [breach for breach in found if np.any(breach.mask)]

    def outside(self) -> Any:
        return np.broadcast_to(either([b.mask for b in self.breaches]), self.request.inputs.shape)

    def warning(self, case: str) -> str:
        if not self.breaches:
            return ""
        model, outside = self.request.model, self.outside()
        where = f" at {np.count_nonzero(outside)} of {outside.size} points" if outside.ndim else ""
        causes = []
        for what, mask in self.breaches:
            count = np.count_nonzero(np.broadcast_to(mask, outside.shape))
            causes.append(what + (f" ({count} of them)" if outside.ndim else ""))
        others = [m.name for m in JOBS[model.job].values() if self._covers(m, case, outside)]
        advice = (
            f"Models whose known range covers them: {listed(others)}."
            if others
            else ("No other model has a known range that covers them.")
        )
        if model.job == "map" and not {"p_crit", "h_lv"} <= self.request.sat._values.keys():
            advice += " For gas–liquid flow, such as air and water, use taitel_dukler."
        subject = f"The {model.name} map" if model.job == "map" else model.name
        return f"{subject} is out of its range{where}: {'; '.join(causes)}. {advice}"

    def _covers(self, other: Model, case: str, outside: Any) -> bool:
        sat = self.request.sat
        if other is self.request.model or not other.range_known or case not in other._fits:
            return False
        if other._fluids and sat._name not in other._fluids:
            return False
        s, values = state_of(sat), self.values
        with np.errstate(all="ignore"):
            return not any(
                np.any(breach.mask & outside)
                for limit in other._limits
                for breach in _limit_breaches((limit,), s, values, self.request.inputs.spans)
            )
