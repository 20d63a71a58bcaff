"""`assess`: rank the models against measurements."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np
import pandas as pd

from flowmap import catalogue
from flowmap._shared.errors import InputError, listed, one_of, warn
from flowmap._shared.latex import escaped
from flowmap._shared.numbers import single
from flowmap._shared.quantities import REQUIRED
from flowmap._shared.regime import INVALID, regime_of
from flowmap._shared.types import Mode, ModelName
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.jobs import MapEntry
from flowmap.comparison.by_model import as_list, candidates
from flowmap.comparison.spread import Spread, spread_of
from flowmap.maps.traced import plain_tube_note
from flowmap.predict.choice import Choice
from flowmap.predict.heat import HEAT
from flowmap.predict.probabilities import BORROWED
from flowmap.predict.request import Request, check_options
from flowmap.properties.state import data_of
from flowmap.scoring.hits import Observations, count_hits, observations_of
from flowmap.scoring.predictions import Predictions
from flowmap.scoring.reliability import Bin, Forecast
from flowmap.tables.headings import UNCERTAINTIES
from flowmap.tables.points import Points
from flowmap.tables.read_points import Reading, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Score: TypeAlias = dict[str, Any]  # one model's figures by their names, as users get them

KINDS = ("h", "dpdz", "regime")
SHARES = {"mad": "MAD", "bias": "bias", "within_20": "±20%", "within_30": "±30%"}
SHARES |= {"hit_rate": "hit rate", "hit_rate_fine": "fine hit rate"}
PLAIN = {"brier": "Brier score", "calibration_error": "calibration error"}  # no percentages
SHARES |= {**PLAIN, "out_of_range": "out of range"}

_TABLE = {"index": False, "float_format": "{:.1%}".format, "na_rep": "–"}
_TABLE["formatters"] = dict.fromkeys(PLAIN, "{:.3f}".format)


@dataclass(frozen=True, repr=False, eq=False)
class Assessment(Sequence[Score]):
    """The models that could run, best first, each as a dict.

    Every dict has `model`, `n`, `out_of_range` and `range_known`. For h and dpdz it has `mad`,
    `bias`, `within_20` and `within_30`, and the same `by_regime`. For regimes it has `hit_rate`,
    `hit_rate_fine` (None for a map that is coarser than the observations) and `confusion` (observed
    → predicted → count), and with `probabilities=True` also `brier` and `calibration_error`. Shares
    are fractions. `skipped` gives the reason for each model that could not run, and `notes` says
    what was left out or chosen.

    `median` has the figures of the models' median, as `compare` takes it, and `in_band`, the share
    of measurements between the lowest and the highest of them. It is None for regimes, and where no
    model counts at any point.
    """

    mode: str
    measured: str
    skipped: dict[str, str]
    notes: list[str]
    _ranking: list[Score]
    _observed: np.ndarray
    _regimes: np.ndarray
    _predicted: dict[str, np.ndarray] = field(default_factory=dict)
    median: Score | None = None
    _entries: tuple[Entry, ...] = ()
    _about_the_map: str = ""  # what a picture has to say of it
    _bins: tuple[Bin, ...] = ()  # of the best map's probabilities

    def __len__(self) -> int:
        return len(self._ranking)

    @overload
    def __getitem__(self, index: int) -> Score: ...
    @overload
    def __getitem__(self, index: slice) -> list[Score]: ...
    def __getitem__(self, index: int | slice) -> Score | list[Score]:
        return self._ranking[index]

    def __iter__(self) -> Iterator[Score]:
        return iter(self._ranking)

    def to_frame(self) -> pd.DataFrame:
        """The overall figures, one row for each model."""
        frame = pd.DataFrame(self._ranking)
        frame = frame.astype({name: float for name in SHARES if name in frame})
        return frame.drop(columns=["by_regime", "confusion"], errors="ignore")

    def plot(self, figure: "Figure | None" = None) -> "Figure":
        """Draw each model's parity plot or, for regimes, its confusion matrix. With
        probabilities, the best map gets a reliability diagram too."""
        from flowmap.scoring.parity_plot import Measurements, draw

        data = Measurements(
            self._observed, self._regimes, self._predicted, self._about_the_map, self._bins
        )
        return draw(self, data, figure)

    def to_latex(self) -> str:
        """The overall figures as a `tabular`, which needs no package."""
        names = [name for name in SHARES if name in self[0]]
        lines = [["model", "n", *map(SHARES.__getitem__, names)]]
        lines += [[s["model"], s["n"], *(percentage(s, name) for name in names)] for s in self]
        head, *rows = (" & ".join(map(escaped, line)) + r" \\" for line in lines)
        rows = [row.replace("& -", "& $-$") for row in rows]
        begin = rf"\begin{{tabular}}{{l{'r' * (len(names) + 1)}}}"
        return "\n".join([begin, r"\hline", head, r"\hline", *rows, r"\hline", "\\end{tabular}\n"])

    def _repr_html_(self) -> str:
        remarks = "".join(f"<p>{escape(remark)}</p>" for remark in remarks_of(self))
        return self.to_frame().to_html(**_TABLE) + remarks

    def __repr__(self) -> str:
        table = self.to_frame().to_string(**_TABLE)
        return "\n".join([f"{self.measured} in the mode {self.mode}", table, *remarks_of(self)])


def remarks_of(found: Assessment) -> list[str]:
    remarks = [f"{name} was not run. {reason}" for name, reason in found.skipped.items()]
    if median := found.median:
        remarks.insert(
            0,
            f"The models' median has a MAD of {median['mad']:.1%} and a bias of "
            f"{median['bias']:.1%} at {median['n']} points, of which {median['in_band']:.0%} lie "
            "inside their spread.",
        )
    return remarks + found.notes


def entries_of(found: Assessment) -> tuple[Entry, ...]:
    return found._entries


def assess(
    points: Table,
    *,
    mode: Mode,
    measured: Literal["h", "dpdz", "regime"] | None = None,
    also: Sequence[ModelName] = (),
    map_model: ModelName = None,
    probabilities: bool = False,
    blur: float | None = None,
    **settings: object,
) -> Assessment:
    """Rank every model that fits against the measured `h`, `dpdz` or `regime` in a table.

    Parameters:
        points: a file's path, or a DataFrame in SI, as `read_points` gives it.
        mode: `"condensation"`, `"boiling"` or `"adiabatic"`.
        measured: chooses among the measured columns, if there are several.
        also: your own functions or calibrations, to be ranked with the built-in models.
        map_model: the map by whose regimes the figures of `h` and `dpdz` are broken down.
        probabilities: also score the maps' `regime_probabilities`, with the table's `u_x` and
            `u_G` as its uncertainty.
        blur: for those probabilities, in place of each map's own.
        settings: `enhancement`, `oil`, `time_fraction` and models' options, which go to each model
            that can use them; and the keywords of `read_points`, such as `fluid=` and `D=`.

    Returns:
        An `Assessment`.

    Example:
        >>> runs = dict(fluid="R134a", T=283.15, D=0.01, G=300, x=[0.3, 0.5], dpdz=[1200, 1900])
        >>> fm.assess(runs, mode="boiling")[0]["n"]
        2
    """
    one_of("mode", mode, catalogue.MODES)
    probabilities = probabilities or blur is not None
    reading = Reading.from_keywords(settings)
    found = reading.points_of(points, mode, columns_to_read(measured, probabilities))
    request = Request(mode, Choice(map_model=map_model), settings)
    return assess_points(
        found, request, measured, as_list(also), probabilities=probabilities, blur=blur
    )


def columns_to_read(measured: str | None, probabilities: bool) -> tuple[str, ...]:
    """Those of a table's measurements and uncertainties for which an assessment has a use."""
    kinds = (measured,) if measured else KINDS
    return (*kinds, *UNCERTAINTIES) if probabilities else kinds


