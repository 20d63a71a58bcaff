"""Each model's predictions for the rows of a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, listed
from flowmap._shared.numbers import Inputs
from flowmap._shared.regime import INVALID
from flowmap.catalogue.entry import Model
from flowmap.lab.points import Points
from flowmap.predict.any_model import run_model
from flowmap.predict.average import main_value


@dataclass
class Predictions:
    points: Points
    mode: str
    settings: dict[str, Any]

    def _call(self, model: Model, rows: np.ndarray, sat: Any) -> Any:
        drive = self.points.take(rows, *self.points.drive(self.mode))
        point = self.points.take(rows, "D", "G", "x")
        return run_model(model, self.mode, sat, point, self.settings | drive)

    def regimes(self) -> np.ndarray:
        """Each row's regime on the mode's own map. Rows that no model could use are marked."""
        codes = np.full(len(self.points), INVALID, np.uint8)
        for rows, sat in self.points.groups:
            inputs = Inputs("nan")
            sat._lend((), inputs, "")
            for name, column in self.points.take(
                rows, "D", "G", "x", *self.points.drive(self.mode)
            ).items():
                inputs.add(name, column, **({"ends": "[)"} if name == "q" else {}))
            self.points.blame(rows, inputs.reasons())
            try:
                chart = catalogue.choose("map", None, self.mode, sat._name)
                codes[rows] = self._call(chart, rows, sat).regime_code
            except InputError:
                continue  # the figures by regime then lack these rows
        return codes

    def run(self, model: Model) -> tuple[np.ndarray, np.ndarray]:
        """Its predictions, NaN where there is none, and its range flags."""
        if model._mean_over and "enhancement" not in self.settings:
            raise InputError("It gives the mean of a whole tube, not local values.")
        predicted, in_range = np.full(len(self.points), np.nan), np.zeros(len(self.points), bool)
        reason = ""
        for rows, sat in self.points.groups:
            try:
                if model._default_for_fluid and sat._name not in model._fluids:
                    raise InputError(f"It is for {listed(model._fluids)} only.")
                result = self._call(model, rows, sat)
            except InputError as error:
                reason = reason or str(error)
                continue
            value = result.regime_code if model.job == "map" else main_value(result)
            unusable = result._evaluation.unusable
            predicted[rows] = value if unusable is None else np.where(unusable, np.nan, value)
            in_range[rows] = result.in_range
            if unusable is not None and unusable.all():
                reason = reason or result._request.inputs.reasons()[0]
        predicted[~self.points.good] = np.nan
        if np.isnan(predicted).all():
            raise InputError(reason or "It has no value at any usable row.")
        return predicted, in_range
