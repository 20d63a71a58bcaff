"""Draw a map, filled or as outlines."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.typing import ColorType, LineStyleType
from shapely import Geometry

from flowmap._shared.errors import InputError, listed, warn
from flowmap._shared.regime import Regime
from flowmap._shared.style import (
    LABELS,
    LINE_COLOURS,
    REGIME_COLOURS,
    ink,
    literal,
    new_axes,
    regime_label,
)
from flowmap.maps.confidence import draw_confidence
from flowmap.maps.curve_names import write_curve_names
from flowmap.maps.labels import place_labels
from flowmap.maps.overlays import Contours, draw_contours, draw_points, tube_shown
from flowmap.maps.traced import OUTSIDE, TracedMap
from flowmap.maps.window import WINDOWS
from flowmap.predict.arguments import Given

_LEGEND_WIDTH = 96  # in characters
_MARK = "flowmap"  # by which a later map finds what an earlier one drew


@dataclass(frozen=True)
class Look:
    fill: bool = True
    color: ColorType | None = None
    linestyle: LineStyleType | None = None
    label: str | None = None
    curve_names: bool = False
    alpha: float = 1.0  # of the fill
    avoid: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # with the regimes' names

    @property
    def text_colour(self) -> ColorType:
        return "black" if self.fill and self.alpha == 1 else ink()


class Layers(NamedTuple):
    """What is drawn of a map, before the regimes' names take the room that is left."""

    regions: dict[Regime, Artist]
    handles: list[Artist]  # for the legend
    markers: np.ndarray  # the places of the user's points
    obstacles: np.ndarray  # and those of other lines and texts
    backed: bool  # whether lines run through the regions


def draw(
    traced: TracedMap,
    ax: Axes | None,
    points: object,
    contours: Contours | None,
    arguments: Given,
    look: Look,
) -> Axes:
    """Outlines on axes that have a map already leave its window, title and names as they are."""
    if arguments and contours is None:
        raise InputError(
            f"plot uses {listed(arguments)} only for contours, and none were asked for."
        )
    ax = new_axes(ax)
    earlier = [patch for patch in ax.patches if patch.get_gid() == f"{_MARK} region"]
    first = look.fill or not earlier
    other_labels = [LABELS[w.names[0]] for w in WINDOWS.values() if w.axes != traced.window.axes]
    if not first and ax.get_xlabel() in other_labels:
        raise InputError("The two maps have different axes. Give both the same axes= in flow_map.")
    if first:
        title = traced.title_without((), tube_shown(traced, points, arguments))
        ax.set_title(literal(title), fontsize=11)
    layers = draw_layers(traced, ax, points, contours, arguments, look, first)
    homeless = write_names(traced, ax, layers, look) if first else []
    _legend(ax, [*layers.handles, *(layers.regions[regime] for regime in homeless if look.fill)])
    return ax


