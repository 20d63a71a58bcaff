"""Draw a map."""

from typing import Any

import numpy as np
import shapely
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from flowmap._shared.errors import InputError, listed, warn
from flowmap._shared.style import LABELS, REGIME_COLOURS, literal, new_axes, regime_label
from flowmap.maps.chart import Chart
from flowmap.maps.labels import place_labels
from flowmap.maps.overlays import draw_contours, draw_points


def draw(chart: Chart, ax: Any, points: Any, contours: Any, arguments: dict[str, Any]) -> Any:
    if arguments and contours is None:
        raise InputError(
            f"plot uses {listed(arguments)} only for contours, and none were asked for."
        )
    ax, window = new_axes(ax), chart.window
    scale = "log" if window.logarithmic else "linear"
    ax.set(xscale=scale, xlim=(window.low[0], window.high[0]), xlabel=LABELS[window.names[0]])
    ax.set(yscale=scale, ylim=(window.low[1], window.high[1]), ylabel=LABELS[window.names[1]])
    ax.set_title(literal(chart.title), fontsize=11)
    patches = {}
    for regime, region in chart.regions.items():
        colour, name = REGIME_COLOURS[regime], regime_label(regime)
        patch = PathPatch(_path(region), facecolor=colour, edgecolor="#222222", lw=0.8, label=name)
        patches[regime] = ax.add_artist(patch)

    handles: list[Any] = []
    taken = np.empty((0, 2))
    if contours is not None:
        before = len(ax.texts)
        handles.append(draw_contours(chart, ax, contours, arguments))
        taken = np.reshape([text.get_position() for text in ax.texts[before:]], (-1, 2))
    if points is not None:
        places, marks = draw_points(chart, ax, points)
        handles += marks
        outside = ((places < window.low) | (places > window.high)).any(axis=1)
        if outside.any():
            warn(f"{outside.sum()} of {len(places)} points are outside the map's window.")
        taken = np.concatenate([taken, places[~outside & np.isfinite(places).all(axis=1)]])

    on_unit_square = (ax.transScale + ax.transLimits).transform(taken)
    handles += [
        patches[regime]
        for regime in place_labels(ax, chart.unit_regions, on_unit_square, contours is not None)
    ]
    if handles:
        ax.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.11), frameon=False,
            ncols=min(3, len(handles)), fontsize=8.5,
        )  # fmt: skip
    return ax


def _path(region: Any) -> Path:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region)))
    return Path.make_compound_path(*(Path(np.array(ring.coords), closed=True) for ring in rings))
