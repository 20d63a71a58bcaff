"""Draw a tube's profiles, and its path on the flow map."""

from typing import TYPE_CHECKING, Any

import numpy as np

from flowmap._shared.errors import collect_warnings
from flowmap._shared.style import LABELS, LINE_COLOURS, literal, shade_regimes
from flowmap.catalogue import JOBS
from flowmap.maps.flow_map import flow_map

if TYPE_CHECKING:
    from flowmap.tube.result import TubeResult

SIZE = (11.5, 6.5)


def draw(tube: "TubeResult", figure: Any) -> Any:
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=SIZE, layout="constrained")
    profile, grid = tube.profile, figure.add_gridspec(4, 2)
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
        shade_regimes(ax, [*z[starts], z[-1]], regime[starts])
        handles = ax.plot(z, values, color=LINE_COLOURS[0], label="Fluid")
        ax.tick_params(labelbottom=row == len(curves) - 1)
        ax.ticklabel_format(axis="y", useOffset=False)
    wall = profile["T"] + profile["dT"] * (1 if tube.mode == "boiling" else -1)
    handles += ax.plot(z, wall - 273.15, color=LINE_COLOURS[2], label="Inner wall")
    if "T_secondary" in profile:
        secondary = profile["T_secondary"] - 273.15
        handles += ax.plot(z, secondary, color=LINE_COLOURS[1], label="Secondary fluid")
    ax.legend(
        handles=handles,
        fontsize=8,
        ncols=3,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.42),
        frameon=False,
    )
    ax.set_xlabel("Distance from the inlet $z$ [m]")
    _draw_path(tube, figure.add_subplot(grid[:, 1]))
    summary = f"{tube.length:.3g} m, {tube.duty:.0f} W, {tube.pressure_drop / 1e3:.3g} kPa lost"
    figure.suptitle(literal(f"{tube._inlet.fluid}, {tube.mode} by {tube.model}: {summary}"))
    return figure


def _draw_path(tube: "TubeResult", ax: Any) -> None:
    """The map is that of the inlet's state and, in boiling, of the flux at which dryout begins."""
    x, q, G = tube.profile["x"], tube.profile["q"], tube._G
    q_map = None
    if tube.mode == "boiling":
        at = tube.z_dryout
        q_map = q[tube.profile["z"] == at][0] if at else tube.duty / (np.pi * tube._D * tube.length)
    model = tube.model if tube.model in JOBS["map"] else None
    with collect_warnings():
        flow_map(tube._inlet, D=tube._D, q=q_map, G_max=2 * G, mode=tube.mode, model=model).plot(
            ax, points=(np.linspace(x[0], x[-1], 30), G)
        )
    ax.collections[-1].remove()  # the points only kept the names clear of the arrow
    ax.annotate("", (x[-1], G), (x[0], G), arrowprops={"arrowstyle": "-|>", "lw": 2, "color": "k"})
