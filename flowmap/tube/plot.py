"""Draw a tube's profiles, and its path on the flow map."""

from typing import Any

import numpy as np

from flowmap._shared.errors import collect_warnings
from flowmap._shared.style import LABELS, LINE_COLOURS, ink, literal, new_figure, shade_regimes
from flowmap.maps.flow_map import flow_map
from flowmap.tube.result import Flow, TubeResult

SIZE = (11.5, 6.8)


def draw(tube: TubeResult, flow: Flow, figure: Any) -> Any:
    figure = figure or new_figure(SIZE)
    profile, grid = tube.profile, figure.add_gridspec(4, 2, height_ratios=(2, 2, 2, 3))
    z, regime = profile["z"], profile["regime"]
    starts = np.concatenate([[0], np.flatnonzero(regime[1:-1] != regime[:-2]) + 1])
    curves = {
        "Quality $x$ [–]": profile["x"],
        LABELS["h"]: profile["h"],
        "Pressure [bar]": profile["p"] / 1e5,
        "Temperature [°C]": profile["T"] - 273.15,
    }
    for row, (label, values) in enumerate(curves.items()):
        ax = figure.add_subplot(grid[row, 0], xlim=(0, z[-1]), ylabel=label)
        shades = shade_regimes(ax, [*z[starts], z[-1]], regime[starts])
        handles = ax.plot(z, values, color=ink(), label="Fluid")
        ax.tick_params(labelbottom=row == len(curves) - 1)
        ax.ticklabel_format(axis="y", useOffset=False)
    other = profile["T"] + profile["dT"] * (1 if tube.mode == "boiling" else -1)
    handles += ax.plot(z, other - 273.15, color=LINE_COLOURS[2], label="Inner wall")
    if "T_secondary" in profile:
        other = profile["T_secondary"]
        handles += ax.plot(z, other - 273.15, color=LINE_COLOURS[1], label="Secondary fluid")
        k = np.abs(other - profile["T"]).argmin()
        ends = np.array([other[k], profile["T"][k]]) - 273.15
        label = f"Closest approach, {np.ptp(ends):.2f} K"
        handles += ax.plot(
            z[[k, k]], ends, "o-", color=LINE_COLOURS[4], ms=4, label=label, clip_on=False
        )
    ax.legend(
        handles=handles + shades, fontsize=8, ncols=4, loc="upper center",
        bbox_to_anchor=(0.5, -0.3), frameon=False,
    )  # fmt: skip
    ax.set_xlabel("Distance from the inlet $z$ [m]")
    _draw_path(tube, flow, figure.add_subplot(grid[:, 1]))
    summary = f"{tube.length:.3g} m, {tube.duty:.0f} W, {tube.pressure_drop / 1e3:.3g} kPa lost"
    summary += f", {tube.charge * 1e3:.3g} g of charge"
    figure.suptitle(literal(f"{flow.inlet.fluid}, {tube.mode} by {tube.model}: {summary}"))
    return figure


def _draw_path(tube: TubeResult, flow: Flow, ax: Any) -> None:
    """The map is that of the inlet's state and, in boiling, of the flux at which dryout begins."""
    z, q, q_map = tube.profile["z"], tube.profile["q"], None
    if tube.mode == "boiling" and flow.chart.takes("q"):
        q_map = q[z == tube.z_dryout][0] if tube.z_dryout else np.trapezoid(q, z) / tube.length
    with collect_warnings():
        flow_map(
            flow.inlet, D=flow.D, q=q_map, G_max=2 * flow.G, axes="quality", mode=tube.mode,
            model=flow.chart, inclination_deg=flow.inclination_deg,
        ).plot(ax, points=tube)  # fmt: skip
