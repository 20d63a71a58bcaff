"""One HTML file with a map at several temperatures and diameters, which needs no Python."""

from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from bokeh.embed import file_html
from bokeh.layouts import column
from bokeh.models import CustomJS, CustomJSTickFormatter, Div, Slider
from bokeh.resources import INLINE

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings
from flowmap._shared.files import atomic
from flowmap._shared.numbers import single
from flowmap._shared.rectangle import Rectangle, size_in_mm
from flowmap._shared.regime import Regime
from flowmap._shared.style import regime_label
from flowmap.maps.chart import Chart
from flowmap.maps.flow_map import chart_of, flow_map
from flowmap.maps.web.drawing import Drawing, key, shapes
from flowmap.predict.heat import HEAT
from flowmap.properties.lookup import saturation
from flowmap.properties.state import Saturation

ACROSS, UP = 50, 60  # the stored points, at the centres of as many cells
KELVINS = (-20, -15, -10, -5, 0, 5, 10, 15, 20)
SCALES = (0.5, 0.625, 0.8, 1, 1.25, 1.6, 2)
TEMPLATE = """{% block postamble %}<link rel="icon" href="data:,">
<style>body { margin: 12px; height: auto }</style>{% endblock %}"""
_SCRIPT = (Path(__file__).parent / "offline.js").read_text("utf-8")


def _states(chart: Chart) -> dict[int, Saturation]:
    """By their distance in K from the map's. The user's own properties hold at one alone."""
    data, origin = chart.probe.data, chart.probe.data.kind.origin
    if origin is None or data.inputs.values.keys() - {"T", "p", "T_bubble", "T_dew"}:
        return {0: chart.sat}
    low, high = data.kind.table.column("T")[[0, -1]]
    fluid, T = dict(origin.parts) or origin.name, chart.sat.T
    return {
        step: saturation(fluid, T=T + step) if step else chart.sat
        for step in KELVINS
        if not step or low <= T + step <= high - 2
    }


def _scaled(D: Any, scale: float) -> Any:
    if isinstance(D, Rectangle):
        return Rectangle(width=vars(D)["width"] * scale, height=vars(D)["height"] * scale)
    return D * scale


def _drive(chart: Chart, arguments: dict[str, Any]) -> dict[str, Any]:
    """The arguments for h: the map's own heat flux, or else 5 K, unless the user gives one."""
    if chart.mode not in HEAT:
        for name in arguments:
            raise InputError(f"{name}: an adiabatic map has no h.")
        return {}
    given = {name: single(name, arguments[name]) for name in arguments.keys() & {"dT", "q"}}
    usual = {"q": chart.arguments["q"]} if chart.arguments.get("q") else {"dT": 5.0}
    sloped = {"inclination_deg": chart.arguments.get("inclination_deg")}
    twin = {"model": chart.entry.name} if chart.entry.name in catalogue.JOBS[chart.mode] else {}
    return sloped | twin | arguments | (given or usual)


def _frame(chart: Chart, heat: dict[str, Any]) -> tuple[dict[str, Any], str]:
    """One position of the sliders, and the model of its h."""
    cells = np.meshgrid((np.arange(ACROSS) + 0.5) / ACROSS, (np.arange(UP) + 0.5) / UP)
    G, x = chart.flow(*(place.ravel() for place in cells))
    regions, names = shapes(chart)
    frame = {"regions": regions, "names": names, "title": chart.title, "codes": chart.codes(G, x)}
    frame["key"] = key(chart.unit_regions)
    if not heat:
        return frame, ""
    result = HEAT[chart.mode](chart.sat, D=chart.channel, G=G, x=x, invalid="nan", **heat)
    return frame | {"h": np.float32(result.h), "inside": np.uint8(result.in_range)}, result.model


def _slider(title: str, labels: list[str], start: int) -> Slider:
    names = CustomJSTickFormatter(args={"labels": labels}, code="return labels[Math.round(tick)]")
    return Slider(
        title=title, start=0, end=max(len(labels) - 1, 1), value=start, step=1, format=names,
        width=700, visible=len(labels) > 1, name=title,
    )  # fmt: skip


def save(chart: Chart, path: Path, arguments: dict[str, Any]) -> None:
    heat, frames = _drive(chart, arguments), []
    with collect_warnings():
        model, states = _frame(chart, heat)[1], _states(chart)
        channels = [_scaled(chart.channel, scale) for scale in SCALES]
        channels = [D for D in channels if getattr(D, "hydraulic_diameter", D) <= 2]
        for step, sat in list(states.items()):
            try:
                maps = [chart_of(flow_map(sat, **chart.recipe | {"D": D})) for D in channels]
                frames.append([_frame(each, heat)[0] for each in maps])
            except InputError:  # a property that no source has at this temperature
                del states[step]

    drawing, window = Drawing(chart.window, 720, 520), chart.window
    temperatures = [f"{sat.T - 273.15:.4g} °C" for sat in states.values()]
    sizes = [size_in_mm(D).removeprefix("D = ") for D in channels]
    T = _slider("Temperature", temperatures, list(states).index(0))
    D = _slider("Diameter", sizes, SCALES.index(1))
    shown = frames[int(T.value)][int(D.value)]
    drawing.regions.data, drawing.names.data = shown["regions"], shown["names"]
    drawing.figure.title.text = shown["title"]
    legend = Div(text=shown["key"], width=700)
    readout = Div(text="Point at the map.", name="readout", styles={"font-size": "15px"}, height=24)
    about = f"Values are those of the nearest of {ACROSS} × {UP} stored points."
    if heat:
        drive = f"dT = {heat['dT']:g} K" if "dT" in heat else f"q = {heat['q'] / 1e3:g} kW/m²"
        about = f"h is by {escape(model)} at {drive}. {about}"
    grid = {"size": [ACROSS, UP], "low": window.low, "high": window.high, "names": window.names}
    script = CustomJS(
        code=_SCRIPT,
        args={
            "frames": frames, "T": T, "D": D, "plot": drawing.figure, "regions": drawing.regions,
            "names": drawing.names, "chosen": drawing.chosen, "readout": readout, "legend": legend,
            "grid": grid | {"logarithmic": window.logarithmic},
            "regimes": [regime_label(regime) for regime in Regime],
        },
    )  # fmt: skip
    for slider in (T, D):
        slider.js_on_change("value", script)
    for event in ("mousemove", "tap"):
        drawing.figure.js_on_event(event, script)
    page = column(drawing.figure, legend, readout, T, D, Div(text=about))
    text = file_html(page, INLINE, "Flow-pattern map", template=TEMPLATE)
    with atomic(path) as draft:
        draft.write_text(text, "utf-8")
