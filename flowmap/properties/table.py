"""A fluid's saturation table."""

import threading
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from flowmap._shared.numbers import frozen
from flowmap._shared.types import Real, Values
from flowmap.properties import builder, store
from flowmap.properties.names import Fluid, find
from flowmap_kernels import one_phase
from flowmap_kernels.engine.payoff import Routine
from flowmap_kernels.engine.threads import in_chunks
from flowmap_kernels.table import COLUMNS, Grid, look_up, look_up_state

NODES = 2048

_LOOK_UP = Routine(
    look_up,
    "(float64[:, ::1], UniTuple(float64, 3), int64, Array(float64, 1, 'C', True), int64[::1], "
    "float64[:, ::1], int64)",
)
_LOOK_UP_STATE = Routine(
    look_up_state,
    "(float64[:, ::1], UniTuple(float64, 3), int64, float64, ByteArray(uint8, 1, 'C'))",
    nogil=False,
)


def node_temperatures(T_min: float, T_max: float, T_ref: float) -> tuple[np.ndarray, Grid]:
    roots, step = np.linspace((T_ref - T_min) ** 0.5, (T_ref - T_max) ** 0.5, NODES, retstep=True)
    T = T_ref - roots**2
    T[0], T[-1] = T_min, T_max
    return T, (T_ref, float(roots[0]), -float(step))


@dataclass(frozen=True)
class Table:
    """`facts` has the `grid`, the `components`, and the `sources`: for each property, a list of
    (the temperature from which it holds, the source)."""

    facts: dict[str, Any]
    arrays: dict[str, np.ndarray]

    @cached_property
    def _grid(self) -> Grid:
        return tuple(self.facts["grid"])

    @cached_property
    def nodes(self) -> np.ndarray:
        return self.arrays["nodes"]

    def column(self, name: str) -> np.ndarray:
        return self.nodes[:, COLUMNS.index(name)]

    @cached_property
    def constants(self) -> dict[str, float]:
        columns = {name: self.column(name) for name in ("p_crit", "M", "glide")}
        return {name: float(v[0]) for name, v in columns.items() if (v == v[0]).all()}

    @cached_property
    def incomplete(self) -> frozenset[str]:
        return frozenset(name for name in COLUMNS if np.isnan(self.column(name)).any())

    def at(self, by: str, value: Real, names: tuple[str, ...]) -> dict[str, Values]:
        """The properties `names` where the column `by` has `value`, which must be in range."""
        known: dict[str, Any] = {**self.constants, by: value}
        wanted = [name for name in names if name not in known]
        columns = np.array([COLUMNS.index(name) for name in wanted], dtype=np.int64)
        given = np.ascontiguousarray(value, float).ravel()
        out = np.empty((len(wanted), given.size))
        look = _LOOK_UP.for_points(given.size)
        where = (self.nodes, self._grid, COLUMNS.index(by))
        with np.errstate(invalid="ignore"):
            in_chunks(given.size, lambda a, b: look(*where, given[a:b], columns, out, a))
        rows = frozen(out.reshape(len(wanted), *np.shape(value)))
        known.update(zip(wanted, rows.tolist() if rows.ndim == 1 else rows, strict=True))
        return {name: known[name] for name in names}

    def packer(self, by: str) -> tuple[Callable[[float, bytearray], None], bool]:
        """A function that packs the one state at which the column `by` has a value, and whether it
        is compiled."""
        look = _LOOK_UP_STATE.for_points(1)
        return partial(look, self.nodes, self._grid, COLUMNS.index(by)), look is not look_up_state

    @cached_property
    def bends(self) -> np.ndarray:
        """Each node's coefficients of the curves inside the glide; none if these are straight."""
        return self.arrays.get("bends", np.empty((NODES, 0)))

    def bend(self, curve: str, T: Real) -> list[Real]:
        """The coefficients of the curve `"T"` or `"i"`, at the mean temperatures `T`."""
        columns = np.split(self.bends.T, 2)[("T", "i").index(curve)]
        return [np.interp(T, self.column("T"), column) for column in columns]

    def source(self, name: str, T_low: float, T_high: float) -> str:
        """Where `name` comes from between two temperatures."""
        spans = self.facts["sources"][name]
        ends = [start for start, _ in spans[1:]] + [np.inf]
        used = [
            source
            for (start, source), end in zip(spans, ends, strict=True)
            if not (T_high < start or T_low >= end)
        ]
        return "; in part ".join(dict.fromkeys(used))


_tables: dict[Hashable, Table] = {}


def table_of(fluid: Fluid) -> Table:
    key = fluid.parts or fluid.name
    if key not in _tables:
        with builder.lock:
            if key not in _tables:
                _tables[key] = _loaded_or_built(fluid, str(key))
    return _tables[key]


def _loaded_or_built(fluid: Fluid, key: str) -> Table:
    """The tables of one phase are built along with it, since starting CoolProp is most of the cost.
    The builder itself has no need of those of a blend's components."""
    is_new = False

    def build() -> store.Stored:
        nonlocal is_new
        is_new = True
        return builder.ask("table", fluid)

    table = Table(*store.load_or_build(key, f"the property tables of {fluid.name}", build))
    if is_new and not builder.services:
        with suppress(ValueError):  # it is raised again if they are ever needed
            sides_of(fluid)
    return table


@cache
def sides_of(fluid: Fluid) -> np.ndarray:
    """The subcooled liquid and the superheated vapour, as `flowmap_kernels.one_phase` has them."""
    key = f"{fluid.parts or fluid.name} liquid and vapour {one_phase.PRESSURES} {one_phase.SHARES}"
    title = f"the property tables of {fluid.name}"
    with builder.lock:
        return store.load_or_build(key, title, partial(builder.ask, "sides", fluid))[1]["sides"]


def build_meanwhile(fluids: Sequence[str]) -> None:
    """Have their tables built, if need be, while the caller goes on with its slow imports."""

    def build() -> None:
        with suppress(ValueError, OSError):  # the caller meets the same error, and reports it
            for name in fluids:
                table_of(find(name))

    threading.Thread(target=build, daemon=True).start()
