"""The regime, h and pressure gradient of each row of a table."""

from typing import NamedTuple

import numpy as np

from flowmap._shared.errors import InputError
from flowmap._shared.quantities import REQUIRED
from flowmap._shared.regime import INVALID, regime_of
from flowmap.catalogue.enhancements import SMOOTH
from flowmap.predict.probabilities import BORROWED, COLUMNS, probabilities_at, summary_of
from flowmap.predict.request import Request
from flowmap.predict.results import evaluation_of, main_of
from flowmap.predict.survey import Survey
from flowmap.scoring.column_blend import (
    ColumnBlend,
    asks_for_column,
    can_blend,
    refuse_idle_settings,
    without_column,
)
from flowmap.tables.points import Points


class Classified(NamedTuple):
    columns: dict[str, np.ndarray]
    model: np.ndarray  # for each row, that of h or, with no h, the map
    models: list[str]


class _Chances:
    """The columns of the regimes' probabilities, filled a group of rows at a time."""

    def __init__(self, points: Points, blur: float | None) -> None:
        self.points, self.blur, self.deviations = points, blur, points.deviations()
        self.likeliest = np.full(len(points), INVALID, np.uint8)
        self.values = {n: np.full(len(points), np.nan) for n in ("confidence", *COLUMNS, "blur")}
        self.values["blur_known"] = np.zeros(len(points), bool)

    def add(self, rows: np.ndarray, survey: Survey) -> None:
        deviations = {name: u[rows] for name, u in self.deviations.items()}
        found = probabilities_at(evaluation_of(survey.pattern), self.blur, deviations)
        self.likeliest[rows] = found.regime_code
        for name, value in summary_of(found).items():
            self.values[name][rows] = value

    def finished(self) -> dict[str, np.ndarray]:
        good = self.points.good
        if not self.values["blur_known"][good].all():
            self.points.remarks.append(BORROWED)
        for name, column in self.values.items():
            column[~good] = False if name == "blur_known" else np.nan
        return {"likeliest": regime_of(np.where(good, self.likeliest, INVALID)), **self.values}


def classify_points(
    points: Points, request: Request, probabilities: bool = False, blur: float | None = None
) -> Classified:
    """`in_range` covers all models, but for a map that is there beside h and has its own column,
    `map_in_range`: one that the user chose, or the plain tube's in an enhanced one."""
    points.require("state", *REQUIRED)
    n, drive = len(points), points.drive(request.mode)
    map_apart = request.choice.map_model is not None or request.tube != SMOOTH
    codes, in_range, map_in_range = (
        np.full(n, INVALID, np.uint8),
        np.ones(n, bool),
        np.ones(n, bool),
    )
    values = {name: np.full(n, np.nan) for name in ("void_fraction", "h", "dpdz")}
    notes, model = np.full(n, "", dtype=object), np.full(n, None, dtype=object)
    models: dict[str, None] = {}
    errors = []
    chances = _Chances(points, blur) if probabilities else None
    plain, in_its_place = without_column(request, points), asks_for_column(request)
    blend = ColumnBlend(points) if "tf" in points.columns else None
    for rows, sat in points.groups:
        try:
            asked = blend.request_for(request, rows) if blend and in_its_place else plain
            survey = Survey(asked, sat, points.inputs(rows, request.mode), "nan", strict=True)
            results = survey.results
            if blend and can_blend(survey.models.heat):
                blend.add(request, rows, sat)
        except InputError as error:  # such as an option that this fluid needs
            errors.append(error)
            points.blame(rows, str(error))
            continue
        codes[rows], model[rows] = survey.regime_code, (survey.heat or survey.pattern).model
        map_in_range[rows] = survey.pattern.in_range
        for result in results:
            (name, value), evaluation = main_of(result), evaluation_of(result)
            values[name][rows] = value
            if not (result is survey.pattern and map_apart and survey.heat is not None):
                in_range[rows] &= result.in_range
            if evaluation.unusable is not None:
                points.blame(rows, evaluation.inputs.reasons())
            role = "map" if result is survey.pattern else name
            if not result.range_known:
                role += ", range unknown"
            models[f"{result.model} ({role})"] = None
        if chances:
            chances.add(rows, survey)
        notes[rows] = _range_notes(survey, len(rows))
        if drive and survey.heat is None:
            points.remarks.append("There is no h: the table lacks properties that its model needs.")
    if errors and not models:
        raise errors[0]
    if blend is None or np.isnan(blend.h).all() and not blend.lacking.any():
        refuse_idle_settings(request, points)
    elif in_its_place:
        points.blame(slice(None), np.where(blend.lacking, blend.reasons, ""))
        points.remarks += blend.remarks("those are invalid")
    else:
        values["h_blend"] = blend.h
        values["dpdz"] = values.pop("dpdz")  # so that the two h stand side by side
        points.remarks += blend.remarks("those have no h_blend")

    bad = ~points.good
    codes[bad], notes[bad] = INVALID, points.problems[bad]
    for column in values.values():
        column[bad] = np.nan
    if np.isnan(values["h"]).all():
        del values["h"]
    columns = {"regime": regime_of(codes), **values, "in_range": in_range & ~bad}
    if map_apart:
        columns["map_in_range"] = map_in_range & ~bad
    if chances:
        columns |= chances.finished()
    return Classified(columns | {"note": notes}, model, list(models))


def _range_notes(survey: Survey, n: int) -> np.ndarray:
    breaches = [(r.model, b) for r in survey.results for b in evaluation_of(r).breaches]
    bits = np.zeros(n, np.int64)
    for k, (_, breach) in enumerate(breaches):
        bits |= np.asarray(breach.mask, np.int64) << k
    kinds, inverse = np.unique(bits, return_inverse=True)
    texts = [
        "; ".join(
            dict.fromkeys(f"{m}: {b.cause}" for k, (m, b) in enumerate(breaches) if kind >> k & 1)
        )
        for kind in kinds
    ]
    return np.array(texts, dtype=object)[inverse]