def assess_points(
    points: Points,
    request: Request,
    measured: str | None,
    also: Sequence[ModelName] = (),
    progress: Callable[[float], None] = lambda _: None,
    *,
    probabilities: bool = False,
    blur: float | None = None,
) -> Assessment:
    mode = request.mode
    request = replace(
        request, settings={n: v for n, v in request.settings.items() if v is not None}
    )
    if probabilities and measured not in (None, "regime"):
        raise InputError(f"Probabilities are for observed regimes, and this is {measured}.")
    measured = choose_measured(points, mode, "regime" if probabilities else measured)
    points.require("state", *REQUIRED, measured)
    job = {"h": mode, "dpdz": "pressure_gradient", "regime": "map"}[measured]
    models = _models_to_rank(job, request, measured, also)
    observations = observations_of(points) if job == "map" else None
    observed = points.columns[measured] if observations else points.checked(measured)[measured]

    blur = None if blur is None else single("blur", blur)
    points.deviations()  # which marks the rows that have a bad one

    runner = Predictions(points, request)
    regimes = runner.regimes()
    points.require_good()
    ranking, skipped, predictions, flags = [], {}, {}, []
    bins, borrowing = {}, []
    for k, model in enumerate(models):
        progress(k / len(models))
        try:
            predicted, in_range = runner.run(model)
        except InputError as error:
            if model.own:
                raise
            skipped[model.name] = str(error)
            continue
        used = ~np.isnan(predicted)
        score: Score = {"model": model.name, "n": int(used.sum())}
        if observations:
            score |= _hits(model, observations, predicted)
            if probabilities:
                shares, blur_known = runner.probabilities(model, blur)
                found = Forecast(observations, shares).reliability()
                score |= {"brier": found.brier, "calibration_error": found.calibration_error}
                bins[model.name] = found.bins
                borrowing += [] if blur_known[used].all() else [model.name]
        else:
            score |= _deviations_by_regime(predicted[used] / observed[used] - 1, regimes[used])
        outside = float(1 - in_range[used].mean())
        ranking.append(score | {"out_of_range": outside, "range_known": model.range.known})
        predictions[model.name] = predicted
        flags.append(in_range)
        if model.own and (lost := int((points.good & ~used).sum())):
            points.remarks.append(f"{model.name} has no value at {lost} rows.")
    if not ranking:
        name, reason = next(iter(skipped.items()))
        raise InputError(f"No model can run on {points.name}. {name}: {reason}")

    ranking.sort(key=lambda score: score["mad"] if "mad" in score else -score["hit_rate"])
    warn(*runner.notices)
    notes = list(filter(None, [*points.remarks, points.left_out()]))
    ran = tuple(model for model in models if model.name in predictions)
    median = None
    if job == "map":
        notes += _notes_on_maps(ranking, ran, points, request)
        notes += [f"{listed(borrowing)}: {BORROWED}"] if borrowing else []
    else:
        median = _median(
            spread_of(ran, np.array([*predictions.values()]), np.array(flags)), observed
        )
    about_the_map = plain_tube_note(
        request.models(data_of(points.groups[0][1]).kind, False).map, request.tube
    )
    return Assessment(
        mode,
        measured,
        skipped,
        notes,
        ranking,
        observed,
        regimes,
        predictions,
        median,
        ran,
        about_the_map,
        tuple(bins.get(str(ranking[0]["model"]), ())),
    )


