"""`flow_map` and the `FlowMap`."""

from collections.abc import Mapping
from functools import cached_property, partial
from itertools import combinations
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import shapely

from flowmap._shared.errors import InputError, collect_warnings, listed, one_of, warn
from flowmap._shared.numbers import Inputs, Numbers, frozen, single
from flowmap._shared.regime import Regime, regime_of
from flowmap.maps.tracer import changes, trace
from flowmap.maps.window import INSIDE, SUPERFICIAL, Window, quality_window
from flowmap.predict.patterns import choose_map, classify
from flowmap.predict.results import Classification
from flowmap.properties.state import Saturation, require_saturation
from flowmap_kernels.engine.arrays import run

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Crossing(NamedTuple):
    """A quality at which the regime changes, with the regimes at lower and at higher quality."""

    x: float
    below: Regime
    above: Regime


class Margin(NamedTuple):
    """The distance to another regime, along G and along x; infinite if there is none that way."""

    G: Numbers
    x: Numbers


class FlowMap:
    """The map of one state and diameter. `flow_map` makes it."""

    def __init__(self, probe: Classification, mode: str, window: Window) -> None:
        self._model, self._mode, self._window = probe._entry, mode, window
        self._sat, self._arguments = probe._request.sat, probe._request.arguments
        self._unit_regions = {
            regime_of(code): geometry
            for code, geometry in trace(lambda u, v: self._codes(*self._flow(u, v))).items()
        }

    def _flow(self, u: Numbers, v: Numbers) -> tuple[Numbers, Numbers]:
        return self._window.flow(self._sat, *self._window.from_unit(u, v))

    def _codes(self, G: Numbers, x: Numbers) -> np.ndarray:
        shape = np.broadcast_shapes(np.shape(G), np.shape(x))
        return run(self._model._kernel, self._arguments | {"G": G, "x": x}, shape)["regime"]

    def _in_axes(self, geometry: Any) -> Any:
        return shapely.transform(
            geometry, lambda uv: np.column_stack(self._window.from_unit(*uv.T))
        )

    @property
    def model(self) -> str:
        return self._model.name

    @property
    def regions(self) -> Mapping[Regime, Any]:
        """Regime → shapely geometry in (x, G) or (j_v, j_l). They tile the window."""
        return MappingProxyType(self._regions)

    @property
    def boundaries(self) -> Mapping[str, Any]:
        """A name such as `"intermittent/annular"` → the shapely line between those two regimes."""
        return MappingProxyType(self._boundaries)

    @cached_property
    def _regions(self) -> dict[Regime, Any]:
        return {regime: self._in_axes(geometry) for regime, geometry in self._unit_regions.items()}

    @cached_property
    def _boundaries(self) -> dict[str, Any]:
        lines = {}
        for (one, a), (other, b) in combinations(self._unit_regions.items(), 2):
            shared = shapely.get_parts(a.boundary.intersection(b.boundary))
            shared = shared[shapely.length(shared) > 0]
            if shared.size:
                merged = shapely.line_merge(shapely.multilinestrings(shared))
                lines[f"{one}/{other}"] = self._in_axes(merged)
        return lines

    def crossings(self, G: float) -> list[Crossing]:
        """The changes of regime at the mass flux `G`, in the order of rising quality."""
        G = single("G", G)
        # Closer together at the ends, where gas–liquid flow changes its regime.
        found = changes(lambda t: self._codes(G, _quality(t)), -1, 1)
        return [Crossing(float(_quality(t)), regime_of(a), regime_of(b)) for t, a, b in found]

    def margin(self, *, G: Numbers, x: Numbers) -> Margin:
        """How far each point is from another regime: in G at its own x, and in x at its own G."""
        inputs = Inputs()
        ends = "()" if self._model._two_phase_only else "[]"
        points = np.broadcast(inputs.add("G", G), inputs.add("x", x, ends=ends))
        in_G, in_x = np.full((2, points.size), np.nan)
        G_top = float(self._flow(1.0, 1.0)[0])
        for k, (G, x) in enumerate(points):
            if not np.isnan(G + x):
                span = np.log([INSIDE * G_top, max(G_top, 2 * G)])
                found = changes(partial(self._codes_along_log_G, x), *span)
                in_G[k] = min((abs(np.exp(t) - G) for t, _, _ in found), default=np.inf)
                in_x[k] = min((abs(c.x - x) for c in self.crossings(G)), default=np.inf)
        return Margin(frozen(in_G.reshape(inputs.shape)), frozen(in_x.reshape(inputs.shape)))

    def _codes_along_log_G(self, x: float, log_G: np.ndarray) -> np.ndarray:
        return self._codes(np.exp(log_G), x)

    def plot(
        self, ax: "Axes | None" = None, points: Any = None, contours: Any = None, **arguments: Any
    ) -> "Axes":
        """Draw the map, and return its `Axes`.

        `points` is a result, or a dict or DataFrame with `G` and `x` (or `j_l` and `j_v`) and
        perhaps `regime`; or a pair in the axes' own order, `(x, G)`. `contours` is `"h"`,
        `"time_fraction"`, a time fraction, or a function `f(G, x)`. Further arguments, such as `dT`
        and `time_fraction`, go to the heat transfer model behind the contours.
        """
        from flowmap.maps.plot import draw

        return draw(self, ax, points, contours, arguments)

    @property
    def _title(self) -> str:
        q, fixed_G = self._arguments.get("q"), self._arguments.get("fixed_G")
        title = f"{self._sat._title}, D = {self._arguments['D'] * 1e3:.4g} mm"
        title += "" if q is None else f", q = {q / 1e3:.4g} kW/m²"
        drawn = "" if fixed_G is None else f", drawn at G = {fixed_G:g} kg/m²s"
        return f"{title}\n{self._mode}: {self.model} map{drawn}"

    def __repr__(self) -> str:
        return f"<FlowMap of {'; '.join(self._title.splitlines())}; {listed(self._unit_regions)}>"