def draw_layers(
    traced: TracedMap,
    ax: Axes,
    points: object,
    contours: Contours | None,
    arguments: Given,
    look: Look,
    first: bool = True,
) -> Layers:
    window, regions = traced.window, {}
    if first:
        scale = "log" if window.logarithmic else "linear"
        ax.set(xscale=scale, xlim=(window.low[0], window.high[0]), xlabel=LABELS[window.names[0]])
        ax.set(yscale=scale, ylim=(window.low[1], window.high[1]), ylabel=LABELS[window.names[1]])
        for regime, region in traced.regions.items():
            patch = PathPatch(_path(region), lw=0, label=regime_label(regime))
            patch.set(facecolor=REGIME_COLOURS[regime], alpha=look.alpha, visible=look.fill)
            patch.set_gid(f"{_MARK} region")
            regions[regime] = ax.add_artist(patch)
    line, colour = _outline(traced, ax, look), look.text_colour

    handles: list[Artist] = [] if look.label is None else [line]
    markers, obstacles = np.empty((0, 2)), [look.avoid]
    faded = isinstance(contours, str) and contours == "confidence"
    if faded:
        if not look.fill:
            raise InputError("contours = 'confidence' fades the tints, and fill=False draws none.")
        handles += draw_confidence(traced, ax, arguments)
    elif contours is not None:
        before = len(ax.texts)
        handles.append(draw_contours(traced, ax, contours, arguments, colour))
        obstacles.append(np.reshape([text.get_position() for text in ax.texts[before:]], (-1, 2)))
    if look.curve_names:
        obstacles.append(write_curve_names(traced, ax, colour if first else line.get_color()))
    if points is not None:
        places, marks = draw_points(traced, ax, points, colour)
        handles += marks
        markers = places[window.shows(places)]
        if outside := (~np.isnan(places).any(axis=1)).sum() - len(markers):
            warn(f"{outside} of {len(places)} points are outside the map's window.")
    if traced.unit_outside is not None:
        handles.append(_hatch(ax, traced.in_axes(traced.unit_outside), line.get_color()))
    crossed = contours is not None or len(look.avoid) > 0 or traced.unit_outside is not None
    backed = crossed and not faded  # in the full tint, a backing would stand out from a veil
    return Layers(regions, handles, markers, np.concatenate(obstacles), backed)


def write_names(traced: TracedMap, ax: Axes, layers: Layers, look: Look) -> list[Regime]:
    """Returns the regimes whose names found no room."""
    to_unit = (ax.transScale + ax.transLimits).transform
    return place_labels(
        ax, traced.unit_regions, to_unit(layers.markers), to_unit(layers.obstacles),
        layers.backed, look.text_colour, look.alpha * look.fill,
    )  # fmt: skip


def _hatch(ax: Axes, region: Geometry, colour: ColorType) -> Artist:
    """In the colour of the map's lines, and across the hatching of the map before it."""
    count = sum(patch.get_gid() == f"{_MARK} outside" for patch in ax.patches)
    patch = PathPatch(
        _path(region), fill=False, lw=0, hatch=("///", "\\\\\\")[count % 2], label=OUTSIDE,
        edgecolor=to_rgba(colour, 0.35), gid=f"{_MARK} outside",
    )  # fmt: skip
    return ax.add_artist(patch)


def _outline(traced: TracedMap, ax: Axes, look: Look) -> Line2D:
    plain = look.fill and look.color is None
    count = sum(line.get_gid() == f"{_MARK} outline" for line in ax.lines)
    if look.color is not None:
        colour = look.color
    elif plain:
        colour = "#222222"
    else:
        colour = (ink(), *LINE_COLOURS[1:])[count % len(LINE_COLOURS)]
    (line,) = ax.plot(
        *traced.outline.T, color=colour, ls=look.linestyle or "-", lw=0.8 if plain else 1.5,
        gid=f"{_MARK} outline", scalex=False, scaley=False,
    )  # fmt: skip
    if look.label is not None:
        line.set_label(literal(look.label))
    return line


def _legend(ax: Axes, new: list[Artist]) -> None:
    """It keeps the entries of the maps that were drawn there before, with the lines first."""
    old = ax.get_legend()
    handles = [*(vars(old).get(_MARK, []) if old else []), *new]
    hatches = [handle for handle in handles if handle.get_gid() == f"{_MARK} outside"]
    handles = [handle for handle in handles if handle not in hatches] + hatches[:1]
    handles.sort(key=lambda handle: handle.get_gid() != f"{_MARK} outline")
    if handles:
        longest = max(len(line) for h in handles for line in str(h.get_label()).split("\n"))
        columns = max(1, min(3, len(handles), _LEGEND_WIDTH // (longest + 1)))
        legend = ax.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.11), frameon=False,
            ncols=columns, fontsize=8.5,
        )  # fmt: skip
        vars(legend)[_MARK] = handles


def _path(region: Geometry) -> Path:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region)))
    return Path.make_compound_path(*(Path(np.array(ring.coords), closed=True) for ring in rings))
