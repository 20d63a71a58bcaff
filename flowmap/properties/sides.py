"""A fluid's tables of subcooled liquid and superheated vapour."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from flowmap.properties import builder, store
from flowmap.properties.names import Fluid
from flowmap.properties.state_data import Kind, StateData
from flowmap_kernels import one_phase
from flowmap_kernels.engine import compiler
from flowmap_kernels.table import COLUMNS, place_of

# The liquid reaches down to the lowest temperature of the saturation table.
SUPERHEAT = 150.0  # K; less where the fluid's own limit comes first


@cache
def sides_of(fluid: Fluid) -> np.ndarray:
    """As `flowmap_kernels.one_phase` describes them."""
    key = f"{fluid.parts or fluid.name} liquid and vapour {one_phase.PRESSURES} {one_phase.SHARES}"
    title = f"the liquid and vapour tables of {fluid.name}"
    with builder.lock:
        return store.load_or_build(key, title, partial(builder.ask, "sides", fluid))[1]["sides"]


def enthalpy_at_quality(data: StateData, x: float) -> float:
    """At a single state, for any quality."""
    i_l = data.kind.table.at("p", data.values["p"], ("i_l",))["i_l"]
    return float(i_l + data.share("i", x) * data.values["h_lv"])


def enthalpy_at_temperature(data: StateData, T: float) -> float:
    """Outside the glide of a single state; NaN beyond the tables."""
    state = data.state
    vapour, distance = T > state.T, max(abs(T - state.T) - state.glide / 2, 0.0)
    beyond = _looked_up(one_phase.enthalpy_beyond, data.kind, vapour, state.p, distance)
    return enthalpy_at_quality(data, float(vapour)) + (beyond if vapour else -beyond)


def expansion_of_vapour(kind: Kind, p: float, superheat: float) -> float:
    """The saturated vapour's density over the superheated one's; NaN beyond the tables."""
    return 1 / _looked_up(one_phase.density_beyond, kind, True, p, superheat)


def _looked_up(
    function: Callable[[np.ndarray, float, float], float],
    kind: Kind,
    vapour: bool,
    p: float,
    distance: float,
) -> float:
    assert kind.origin is not None
    place, nodes = (
        compiler.compiled(place_of, "(float64[:, ::1], int64, float64)"),
        kind.table.nodes,
    )
    share = place(nodes, COLUMNS.index("p"), p) / (len(nodes) - 1)
    look_up = compiler.compiled(function, "(float64[:, :, ::1], float64, float64)")
    return look_up(sides_of(kind.origin)[int(vapour)], share, distance)