def _models_to_rank(
    job: str, request: Request, measured: str, also: Sequence[ModelName]
) -> list[Entry]:
    """Refuse a setting that none of them can use, and a tube for which there is no model."""
    models = candidates(job, request, also)
    if not models:
        raise InputError(f"enhancement: there is no {job} model for a {request.tube} tube.")
    running = list(models)
    if request.choice.map_model is not None:
        if job == "map":
            raise InputError(
                "map_model (--map): every map is ranked. Add one of your own with also= (--also)."
            )
        running.append(catalogue.entry("map", request.choice.map_model, "map_model"))
    check_options(request.settings, running)
    unused = [n for n in request.settings if not any(n in model.keywords for model in running)]
    if unused:
        raise InputError(
            f"No model of {measured} in the mode {request.mode} can use {listed(unused)}."
        )
    return models


def _median(spread: Spread, observed: np.ndarray) -> Score | None:
    used = ~np.isnan(spread.median)
    if not used.any():
        return None
    inside = ((spread.low <= observed) & (observed <= spread.high))[used]
    figures = deviations(spread.median[used] / observed[used] - 1)
    return {"n": int(used.sum()), **figures, "in_band": float(inside.mean())}


def choose_measured(
    points: Points, mode: str, measured: str | None, kinds: tuple[str, ...] = KINDS
) -> str:
    if measured is not None and one_of("measured", measured, kinds) == "h" and mode not in HEAT:
        raise InputError("Adiabatic flow has no h. Choose the mode boiling or condensation.")
    present = [k for k in kinds if k in points.columns and (k != "h" or mode in HEAT)]
    if measured is None and not present:
        raise InputError(
            f"{points.name} has no measured column for the mode {mode}: h, dpdz or an observed "
            f'regime. Name it, as in --column h="my heading". {" ".join(points.remarks)}'.strip()
        )
    if measured is None and len(present) > 1:
        points.remarks.append(
            f"The table has {listed(present)}; this is {present[0]}. --measured chooses another."
        )
    return measured or present[0]


