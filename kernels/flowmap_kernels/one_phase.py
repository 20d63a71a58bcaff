"""Look-up in the tables of subcooled liquid and superheated vapour.

`sides[vapour, row, node]` has the `COLUMNS`. Rows are evenly spaced over the saturation table's
nodes, and nodes crowd towards saturation in the enthalpy's distance from it. Properties are ratios
to the saturated ones, so the two tables join exactly.
"""

from typing import NamedTuple

import numpy as np

from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import log
from flowmap_kernels.table import Weights, weights

PRESSURES, NODES, CROWDING = 97, 160, 60.0
SHARES = np.expm1(np.linspace(0, np.log1p(CROWDING), NODES)) / CROWDING  # of `reach`, at the nodes


class Bulk(NamedTuple):
    reach: float  # the enthalpy's distance from saturation at the last node
    per_heat: float  # the temperature's distance over the enthalpy's
    rho: float
    cp: float
    mu: float
    k: float


COLUMNS = Bulk._fields


@kernel
def _between(side: Floats, w: Weights, node: int, column: int) -> float:
    k = w[0]
    near = w[2] * side[k + 1, node, column] + w[3] * side[k + 2, node, column]
    return near + w[1] * side[k, node, column] + w[4] * side[k + 3, node, column]


@kernel
def _value(side: Floats, w: Weights, v: Weights, column: int) -> float:
    k = v[0]
    near = v[2] * _between(side, w, k + 1, column) + v[3] * _between(side, w, k + 2, column)
    return near + v[1] * _between(side, w, k, column) + v[4] * _between(side, w, k + 3, column)


@routine
def bulk_at(side: Floats, share: float, beyond: float) -> Bulk:
    """At the enthalpy `beyond` saturation, and this `share` of the way through its table."""
    w = weights(side, share * (PRESSURES - 1))
    reach = _between(side, w, 0, 0)
    node = log(1 + CROWDING * min(beyond / reach, 1.0)) / log(1 + CROWDING) * (NODES - 1)
    v = weights(side[0], node)
    return Bulk(
        reach, _value(side, w, v, 1), _value(side, w, v, 2), _value(side, w, v, 3),
        _value(side, w, v, 4), _value(side, w, v, 5),
    )  # fmt: skip


@routine
def enthalpy_beyond(side: Floats, share: float, distance: float) -> float:
    """The enthalpy's distance from saturation at the temperature's; NaN beyond the table."""
    low, high = 0.0, bulk_at(side, share, 0.0).reach
    if not distance <= high * bulk_at(side, share, high).per_heat:
        return np.nan
    for _ in range(56):
        middle = (low + high) / 2
        if middle * bulk_at(side, share, middle).per_heat < distance:
            low = middle
        else:
            high = middle
    return low


def density_beyond(side: Floats, share: float, distance: float) -> float:
    """Over the saturated one, at a temperature's distance from saturation; NaN beyond the table."""
    beyond = enthalpy_beyond(side, share, distance)
    return bulk_at(side, share, beyond).rho if beyond >= 0 else np.nan
