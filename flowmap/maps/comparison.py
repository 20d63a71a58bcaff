"""Every model of a job along the quality, and its plot over the shaded regimes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings
from flowmap._shared.style import LABELS, LINE_COLOURS, literal, shade_regimes
from flowmap.predict.average import main_value
from flowmap.predict.enhancements import tube_of
from flowmap.predict.heat import HEAT
from flowmap.predict.results import Result, evaluation_of
from flowmap.predict.suite import Suite, Survey
from flowmap.properties.state import Saturation, data_of


class Comparison(NamedTuple):
    results: dict[str, Result]
    refused: dict[str, str]  # why each of the other models could not run


def compare(
    job: str, mode: str, sat: Saturation, D: float, G: float, x: Any, settings: Mapping[str, Any]
) -> Comparison:
    """Run each model of `job` that fits the tube, with the settings that it can use."""
    comparison = Comparison({}, {})
    suite, point = _split(mode, {"D": D, "G": G, "x": x}, settings)
    for model in catalogue.JOBS[job].values():
        if suite.tube not in model.fits:
            continue
        try:
            with collect_warnings():
                found = Survey(suite.with_model(model), sat, point, "nan").of(job)
            comparison.results[model.name] = found
        except InputError as error:
            comparison.refused[model.name] = str(error)
    return comparison


def is_misleading(result: Result) -> bool:
    """A mean far outside its narrow range would set the scale, and hide the other models."""
    return bool(evaluation_of(result).plan.entry.mean_over and not np.any(result.in_range))


def plot_comparison(
    figure: Any, mode: str, sat: Saturation, D: float, G: float, settings: Mapping[str, Any]
) -> None:
    """h (unless the flow is adiabatic) and the frictional gradient against x, on `figure`."""
    x, q, dT = np.linspace(0.005, 0.995, 397), settings.get("q"), settings.get("dT")
    jobs = [mode] * (mode in HEAT) + ["pressure_gradient"]
    panels = figure.subplots(len(jobs), sharex=True, squeeze=False)[:, 0]
    with collect_warnings():
        edges, regimes = _regimes(mode, sat, D, G, x, settings)
    for job, ax in zip(jobs, panels, strict=True):
        results = compare(job, mode, sat, D, G, x, settings).results
        handles = [_curve(ax, x, result, k) for k, result in enumerate(results.values())]
        shades = shade_regimes(ax, edges, regimes)
        ax.legend(
            handles=handles + (shades if ax is panels[0] else []),
            loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=8,
        )  # fmt: skip
        ax.set(xlim=(0, 1), ylim=(0, None), ylabel=LABELS["h" if job == mode else "dpdz"])
    drive = f", q = {q / 1e3:g} kW/m²" if q else f", dT = {dT:g} K" if dT else ""
    title = f"{data_of(sat).title}, D = {D * 1e3:.4g} mm, G = {G:g} kg/m²s{drive}"
    tube = tube_of(settings.get("enhancement"))
    panels[0].set_title(literal(f"{title}\n{mode}, {tube} tube; dashed: out of range"), fontsize=10)
    panels[-1].set_xlabel(LABELS["x"])


def _regimes(
    mode: str, sat: Saturation, D: float, G: float, x: np.ndarray, settings: Mapping[str, Any]
) -> tuple[list[float], list[Any]]:
    """The plain tube's regimes along x, and the qualities at which each begins and ends."""
    plain = {name: value for name, value in settings.items() if name != "enhancement"}
    suite, point = _split(mode, {"D": D, "G": G, "x": x}, plain)
    regime = Survey(suite, sat, point, "nan").regime
    starts = np.flatnonzero(regime[1:] != regime[:-1]) + 1
    return [0, *(x[starts] + x[starts - 1]) / 2, 1], [regime[0], *regime[starts]]


def _curve(ax: Any, x: np.ndarray, result: Result, k: int) -> Any:
    values, colour = main_value(result), LINE_COLOURS[k % len(LINE_COLOURS)]
    outside = np.convolve(~result.in_range, [1, 1, 1], "same") > 0
    if is_misleading(result) and ax.lines:
        values = np.full_like(values, np.nan)
    ax.plot(x, np.where(outside, values, np.nan), color=colour, lw=1.2, ls="--")
    label = result.model + (" (out of range; not drawn)" if np.isnan(values).all() else "")
    return ax.plot(x, np.where(result.in_range, values, np.nan), color=colour, label=label)[0]


def _split(
    mode: str, point: dict[str, Any], settings: Mapping[str, Any]
) -> tuple[Suite, dict[str, Any]]:
    drive = {name: settings[name] for name in ("q", "dT") if name in settings}
    return Suite(
        mode, settings={n: v for n, v in settings.items() if n not in drive}
    ), point | drive
