"""The chosen point as HTML: its numbers, its probabilities and its warnings."""

from html import escape
from math import isnan

from flowmap._shared.display import as_text
from flowmap._shared.quantities import quantity
from flowmap._shared.style import REGIME_COLOURS, regime_label
from flowmap.explorer.scene import Scene
from flowmap.explorer.wording import about_settings
from flowmap.maps.flow_map import traced_of
from flowmap.predict.probabilities import remarks_on

BAR_WIDTH = 200  # px, for a probability of 1
_PARTS = {"h_shear": "h_shear", "h_grav": "h_grav", "time_fraction": "Time fraction"}


def status(scene: Scene, any_refused: bool) -> str:
    """What the page shows, in one line of plain text."""
    if any_refused:
        return "A setting is refused, and the results are those without it. See the red note."
    traced = traced_of(scene.map)
    by = f"h by {scene.heat.model}" if scene.heat else f"friction by {scene.friction.model}"
    return (
        f"{scene.calls.mode.capitalize()}, {traced.facts['fluid']}: {traced.entry.name} map, {by}"
    )


def numbers(scene: Scene) -> str:
    rows = [("Void fraction", scene.pattern.void_fraction, "")]
    if heat := scene.heat:
        rows.append((f"h, by {heat.model}", heat.h, "W/m²K"))
        rows += [
            (t, getattr(heat, n), quantity(n).unit) for n, t in _PARTS.items() if hasattr(heat, n)
        ]
        rows += [("Heat flux", heat.q, "W/m²"), ("dT", heat.dT, "K")]
    rows.append(("Friction", scene.friction.dpdz, "Pa/m"))
    cells = "".join(
        f'<tr><td>{name}</td><td align="right">{as_text(value)}</td><td>{unit}</td></tr>'
        for name, value, unit in rows
        if not isnan(value)
    )
    regime = regime_label(scene.regime)
    return (
        f'<b style="font-size:16px">{regime}</b><table style="border-spacing:6px 0">{cells}</table>'
    )


def probability_bars(scene: Scene) -> str:
    """The likeliest regime first. One whose probability rounds to 0% is left out."""
    found, rows = scene.probabilities, []
    for regime, p in sorted(found.of.items(), key=lambda pair: -pair[1]):
        if p >= 0.005:
            bar = f"width:{p * BAR_WIDTH:.0f}px;height:10px;background:{REGIME_COLOURS[regime]}"
            rows.append(
                f'<tr><td>{regime_label(regime)}</td><td align="right">{p:.0%}</td>'
                f'<td><div style="{bar}"></div></td></tr>'
            )
    return (
        f"<b>How sure the regime is</b>, with a blur of {found.blur:g}"
        f'<table style="border-spacing:6px 0">{"".join(rows)}</table>'
        + "".join(f"<small>{escape(remark)}</small>" for remark in remarks_on(found))
    )


def warnings(scene: Scene) -> str:
    texts = list(map(about_settings, dict.fromkeys(scene.warnings)))
    if scene.calls.blend.get("time_fraction") == "estimate":
        texts.append("The time fraction is flowmap's own estimate, unpublished and uncalibrated.")
    if scene.heat and not scene.heat.range_known:
        texts.append(f"The range of {scene.heat.model} is unknown.")
    return "<br>".join(map(escape, texts))
