"""The flow at one cross-section of a tube, from its enthalpy and its total pressure."""

from math import inf, nan
from typing import Any, NamedTuple

from flowmap_kernels.engine.buffer import STRIDE, Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.engine.point import answer_at
from flowmap_kernels.glide import quality_at, share_at
from flowmap_kernels.maths import clamp
from flowmap_kernels.momentum import momentum_flux
from flowmap_kernels.oil import temperature_rise
from flowmap_kernels.state import State
from flowmap_kernels.table import COLUMNS, Weights, place_of, value_at, weights

FINE, PINCH, NO_PRESSURE, UNDEFINED, WRONG_WAY, TOO_MANY_STEPS = range(6)

P, GLIDE, I_L = (COLUMNS.index(name) for name in ("p", "glide", "i_l"))
TABULATED = ("tf", "y_gap", "unmeasured", "Theta")
SLOTS = ("x", "q", "dT", *TABULATED)
NO_DIFFERENCE = 1e-7  # K; below it no heat flows


class Tube(NamedTuple):
    D: float
    G: float
    sense: float  # +1 in boiling and −1 in condensation
    x_in: float
    p_in: float
    x_end: float  # the march ends at this quality, or
    z_end: float  # at this length
    q_wall: float  # a given heat flux, or NaN
    T_outer: float  # otherwise the wall's or the secondary fluid's temperature at the inlet,
    T_slope: float  # its rise with the fluid's enthalpy,
    least_difference: float  # and the difference from it that counts as a pinch
    R_wall: float
    oil_fraction: float
    friction: float  # 1, or 0 to hold the pressure constant
    steps: float


class Setup(NamedTuple):
    tube: Tube
    nodes: Floats
    bends: Floats
    overrides: Floats  # for each of the table's columns, the user's value or NaN
    tables: Floats  # for heat, friction and the map, its loop's table; zeros if not needed
    slots: Any  # its rows for the arguments in SLOTS
    work: Floats  # and a work buffer for each
    tabulated: Floats  # the arguments in TABULATED, at evenly spaced qualities
    i_in: float


class Section(NamedTuple):
    x: float
    p: float
    T: float
    T_outer: float
    h: float
    q: float
    dpdz: float
    h_lv: float
    regime: float
    heat_flags: float
    friction_flags: float
    fault: float


@kernel
def _value(nodes: Floats, overrides: Floats, column: int, w: Weights) -> float:
    own = overrides[column]
    return own if own == own else value_at(nodes, column, w)


@routine
def state_at(nodes: Floats, bends: Floats, overrides: Floats, p: float, values: Floats) -> State:
    """The state at `p`. `values` receives it too, with the table's other columns."""
    w = weights(nodes, place_of(nodes, P, p))
    for column in range(I_L + 1):
        values[column] = _value(nodes, overrides, column, w)
    for k in range(bends.shape[1]):
        values[I_L + 1 + k] = value_at(bends, k, w)
    v = values
    return State(
        v[0], p, v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11], v[12], v[13], v[14]
    )


@kernel
def bend_of(values: Floats, curve: int) -> Floats:
    terms = (len(values) - I_L - 1) // 2
    return values[I_L + 1 + curve * terms :][:terms]


@kernel
def _quality(values: Floats, share: float) -> float:
    return quality_at(bend_of(values, 1), share) if 0 < share < 1 else share


@routine
def _ask(setup: Setup, model: int, values: Floats, x: float, q: float, dT: float) -> Any:
    work = setup.work[model]
    for row in range(GLIDE + 1):
        work[row * STRIDE] = values[row]
    at = setup.slots[model]
    work[at[0] * STRIDE], work[at[1] * STRIDE], work[at[2] * STRIDE] = x, q, dT
    place = x * (setup.tabulated.shape[1] - 1)
    k = min(int(place), setup.tabulated.shape[1] - 2) if place > 0 else 0  # NaN is no index
    for n in range(len(TABULATED)):
        left, right = setup.tabulated[n, k], setup.tabulated[n, k + 1]
        work[at[3 + n] * STRIDE] = left + (place - k) * (right - left)
    return answer_at(setup.tables[model], work)


@routine
def section(setup: Setup, i: float, total: float, p: float, values: Floats) -> Section:
    """The flow whose pressure plus momentum flux is `total`. `p` is a first guess."""
    tube, nodes = setup.tube, setup.nodes
    s = state_at(nodes, setup.bends, setup.overrides, p, values)
    x = _quality(values, (i - values[I_L]) / s.h_lv)
    p_before, miss_before, slope, fault = p, 0.0, 1.0, FINE
    for count in range(30 if tube.friction else 0):
        miss = p + momentum_flux(s, tube.G, clamp(x, 0.0, 1.0)) - total
        if abs(miss) < 1e-11 * p:
            break
        if count:
            slope = (miss - miss_before) / (p - p_before)
        p_before, miss_before, p = p, miss, p - miss / slope
        # Where the slope vanishes the flow chokes: no lower pressure balances the momentum.
        if not (slope > 0.01 and nodes[0, P] <= p <= nodes[-1, P] and count < 29):
            return Section(
                x, p_before, nan, nan, nan, nan, nan, nan, 0.0, 0.0, 0.0, float(NO_PRESSURE)
            )
        s = state_at(nodes, setup.bends, setup.overrides, p, values)
        x = _quality(values, (i - values[I_L]) / s.h_lv)

    inside = clamp(x, 0.0, 1 - tube.oil_fraction * (1 + 1e-9))
    T = s.T + (share_at(bend_of(values, 0), inside) - 0.5) * values[GLIDE]
    if tube.oil_fraction > 0:
        T += temperature_rise(s, inside, tube.oil_fraction)
    T_outer = tube.T_outer + tube.T_slope * (i - setup.i_in)
    difference = tube.sense * (T_outer - T)
    if difference < tube.least_difference:
        fault = PINCH

    h, regime, flags = _ask(setup, 0, values, inside, tube.q_wall, max(difference, NO_DIFFERENCE))
    q = tube.q_wall
    if q != q:
        q = difference / (1 / h + tube.R_wall) if difference > NO_DIFFERENCE else 0.0
    q_boiling = q if tube.sense > 0 else 0.0
    dpdz, _, more = _ask(setup, 1, values, inside, q_boiling, nan) if tube.friction else (0.0, 0, 0)
    if setup.tables[2, 0]:  # the heat transfer model has no map of its own
        regime = _ask(setup, 2, values, inside, q_boiling, nan)[1]
    if fault == FINE and not (0 < h < inf and 0 <= dpdz < inf):
        fault = UNDEFINED
    return Section(
        x, p, T, T_outer, h, q, dpdz, s.h_lv, float(regime), float(flags), float(more), float(fault)
    )
