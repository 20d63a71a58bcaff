"""Each model's predictions for the rows of a table."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings, listed
from flowmap._shared.numbers import Inputs
from flowmap._shared.rectangle import hydraulic_diameter
from flowmap._shared.regime import INVALID
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.jobs import HeatEntry, MapEntry, mean_over
from flowmap.predict.average import main_value
from flowmap.predict.evaluation import Extent
from flowmap.predict.probabilities import probabilities_at, shares_of
from flowmap.predict.request import Request
from flowmap.predict.results import evaluation_of
from flowmap.predict.sampling import REGIMES, SAMPLES
from flowmap.predict.survey import Survey
from flowmap.properties.state import Saturation, data_of
from flowmap.tables.points import Points


@dataclass
class Predictions:
    points: Points
    request: Request

    def __post_init__(self) -> None:
        self.notices: list[str] = []  # about a user's function or map, from all runs so far

    def _survey(self, request: Request, rows: np.ndarray, sat: Saturation) -> Survey:
        return Survey(request, sat, self.points.inputs(rows, request.mode), "nan")

    def regimes(self) -> np.ndarray:
        """Each row's regime on the request's map. Rows that no model could use are marked."""
        codes = np.full(len(self.points), INVALID, np.uint8)
        for rows, sat in self.points.groups:
            inputs = Inputs("nan")
            data_of(sat).lend((), inputs, "")
            for name, column in self.points.inputs(rows, self.request.mode).items():
                inputs.add(
                    name,
                    hydraulic_diameter(column),
                    **({"ends": "[)"} if name == "q" else {}),
                )
            self.points.blame(rows, inputs.reasons())
            try:
                with collect_warnings():
                    survey = self._survey(self.request, rows, sat)
                    codes[rows] = survey.regime_code
                    if self.request.choice.map_model is not None:
                        pattern = evaluation_of(survey.pattern)
                        self.notices += [
                            pattern.replaced_defaults(),
                            pattern.range_warning(Extent("rows")),
                        ]
            except InputError:
                if self.request.choice.map_model is not None:
                    raise
                continue  # the figures by regime then lack these rows
        return codes

    def run(self, model: Entry) -> tuple[np.ndarray, np.ndarray]:
        """Its predictions, NaN where there is none, and its range flags."""
        if mean_over(model) and "enhancement" not in self.request.settings:
            raise InputError("It gives the mean of a whole tube, not local values.")
        predicted, in_range = np.full(len(self.points), np.nan), np.zeros(len(self.points), bool)
        reason = ""
        request = self.request.for_model(model, bool(self.points.drive(self.request.mode)))
        for rows, sat in self.points.groups:
            try:
                _check_fluid(model, sat)
                with collect_warnings():
                    survey = self._survey(request, rows, sat)
                    result = survey.of(model.job)
                    value = survey.regime_code if model.job == "map" else main_value(result)
            except InputError as error:
                reason = reason or str(error)
                continue
            self.notices.append(evaluation_of(result).replaced_defaults())
            unusable = evaluation_of(result).unusable
            predicted[rows] = value if unusable is None else np.where(unusable, np.nan, value)
            in_range[rows] = result.in_range
            if unusable is not None and np.all(unusable):
                reason = reason or evaluation_of(result).inputs.reasons()[0]
        predicted[~self.points.good] = np.nan
        if np.isnan(predicted).all():
            raise InputError(reason or "It has no value at any usable row.")
        return predicted, in_range

    def probabilities(
        self, model: Entry, blur: float | None = None, samples: int = SAMPLES
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each regime's probability along a first axis, with the table's uncertainties, and each
        row's `blur_known`. They are NaN where `run` has no prediction."""
        points, deviations = self.points, self.points.deviations()
        shares, known = np.full((len(REGIMES), len(points)), np.nan), np.ones(len(points), bool)
        request = self.request.for_model(model, bool(points.drive(self.request.mode)))
        for rows, sat in points.groups:
            own = {name: u[rows] for name, u in deviations.items()}
            with collect_warnings(), suppress(InputError):  # `run` gives the reason
                _check_fluid(model, sat)
                pattern = evaluation_of(self._survey(request, rows, sat).pattern)
                found = probabilities_at(pattern, blur, own, samples)
                shares[:, rows], known[rows] = shares_of(found), found.blur_known
        shares[:, ~points.good] = np.nan
        return shares, known


def _check_fluid(model: Entry, sat: Saturation) -> None:
    """Refuse a model that makes no sense for any fluid but its own."""
    special = isinstance(model, HeatEntry | MapEntry) and model.default_for_fluid
    if special and not model.calibration and data_of(sat).kind.name not in model.range.fluids:
        raise InputError(f"It is for {listed(model.range.fluids)} only.")