def percentage(score: Score, name: str) -> str:
    """One of a score's shares as text. No share is out of a range that is unknown."""
    if score[name] is None:
        return "–"
    if name in PLAIN:
        return f"{score[name]:.3f}"
    if name == "out_of_range" and not score["range_known"]:
        return f"{score[name]:.1%}, range unknown" if score[name] else "range unknown"
    return f"{score[name]:.1%}"


def deviations(d: np.ndarray) -> dict[str, float]:
    """The statistics of d = (predicted − measured)/measured."""
    size = np.abs(d)
    shares = {"within_20": (size <= 0.2).mean(), "within_30": (size <= 0.3).mean()}
    return {name: float(v) for name, v in {"mad": size.mean(), "bias": d.mean(), **shares}.items()}


def _deviations_by_regime(d: np.ndarray, codes: np.ndarray) -> Score:
    by_regime = {
        str(regime_of(code)): {"n": int((codes == code).sum()), **deviations(d[codes == code])}
        for code in np.unique(codes[codes != INVALID])
    }
    return {**deviations(d), "by_regime": by_regime}


def _hits(model: Entry, observations: Observations, predicted: np.ndarray) -> Score:
    """`intermittent` matches all its kinds, so a map that has no kinds would win a fine score."""
    hits = count_hits(observations, predicted)
    splits = isinstance(model, MapEntry) and model.splits_intermittent
    too_coarse = len(hits.observed_kinds) > 1 and not (splits or hits.predicted_kinds)
    fine = None if too_coarse else hits.fine_rate
    return {"hit_rate": hits.rate, "hit_rate_fine": fine, "confusion": hits.confusion}


def _notes_on_maps(
    ranking: list[Score], maps: Sequence[Entry], points: Points, request: Request
) -> list[str]:
    notes = []
    if coarse := [score["model"] for score in ranking if score["hit_rate_fine"] is None]:
        notes.append(
            f"There is no hit_rate_fine for {listed(coarse)}: the observations tell kinds of "
            "intermittent flow apart, and a map with none of slug, plug and churn cannot."
        )
    vertical = [entry.name for entry in maps if entry.range.vertical]
    if vertical and "inclination_deg" not in {*points.columns, *request.settings}:
        notes.append(
            f"No inclination is given, so {listed(vertical)} take the tube as vertical, and the "
            "others as horizontal."
        )
    return notes
