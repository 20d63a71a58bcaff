"""Each model's predictions for the rows of a table."""

from dataclasses import dataclass

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings, listed
from flowmap._shared.numbers import Inputs
from flowmap._shared.regime import INVALID
from flowmap.catalogue.entry import Entry
from flowmap.predict.average import main_value
from flowmap.predict.results import evaluation_of
from flowmap.predict.suite import Suite, Survey
from flowmap.properties.state import Saturation, data_of
from flowmap.tables.points import Points


@dataclass
class Predictions:
    points: Points
    suite: Suite

    def _survey(self, suite: Suite, rows: np.ndarray, sat: Saturation) -> Survey:
        return Survey(suite, sat, self.points.inputs(rows, suite.mode), "nan")

    def regimes(self) -> np.ndarray:
        """Each row's regime on the mode's own map. Rows that no model could use are marked."""
        codes = np.full(len(self.points), INVALID, np.uint8)
        for rows, sat in self.points.groups:
            inputs = Inputs("nan")
            data_of(sat).lend((), inputs, "")
            for name, column in self.points.inputs(rows, self.suite.mode).items():
                inputs.add(
                    name,
                    getattr(column, "hydraulic_diameter", column),
                    **({"ends": "[)"} if name == "q" else {}),
                )
            self.points.blame(rows, inputs.reasons())
            try:
                with collect_warnings():
                    codes[rows] = self._survey(self.suite, rows, sat).regime_code
            except InputError:
                continue  # the figures by regime then lack these rows
        return codes

    def run(self, model: Entry) -> tuple[np.ndarray, np.ndarray]:
        """Its predictions, NaN where there is none, and its range flags."""
        if model.mean_over and "enhancement" not in self.suite.settings:
            raise InputError("It gives the mean of a whole tube, not local values.")
        predicted, in_range = np.full(len(self.points), np.nan), np.zeros(len(self.points), bool)
        reason = ""
        for rows, sat in self.points.groups:
            try:
                if model.default_for_fluid and data_of(sat).kind.name not in model.fluids:
                    raise InputError(f"It is for {listed(model.fluids)} only.")
                with collect_warnings():
                    survey = self._survey(self.suite.with_model(model), rows, sat)
                    result = survey.of(model.job)
                    value = survey.regime_code if model.job == "map" else main_value(result)
            except InputError as error:
                reason = reason or str(error)
                continue
            unusable = evaluation_of(result).unusable
            predicted[rows] = value if unusable is None else np.where(unusable, np.nan, value)
            in_range[rows] = result.in_range
            if unusable is not None and np.all(unusable):
                reason = reason or evaluation_of(result).inputs.reasons()[0]
        predicted[~self.points.good] = np.nan
        if np.isnan(predicted).all():
            raise InputError(reason or "It has no value at any usable row.")
        return predicted, in_range
