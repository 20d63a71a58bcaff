"""A table's rows as points on one map."""

from copy import copy
from typing import TypeAlias

import numpy as np

from flowmap._shared.errors import InputError, warn
from flowmap._shared.flow_rates import mass_flow, mass_flux
from flowmap._shared.rectangle import Rectangle
from flowmap.properties.state import Saturation
from flowmap.tables.headings import UNCERTAINTIES
from flowmap.tables.points import Points
from flowmap.tables.regime_labels import observed_regimes

Marks: TypeAlias = dict[str, np.ndarray]
DRAWN = ("regime", *UNCERTAINTIES)  # the columns that a map shows beside the flow


def marks_of(points: Points, sat: Saturation, D: float | Rectangle) -> Marks:
    """The columns that `FlowMap.plot` takes. It warns of rows that do not belong there."""
    points = copy(points)  # it may be placed again, on another map
    points.columns, points.problems = dict(points.columns), points.problems.copy()
    columns = points.columns
    elsewhere = np.zeros(len(points), bool)
    for rows, own in points.groups:
        elsewhere[rows] = (own.fluid not in (None, sat.fluid)) | (np.abs(own.T - sat.T) > 5)
    if "D" in columns:
        elsewhere |= np.abs(columns["D"] / getattr(D, "hydraulic_diameter", D) - 1) > 0.1
    elif "m_dot" in columns and "G" not in columns:
        columns["G"] = mass_flux(columns["m_dot"], D)
    names = ("j_l", "j_v") if {"j_l", "j_v"} <= columns.keys() else ("G", "x")
    points.require(*names)
    marks = points.checked(*names)
    marks |= {f"u_{name}": u for name, u in points.deviations().items()}
    if not points.good.any():
        raise InputError(f"No point can be drawn. {points.first_problem()}")
    if "j_l" in marks:
        with np.errstate(all="ignore"):
            marks["G"], marks["x"] = mass_flow(sat.rho_l, sat.rho_v, marks["j_l"], marks["j_v"])
    if "regime" in columns:
        marks["regime"] = observed_regimes(columns["regime"])
        # `flowmap classify` writes the void fraction right after the regime that it predicts.
        after = max(place for place, name in points.positions.items() if name == "regime") + 1
        if [h.split()[0] for h in points.header[after:][:1] if h] == ["void_fraction"]:
            marks["in_range"] = np.ones(len(points), bool)
    if not points.good.all():
        warn(
            f"{(~points.good).sum()} of {len(points)} rows are not drawn. {points.first_problem()}"
        )
    if count := (elsewhere & points.good).sum():
        warn(f"{count} of the points are for another fluid, temperature or diameter than the map.")
    return {name: column[points.good] for name, column in marks.items()}