def _quality(t: Numbers) -> Numbers:
    return np.clip(np.sin(np.pi / 4 * (t + 1)) ** 2, INSIDE, 1 - INSIDE)


def flow_map(
    sat: Saturation,
    *,
    D: float,
    q: float | None = None,
    G_max: float | None = None,
    fixed_G: float | None = None,
    axes: str | None = None,
    mode: str | None = None,
    model: str | None = None,
    **options: Any,
) -> FlowMap:
    """The flow-pattern map of one state and diameter. `mode`, `model` and `q` are as in `classify`.

    `axes="quality"` is x against G up to `G_max` (1500 kg/m²s by default); `axes="superficial"` is
    j_v against j_l. By default the map agrees with `classify` everywhere. `fixed_G` gives the
    drawing of the papers, whose void fraction is taken at one mass flux.
    """
    entry, mode = choose_map(require_saturation(sat, single="flow_map"), mode, model, q)
    axes = entry._axes if axes is None else one_of("axes", axes, ("quality", "superficial"))
    if axes == "superficial" and G_max is not None:
        raise InputError("G_max is for axes='quality'; the superficial axes have a fixed window.")
    G_max = 1500.0 if G_max is None else single("G_max", G_max)
    settings: dict[str, Any] = {"D": D, "q": q, "fixed_G": fixed_G, **options}
    settings = {
        k: single(k, v, ends="[)") if k == "q" else single(k, v)
        for k, v in settings.items()
        if v is not None
    }

    # A window always reaches beyond the range of G, so only the other limits are worth a warning.
    G = next((np.clip(300.0, m.low, m.high) for m in entry._limits if m.name == "G"), 300.0)
    with collect_warnings() as messages:
        probe = classify(sat, G=G, x=0.5, mode=mode, model=entry.name, **settings)
    if probe.regime == Regime.invalid:
        raise InputError("sat: the state is NaN or invalid, so it has no map.")
    warn(*messages)
    return FlowMap(probe, mode, SUPERFICIAL if axes == "superficial" else quality_window(G_max))
