"""The h that a table's own `tf` column gives."""

from dataclasses import replace

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings
from flowmap._shared.numbers import Inputs
from flowmap._shared.types import Real
from flowmap.catalogue.entry import Entry
from flowmap.predict.request import Request
from flowmap.predict.results import Result, main_of
from flowmap.predict.survey import Survey
from flowmap.predict.time_fraction import COLUMN, is_estimate
from flowmap.properties.state import Saturation
from flowmap.tables.points import Points

SUFFIX = " + tf"  # on a model's name, in a ranking
NOT_USED = "The tf column was not used: it is for h in condensation, by thome."


def asks_for_column(request: Request) -> bool:
    given = request.settings.get("time_fraction")
    return isinstance(given, str) and given == COLUMN


def can_blend(model: Entry | None) -> bool:
    return model is not None and model.accepts("time_fraction")


def without_column(request: Request, points: Points) -> Request:
    """For the plain h: without the settings that have a meaning for the column alone."""
    settings = dict(request.settings)
    if asks_for_column(request):
        points.require("tf")
        del settings["time_fraction"]
    if "tf" in points.columns and is_estimate(settings.get("time_fraction", "estimate")):
        settings.pop("blend", None)
    return replace(request, settings=settings)


def refuse_idle_settings(request: Request, points: Points) -> None:
    """Where no model can blend, say so: as an error if the user asked for the blend."""
    if without_column(request, points).settings.keys() != request.settings.keys():
        raise InputError(f"--time-fraction column and blend have no use here. {NOT_USED}")
    if "tf" in points.columns:
        points.remarks.append(NOT_USED)


class ColumnBlend:
    """Filled a group of rows at a time. `h` is NaN in a row that needs a tf and has none."""

    def __init__(self, points: Points) -> None:
        self.points, inputs = points, Inputs("nan")
        self.tf = np.asarray(inputs.add("tf", points.columns["tf"]))
        self.reasons = np.broadcast_to(inputs.reasons(), len(points))
        self.has_tf = self.reasons == ""
        self.h = np.full(len(points), np.nan)
        self.in_range, self.applies = np.zeros((2, len(points)), bool)
        self._is_everywhere = False

    def request_for(self, request: Request, rows: np.ndarray) -> Request:
        """A row with no tf is given 1. Where that matters, `lacking` marks it."""
        return _with(request, np.where(self.has_tf[rows], self.tf[rows], 1.0))

    def add(self, request: Request, rows: np.ndarray, sat: Saturation) -> None:
        def heat(asked: Request) -> Result:
            return Survey(asked, sat, self.points.inputs(rows, request.mode), "nan").of(
                request.mode
            )

        with collect_warnings():  # the plain h has the same
            blended = heat(self.request_for(request, rows))
            gravity, shear = (main_of(heat(_with(request, tf)))[1] for tf in (0.0, 1.0))
        self.applies[rows] = np.abs(shear - gravity) > 0
        self.h[rows] = np.where(self.lacking[rows], np.nan, main_of(blended)[1])
        self.in_range[rows] = blended.in_range
        self._is_everywhere = request.settings.get("blend") == "everywhere"

    @property
    def lacking(self) -> np.ndarray:
        return self.applies & ~self.has_tf

    def remarks(self, consequence: str) -> list[str]:
        """`consequence` says what became of the rows that are `lacking`."""
        good, remarks = self.points.good, []
        idle = good & self.has_tf & ~self.applies & ~np.isnan(self.h)
        if idle.any() and not self._is_everywhere:
            remarks.append(
                f"At {idle.sum()} of {(good & self.has_tf).sum()} rows the tf had no effect, since "
                'the flow is not intermittent. --option blend=everywhere (blend="everywhere") '
                "applies it in every regime."
            )
        if (lacking := good & self.lacking).any():
            first = int(lacking.argmax())
            remarks.append(
                f"A tf is needed and lacking at {lacking.sum()} of the rows, so {consequence}. The "
                f"first is row {self.points.rows[first]}: {self.reasons[first]}"
            )
        return remarks


def _with(request: Request, tf: Real) -> Request:
    return replace(request, settings={**request.settings, "time_fraction": tf})
