"""Fit a figure's titles, legends and names to its size, now and whenever that size changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotParams
from matplotlib.layout_engine import ConstrainedLayoutEngine

from flowmap._shared.figures.figure import letter_size, root_of
from flowmap._shared.figures.legend import LegendBelow
from flowmap._shared.figures.texts import Wrapped, thin_ticks

PANEL_HEIGHT = 10  # the least, in letters, for which a figure of several panels grows taller
_ROOMY = 30  # a height in letters that holds any panel's title, labels and legend
# From an axis to its numbers, in letters, and a tick in points, as matplotlib usually has them.
_TICK_GAP, _TICK_LENGTH = 0.7, 3.5
_UNMOVED = 0.01  # in pixels
_MARK = "flowmap"  # the attribute of a figure that holds its `_Fitting`


@dataclass
class Panel:
    """One `Axes` of ours.

    `write_names` writes what depends on the room within the axes. It returns the legend's entries
    for what found none.
    """

    ax: Axes
    write_names: Callable[[], list[Artist]] = list
    entries: list[Artist] = field(default_factory=list)  # of its legend
    legend_title: str = ""
    has_legend: bool = False
    legend: LegendBelow | None = None

    def __post_init__(self) -> None:
        self.across = Wrapped(self.ax.title), Wrapped(self.ax.xaxis.label)
        self.up = Wrapped(self.ax.yaxis.label)
        # With large letters and the usual gap, the two numbers at the corner would touch.
        if rcParams["xtick.major.pad"] < (gap := _TICK_GAP * rcParams["font.size"] - _TICK_LENGTH):
            self.ax.tick_params(pad=gap)

    def wrap_texts(self) -> None:
        for text in self.across:
            text.fit(self.ax.bbox.width)
        self.up.fit(self.ax.bbox.height)
        thin_ticks(self.ax)

    def fit_legend(self, more: Sequence[Artist]) -> None:
        """A legend that the user has removed or replaced is left alone."""
        if not self.has_legend or self.legend not in (None, self.ax.get_legend()):
            return
        if self.entries or more:
            self.legend = self.legend or LegendBelow(self.ax, self.entries, self.legend_title)
            self.legend.fit_under(self.ax, more)
        elif self.legend is not None:
            self.legend.remove()
            self.legend = None


class _Fitting:
    """All that flowmap has drawn on one figure."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.panels: dict[Axes, Panel] = {}
        self.titles: list[tuple[Figure, Wrapped]] = []  # with the figure or subfigure of each
        self.legends: list[tuple[Figure, LegendBelow]] = []
        self.fitted_for: object = None

    def _state(self) -> object:
        """What the fit depends on."""
        texts = [(ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) for ax in self.figure.axes]
        limits = [ax.viewLim.bounds for ax in self.panels]
        return self.figure.get_size_inches().tolist(), texts, limits

    def is_stale(self) -> bool:
        return self.fitted_for != self._state()

    def _lay_out(self) -> None:
        engine = self.figure.get_layout_engine()
        if isinstance(engine, _FittingLayout):
            engine.lay_out(self.figure)
        elif engine is not None:
            engine.execute(self.figure)

    def fit_frame(self) -> list[Panel]:
        """Fit all that lies outside the axes. Returns the panels that are still on the figure."""
        self.panels = {ax: panel for ax, panel in self.panels.items() if ax in self.figure.axes}
        panels = list(self.panels.values())
        for figure, title in self.titles:
            title.fit(0.97 * figure.bbox.width)
        for figure, legend in self.legends:
            legend.fit(0.97 * figure.bbox.width)
        for panel in panels:
            if panel.legend is not None:
                panel.legend.set_visible(False)
        # Wrapping takes room from the axes, which may call for more wrapping.
        self._lay_out()
        for _ in range(3):
            before = [panel.ax.bbox.bounds for panel in panels]
            for panel in panels:
                panel.wrap_texts()
                panel.fit_legend(())
            self._lay_out()
            after = [panel.ax.bbox.bounds for panel in panels]
            if np.allclose(before, after, rtol=0, atol=_UNMOVED):
                break
        return panels

    def fit(self) -> None:
        panels = self.fit_frame()
        # A name that goes to the legend takes room from the axes, and may push out another.
        homeless: dict[Axes, list[Artist]] = {panel.ax: [] for panel in panels}
        settled = False
        while not settled:
            settled = True
            for panel in panels:
                panel.wrap_texts()
                known = homeless[panel.ax]
                new = [entry for entry in panel.write_names() if entry not in known]
                if new and panel.has_legend:
                    known += new
                    panel.fit_legend(known)
                    settled = False
            self._lay_out()
        self.fitted_for = self._state()


