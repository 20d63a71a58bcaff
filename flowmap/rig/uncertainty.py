"""The effect of one reading's uncertainty on the results."""

from dataclasses import replace

import numpy as np

from flowmap._shared.errors import InputError, did_you_mean
from flowmap._shared.flow_rates import mass_flux
from flowmap._shared.numbers import checked
from flowmap._shared.types import Numbers, Real
from flowmap._shared.uncertainty import BOUNDS, read_uncertainty
from flowmap.rig.equations import Readings, Rig
from flowmap.rig.methods import READINGS, Method, extra_axes

UNCERTAIN = ("h", "x", "G")  # the results that get an uncertainty
NUDGE = 1e-4  # of a reading's uncertainty, for the slope


def results_of(method: Method, rig: Rig, r: Readings) -> Readings:
    """The method's own, and G in the shape of h."""
    out = method.equations(rig, r)
    G = np.asarray(mass_flux(r.get("m_dot", np.nan), r["D"]))
    segments = tuple(range(G.ndim, np.ndim(out["h"])))
    return out | {"G": np.expand_dims(G, segments)}


def variances_from(
    method: Method, rig: Rig, r: Readings, name: str, given: Numbers | str, out: Readings
) -> dict[str, np.ndarray]:
    """The squares of one reading's effects on `out`. Each sensor along the tube errs by itself."""
    if name not in r:
        raise InputError(f"uncertainty: {name} is not one of the readings.{did_you_mean(name, r)}")
    u = _absolute(name, given, r[name])
    totals = {result: np.zeros(np.shape(out["h"])) for result in UNCERTAIN}
    for sensor in np.ndindex(r[name].shape[r[name].ndim - extra_axes(rig, name) :]):
        moved = r[name].copy()
        moved[(..., *sensor)] += NUDGE * np.broadcast_to(u, moved.shape)[(..., *sensor)]
        nudged = results_of(method, replace(rig, faults=[], suspects={}), r | {name: moved})
        for result in UNCERTAIN:
            totals[result] += ((nudged[result] - out[result]) / NUDGE) ** 2
    return totals


def _absolute(name: str, given: Numbers | str, value: np.ndarray) -> Real:
    like = "dT" if READINGS[name] == "T" else READINGS[name]
    label, size, is_share = read_uncertainty(name, given, like)
    if is_share:
        return checked(label, size, ends="[)") * value
    return checked(label, size, like, **BOUNDS)
