"""What a `Tube` says of its cells."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flowmap._shared.labels import LabelledAxes
from flowmap._shared.numbers import frozen
from flowmap._shared.quantities import quantity
from flowmap._shared.regime import BY_CODE, Regime, Regimes
from flowmap._shared.tabular import Tabular
from flowmap._shared.types import Flags, Floats, Values
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.shared_limits import LARGEST_DT
from flowmap.predict.notes import Extent, Note, Urgency, notices, range_notes, texts_of
from flowmap.predict.ranges import joined
from flowmap.tube.cell_models import CellModels
from flowmap.tube.regimes import ZONES
from flowmap_kernels.tube.cell import CAPPED, LARGE_DT, ODD_PRESSURE, PAST_POOL, SLOW
from flowmap_kernels.tube.cells import ANSWERED, SLOW_G, Cell
from flowmap_kernels.tube.setup import FRICTION, HEAT, TWO_PHASE, VOID

ROW = {name: row for row, name in enumerate(Cell._fields)}
_VALUES = ("q", "h", "T", "T_wall", "x", "rho", "void_fraction", "dpdz", "regime", "in_range")
_FLAGS = {HEAT: "heat_flags", FRICTION: "friction_flags", VOID: "void_flags"}
_OWN_LIMITS = {
    ODD_PRESSURE: "p is possible but unusually low{}: was it meant in kPa or bar? The unit is Pa.",
    CAPPED: "The boiling model has no answer, or passes a pool's critical heat flux{}, so q is "
    "held to that flux or to the liquid's own convection.",
    PAST_POOL: "q is above a pool's critical heat flux{}. The wall may be dry, and far hotter.",
    LARGE_DT: f"The wall is over {LARGEST_DT:g} K from a liquid or a vapour{{}}, which no model "
    "covers.",
    SLOW: f"Two phases flow at under {SLOW_G:g} kg/m²s{{}}. The values there lie on a straight "
    "line between those of that flow in both directions.",
}
_MILDER = {SLOW: Urgency.BREACH, ODD_PRESSURE: Urgency.NOTICE}  # the other flags are dangers


class _Row:
    """An attribute that is one of a `Cell`'s fields."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._row = ROW[name]

    def __get__(self, result: "Local | None", owner: type) -> Values:
        if result is None:
            return self  # type: ignore[return-value]
        if result._shape:
            return result._rows[self._row].reshape(result._shape)
        return result._rows.item(self._row)  # type: ignore[return-value]


class Local(Tabular):
    """The cells of a `Tube`: Python scalars for scalar inputs, and otherwise read-only arrays.

    Attributes:
        q: the heat flux in W/m², positive into the fluid.
        h: `q/(T_wall − T)`, in W/m²K.
        T, T_wall: the fluid's and the inner wall's temperature, in K.
        x: the quality, which runs on below 0 in a liquid and above 1 in a vapour.
        rho, void_fraction: the mean density over the cross-section in kg/m³, and the vapour's
            share of it.
        dpdz: the loss of pressure to friction alone in Pa/m, with the sign of `G`.
        regime: a `Regime` in two phases, and otherwise `"liquid"` or `"vapour"`.
        in_range: true where the cell is valid, and passes no known limit.
        range_notes: a sentence on each limit that is passed.
    """

    __slots__ = ("_axes", "_given", "_models", "_rows", "_shape")

    q, h, T, T_wall, x, rho, void_fraction, dpdz = (_Row() for _ in range(8))

    def __init__(
        self,
        models: CellModels,
        given: Mapping[str, Any],
        rows: Floats,
        shape: tuple[int, ...],
        axes: LabelledAxes,
    ) -> None:
        rows.setflags(write=False)
        self._models, self._given, self._rows = models, given, rows
        self._shape, self._axes = shape, axes

    def _whole_numbers(self, name: str) -> np.ndarray:
        return self._rows[ROW[name]].astype(np.int64).reshape(self._shape)

    @property
    def regime(self) -> Regimes:
        zone, code = self._whole_numbers("zone"), self._whole_numbers("regime").astype(np.uint8)
        regime = np.array(BY_CODE[code], object)
        regime[zone != TWO_PHASE] = ZONES.astype(object)[zone[zone != TWO_PHASE]]
        regime[self._whole_numbers("fault") != ANSWERED] = Regime.invalid
        return frozen(regime)

    @property
    def in_range(self) -> Flags:
        return frozen(~self._rows[ROW["heat_flags"] :].any(axis=0).reshape(self._shape))

    @property
    def range_notes(self) -> tuple[str, ...]:
        return texts_of(notes_on(self))

    def to_dict(self) -> dict[str, Any]:
        """Every value by its name, in SI."""
        return {name: getattr(self, name) for name in _VALUES}

    @property
    def _inputs(self) -> dict[str, Any]:  # type: ignore[override]
        return dict(self._given)


def notes_on(cells: Local) -> list[Note]:
    variants, extent = cells._whole_numbers("variant").ravel(), Extent("cells")
    parts, doubts = [], []
    for variant, bound in cells._models.bound.items():
        places = np.flatnonzero(variants == variant)
        for model, name in _FLAGS.items():
            flags, limits = cells._whole_numbers(name).ravel()[places], bound.limits_of(model)
            parts.append((places, limits.breaches(flags, int(np.bitwise_or.reduce(flags)))))
        doubts += bound.doubts() if places.size else []

    notes = range_notes(joined(parts, cells._shape), extent)
    for flag, text in _OWN_LIMITS.items():
        if np.any(flagged := cells._whole_numbers("own_flags") & flag != 0):
            urgency = _MILDER.get(flag, Urgency.DANGER)
            notes.append(Note(text.format(extent.words(flagged)), urgency))
    walls, fluids = np.ravel(cells.T_wall), np.ravel(cells.T)
    if cells._models.given_dT and (cold := walls[walls < fluids / 2]).size:
        doubts.append(f"T_wall = {cold[0]:g} K is very cold. {quantity('T').hint(cold[0])}".strip())
    return notes + notices(*doubts)


def models_of_cells(cells: Local) -> list[Entry]:
    used = [b for v, b in cells._models.bound.items() if v in cells._rows[ROW["variant"]]]
    return [found.plan.entry for bound in used for found in bound.evaluations.values()]