class _FittingLayout(ConstrainedLayoutEngine):
    """matplotlib's constrained layout, which first fits our texts if the figure has changed.

    On a figure that came with no layout, it stands back once the user sets the margins.
    """

    def __init__(self, figure: Figure) -> None:
        earlier = figure.get_layout_engine()
        super().__init__(**earlier.get() if earlier else {})
        self._margins = None if earlier else _margins_of(figure)
        self._adjust_compatible = earlier is None

    def lay_out(self, figure: Figure) -> None:
        if self._margins in (None, _margins_of(figure)):
            super().execute(figure)

    def execute(self, fig: Figure) -> None:
        fitting = _fitting_of(fig)
        if fitting.is_stale():
            fitting.fit()
        self.lay_out(fig)


def _margins_of(figure: Figure) -> dict[str, float]:
    return dict(vars(figure.subplotpars))


def _fitting_of(figure: Figure) -> _Fitting:
    figure = root_of(figure)
    return vars(figure).setdefault(_MARK, _Fitting(figure))


def _take_over_layout(figure: Figure) -> None:
    """A user's own layout, margins or placed axes stay as they are."""
    engine = figure.get_layout_engine()
    usual_margins = vars(figure.subplotpars) == vars(SubplotParams())
    unarranged = usual_margins and all(ax.get_subplotspec() for ax in figure.axes)
    if type(engine) is ConstrainedLayoutEngine or engine is None and unarranged:
        figure.set_layout_engine(_FittingLayout(figure))


def panel_of(ax: Axes) -> Panel:
    """The record of `ax`, which lasts until the axes are cleared."""
    panels = _fitting_of(ax.figure).panels  # type: ignore[arg-type]
    if ax not in panels or panels[ax].across[0].text is not ax.title:
        panels[ax] = Panel(ax)
    return panels[ax]


def add_legend(ax: Axes, entries: Sequence[Artist], title: str = "") -> None:
    """Add entries to the legend under `ax`. It is drawn when the plot is finished."""
    panel = panel_of(ax)
    panel.entries, panel.legend_title = [*panel.entries, *entries], title or panel.legend_title
    if panel.legend is not None and panel.legend is ax.get_legend():
        panel.legend.remove()
    panel.has_legend, panel.legend = True, None


def finish_axes(ax: Axes) -> Axes:
    """Fit a plot of one panel. The figure keeps its size."""
    panel_of(ax)
    fitting = _fitting_of(ax.figure)  # type: ignore[arg-type]
    _take_over_layout(fitting.figure)
    fitting.fit()
    return ax


def finish_figure(
    figure: Figure,
    panels: Sequence[Axes],
    title: str,
    entries: Sequence[Artist] = (),
    legend_title: str = "",
    least_height: float = PANEL_HEIGHT,
) -> Figure:
    """Give a figure of several panels its title and its legend, and fit it.

    It keeps its width. It grows taller if one of the `panels` would otherwise be lower than
    `least_height` letters.
    """
    fitting = _fitting_of(figure)
    for ax in figure.axes:
        panel_of(ax)
    if title:
        fitting.titles.append((figure, Wrapped(figure.suptitle(title))))
    if entries:
        fitting.legends.append((figure, LegendBelow(figure, entries, legend_title)))
    _take_over_layout(fitting.figure)
    if figure is fitting.figure and isinstance(figure.get_layout_engine(), _FittingLayout):
        _grow(fitting, panels, least_height)
    fitting.fit()
    return figure


def _grow(fitting: _Fitting, panels: Sequence[Axes], least_height: float) -> None:
    """Lay the figure out with room to spare, to learn how much of its height the texts take."""
    figure = fitting.figure
    width, height = figure.get_size_inches()
    rows = len({round(ax.get_position().y0, 3) for ax in panels})
    trial = max(height, (rows + 1) * _ROOMY * rcParams["font.size"] / 72)
    figure.set_size_inches(width, trial, forward=False)
    fitting.fit_frame()
    spans = sorted(tuple(ax.get_position(original=True).intervaly * trial) for ax in figure.axes)
    in_axes = reached = 0.0
    for bottom, top in spans:
        in_axes += max(top - max(bottom, reached), 0)
        reached = max(reached, top)
    lowest = min(ax.get_position(original=True).height for ax in panels) * trial
    needed = trial - in_axes + in_axes * least_height * letter_size() / lowest
    figure.set_size_inches(width, max(height, needed))
