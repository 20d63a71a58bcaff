"""The chosen point as HTML: its numbers, its warnings, and the tube's cross-section."""

from html import escape
from math import cos, isnan, pi, sin, sqrt

from scipy.optimize import brentq

from flowmap._shared.display import as_text
from flowmap._shared.quantities import quantity
from flowmap._shared.regime import Regime
from flowmap._shared.style import REGIME_COLOURS, regime_label
from flowmap.explorer.scene import Scene
from flowmap.predict.probabilities import remarks_on

LIQUID = "#2E6FB7"
BAR_WIDTH = 200  # px, for a probability of 1
_PARTS = {
    "h_shear": "its shear part",
    "h_grav": "its gravity part",
    "time_fraction": "time fraction",
}


def numbers(scene: Scene) -> str:
    rows = [("Void fraction", scene.pattern.void_fraction, "")]
    if heat := scene.heat:
        rows.append((f"h, by {heat.model}", heat.h, "W/m²K"))
        rows += [
            (f"&emsp;{t}", getattr(heat, n), quantity(n).unit)
            for n, t in _PARTS.items()
            if hasattr(heat, n)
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
    texts = list(dict.fromkeys(scene.warnings))
    if scene.calls.blend.get("time_fraction") == "estimate":
        texts.append("The time fraction is flowmap's own estimate, unpublished and uncalibrated.")
    if scene.heat and not scene.heat.range_known:
        texts.append(f"The range of {scene.heat.model} is unknown.")
    return "<br>".join(map(escape, texts))


def _pool_angle(void: float) -> float:
    """The dry angle above a flat surface."""
    return brentq(lambda dry: (dry - sin(dry)) / (2 * pi) - void, 0, 2 * pi)


def dry_angle(scene: Scene) -> float:
    """The map's own where it has one. In dryout, the wall's dry share grows with x to x_de."""
    at, G, x = scene.pattern, scene.point["G"], scene.point["x"]
    pool = _pool_angle(min(max(at.void_fraction, 0.0), 1.0))
    if scene.regime == Regime.mist:
        return 2 * pi
    if scene.regime == Regime.dryout:
        return (
            2 * pi * min((x - at.x_di) / (at.x_de - at.x_di), 1.0) if hasattr(at, "x_di") else pool
        )
    if hasattr(at, "theta_dry"):
        return at.theta_dry
    if at.regime == Regime.stratified_wavy and hasattr(at, "G_wavy"):
        return getattr(at, "theta_strat", pool) * sqrt((at.G_wavy - G) / (at.G_wavy - at.G_strat))
    return pool if at.regime in (Regime.stratified, Regime.stratified_wavy) else 0.0


def cross_section(scene: Scene) -> str:
    """The liquid's area is true: a pool, a layer on the wetted wall, or drops."""
    void, dry = scene.pattern.void_fraction, dry_angle(scene)
    if isnan(void):
        return ""
    across, up, large = sin(dry / 2), -cos(dry / 2), int(dry < pi)
    wall = f"M {across} {up} A 1 1 0 {large} 1 {-across} {up}"
    inner = sqrt(max(1 - (1 - void) * 2 * pi / max(2 * pi - dry, 1e-9), 0.0))
    if dry >= 2 * pi:
        drop = sqrt((1 - void) / 40)
        places = ((0.85 * sqrt((k + 0.5) / 40), 2.4 * k) for k in range(40))
        liquid = "".join(
            f'<circle cx="{r * cos(a)}" cy="{r * sin(a)}" r="{drop}"/>' for r, a in places
        )
    elif dry < 1e-6:
        liquid = f'<circle r="1"/><circle r="{inner}" fill="white"/>'
    elif scene.pattern.regime == Regime.stratified or not inner:
        flat = _pool_angle(void)
        x, y = sin(flat / 2), -cos(flat / 2)
        liquid = f'<path d="M {x} {y} A 1 1 0 {int(flat < pi)} 1 {-x} {y} Z"/>'
    else:
        back = f"L {-across * inner} {up * inner} A {inner} {inner} 0 {large} 0"
        liquid = f'<path d="{wall} {back} {across * inner} {up * inner} Z"/>'
    return (
        '<svg viewBox="-1.1 -1.1 2.2 2.2" width="132" height="132" role="img" '
        f'aria-label="The cross-section, with the liquid in blue"><g fill="{LIQUID}">{liquid}</g>'
        '<circle r="1.025" fill="none" stroke="#999" stroke-width="0.05"/></svg>'
        f'<div style="text-align:center">Dry angle {dry * 180 / pi:.0f}°</div>'
    )
