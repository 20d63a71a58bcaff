"""`compare`: every model of h and of the pressure gradient, and their spread."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.display import describe, flat_frame, html_table
from flowmap._shared.errors import InputError, collect_warnings, one_of
from flowmap._shared.labels import align
from flowmap._shared.numbers import frozen
from flowmap._shared.quantities import REQUIRED, quantity
from flowmap._shared.rectangle import Rectangle
from flowmap._shared.regime import Regimes
from flowmap._shared.types import Mode, ModelName, Numbers, Values
from flowmap.catalogue.entry import Entry
from flowmap.predict.average import main_value
from flowmap.predict.comparison import Field, candidates, field_of
from flowmap.predict.results import given_to
from flowmap.predict.suite import SHARED, Suite, Survey, check_options
from flowmap.properties.state import Saturation

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_PARTS = ("median", "low", "high", "count")


class Study:
    """What a comparison is made from. `entries` has the models of `"h"` and of `"dpdz"`."""

    def __init__(
        self, sat: Saturation, suite: Suite, point: dict[str, Any], entries: dict[str, list[Entry]]
    ) -> None:
        self.sat, self.suite, self.point, self.entries = sat, suite, point, entries
        shared = {name: value for name, value in suite.settings.items() if name in SHARED}
        with collect_warnings():
            self.survey = Survey(Suite(suite.mode, settings=shared), sat, point, "raise", True)
            _ = self.survey.results  # a bad input is an error, and no reason to skip each model
        self.fields: dict[str, Field] = {
            name: field_of(models, suite, sat, point) for name, models in entries.items()
        }


class _Part:
    def __set_name__(self, owner: type, name: str) -> None:
        self.name, self.part = name.split("_")

    def __get__(self, comparison: "Comparison | None", owner: type) -> Values:
        if comparison is None:
            return self  # type: ignore[return-value]
        if self.name not in comparison._study.fields:
            raise AttributeError("Adiabatic flow has no h.")
        spread = comparison._study.fields[self.name].spread
        count = spread.counted.sum(axis=0)
        return frozen(np.array(count if self.part == "count" else getattr(spread, self.part)))


class Comparison:
    """`h` and `dpdz`, each a dict by model, and `skipped`, with why a model could not run.

    `h_median`, `h_low` and `h_high`, and the same for `dpdz`, are over the models whose range is
    known and covers the point. If fewer than three do, those of unknown range join them. `h_count`
    and `dpdz_count` say how many. This spread is not a confidence interval.
    """

    h_median, h_low, h_high, h_count = _Part(), _Part(), _Part(), _Part()
    dpdz_median, dpdz_low, dpdz_high, dpdz_count = _Part(), _Part(), _Part(), _Part()

    def __init__(self, study: Study) -> None:
        self._study = study

    def _values(self, name: str) -> dict[str, Values]:
        field = self._study.fields.get(name)
        return {model: main_value(r) for model, r in field.results.items()} if field else {}

    @property
    def h(self) -> Mapping[str, Values]:
        return self._values("h")

    @property
    def dpdz(self) -> Mapping[str, Values]:
        return self._values("dpdz")

    @property
    def regime(self) -> Regimes:
        return self._study.survey.regime

    @property
    def skipped(self) -> Mapping[str, str]:
        return {m: why for field in self._study.fields.values() for m, why in field.refused.items()}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each model at each point. `in_spread` says whether it counts there."""
        import pandas as pd

        frames = []
        for name, field in self._study.fields.items():
            for (model, r), counted in zip(
                field.results.items(), field.spread.counted, strict=True
            ):
                columns: dict[str, Any] = {n: v for n, v in given_to(r).items() if n in REQUIRED}
                columns |= {"quantity": name, "model": model, "value": main_value(r)}
                columns |= {"in_range": r.in_range, "range_known": r.range_known}
                frames.append(flat_frame(columns | {"in_spread": counted}, field.shape))
        return pd.concat(frames, ignore_index=True)

    def plot(self, figure: "Figure | None" = None) -> "Figure":
        """Draw each model against the quality, from 0 to 1, with the spread as a band."""
        from flowmap.maps.comparison_plot import draw

        return draw(self._study, figure)

    def _summary(self) -> tuple[str, dict[str, Any], dict[str, str]]:
        values: dict[str, Any] = {}
        units: dict[str, str] = {}
        for name in self._study.fields:
            own = {f"{name} by {model}": value for model, value in self._values(name).items()}
            own |= {f"{name}_{part}": getattr(self, f"{name}_{part}") for part in _PARTS}
            values |= own
            units |= dict.fromkeys(list(own)[:-1], quantity(name).unit)
        return "Comparison", values, units

    def __repr__(self) -> str:
        return describe(*self._summary())

    def _repr_html_(self) -> str:
        return html_table(*self._summary())


def compare(
    sat: Saturation,
    *,
    mode: Mode,
    D: Numbers | Rectangle,
    G: Numbers,
    x: Numbers,
    dT: Numbers | None = None,
    q: Numbers | None = None,
    also: Sequence[ModelName] = (),
    friction_model: ModelName = None,
    **settings: Any,
) -> Comparison:
    """Every model of `h` and of the pressure gradient that fits, and how far they disagree.

    Parameters:
        sat: the state.
        mode: `"condensation"`, `"boiling"` or `"adiabatic"`.
        D, G, x: the inner diameter in m or a `Rectangle`, the mass flux in kg/m²s, and the quality.
        dT, q: one of the difference between the fluid and the wall in K, and the heat flux in W/m².
        also: your own models of `h` or, in adiabatic flow, of friction.
        friction_model: your own model of friction.
        settings: `enhancement`, `oil`, `time_fraction`, `inclination_deg` and models' options,
            which go to each model that can use them.

    Returns:
        A `Comparison`.

    Example:
        >>> sat = fm.saturation("R134a", T=313.15)
        >>> c = fm.compare(sat, mode="condensation", D=8e-3, G=300, x=0.5, dT=5)
        >>> c.h_low <= c.h["thome"] <= c.h_high
        True
    """
    heated = one_of("mode", mode, catalogue.MODES) in catalogue.HEAT_MODES
    if heated and dT is None and q is None:
        raise InputError(f"To compare h in {mode}, give dT or q.")
    listed: list[Any] = list(also) if isinstance(also, list | tuple) else [also]
    own, friction = [*listed, *filter(None, [settings.pop("model", None)])], [friction_model]
    given = align({"sat": sat, "D": D, "G": G, "x": x, "dT": dT, "q": q, **settings})[0]
    sat, given = given.pop("sat"), {n: value for n, value in given.items() if value is not None}
    point: dict[str, Any] = {
        name: given.pop(name) for name in ("D", "G", "x", "dT", "q") if name in given
    }
    suite = Suite(mode, settings=given)
    entries = {"h": candidates(mode, suite.tube, own)} if heated else {}
    friction = [*filter(None, friction), *([] if heated else own)]
    entries["dpdz"] = candidates("pressure_gradient", suite.tube, friction)
    check_options(given, [entry for models in entries.values() for entry in models])
    return Comparison(Study(sat, suite, point, entries))


def study_of(comparison: Comparison) -> Study:
    return comparison._study
