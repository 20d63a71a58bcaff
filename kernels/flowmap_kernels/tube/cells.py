"""Answer a solver's cells, each with the models for its own wall and its own direction."""

from math import copysign, inf, isnan, nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.answer import NO_REGIME
from flowmap_kernels.engine.buffer import LOOP, Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import clamp
from flowmap_kernels.table import place_of
from flowmap_kernels.tube.cell import LARGE_DT, ODD_PRESSURE, SLOW, OneWay, Rules, between, one_way
from flowmap_kernels.tube.fluid import Fluid, P, bulk_temperature, fluid_at, state_in, values_in
from flowmap_kernels.tube.setup import (
    FINE,
    HEAT,
    MODELS,
    SCRATCH,
    TWO_PHASE,
    Bore,
    Setup,
    Tube,
    load_constants,
)

SLOW_G = 10.0  # kg/m²s; below it, no model of two phases is asked
LEAST_G = 1e-6  # a friction factor has no value at no flow at all
# A variant is one set of models. Its number is the sum of those of these that hold.
BOILS, BACKWARDS, VARIANTS = 1, 2, 4
# Why a cell has no answer:
ANSWERED, MISSING, BAD_PRESSURE, BAD_ENTHALPY, BAD_FLOW, BAD_WALL, NO_MODEL, NO_VALUE = range(8)


class Settings(NamedTuple):
    given_dT: float  # 1 where the wall's temperature is given, and 0 where the heat flux is
    is_sloped: float  # 1 if the flow backwards has models of its own
    wet_wall: float
    subcooled_boiling: float
    largest_dT: float  # beyond which one phase is flagged
    least_usual_p: float  # a lower one was probably meant in other units


class Cell(NamedTuple):
    q: float
    h: float
    T: float
    T_wall: float
    x: float
    rho: float
    void_fraction: float
    dpdz: float
    regime: float
    zone: float
    variant: float
    heat_flags: float
    friction_flags: float
    void_flags: float
    own_flags: float
    fault: float


class Variants(NamedTuple):
    """As `Setup`, with a first axis for the variant on those arrays that differ."""

    settings: Settings
    bore: Bore
    nodes: Floats
    bends: Floats
    sides: Floats
    overrides: Floats
    rules: Floats  # the fields of `Rules`, and then whether friction gets the heat flux
    tables: Floats
    slots: NDArray[np.int64]
    constants: Floats
    tabulated: Floats
    scratch: Floats  # its very last number says whose constants are loaded
    values: Floats


SIGNATURE = (
    f"(UniTuple(float64, {len(Settings._fields)}), UniTuple(float64, {len(Bore._fields)}), "
    "float64[:, ::1], float64[:, ::1], float64[:, :, :, ::1], float64[::1], float64[:, ::1], "
    "float64[:, :, ::1], int64[:, :, ::1], float64[:, :, ::1], float64[:, :, ::1], "
    "float64[:, ::1], float64[:, ::1])"
)
_NO_MARCH = (nan,) * len(Tube._fields[Tube._fields.index("i_in") :])
Summary = tuple[int, int, int, int, int, int]


@kernel
def _setup(all_: Variants, variant: int, G: float) -> Setup:
    settings, boils = all_.settings, variant & BOILS
    flux, sense, oil_fraction = max(abs(G), LEAST_G), 1.0 if boils else -1.0, 0.0
    heats_friction, boils_subcooled = all_.rules[variant, -1], settings.subcooled_boiling * boils
    tube = Tube(
        flux, SLOW_G, sense, settings.given_dT, oil_fraction, heats_friction, settings.wet_wall,
        boils_subcooled, *_NO_MARCH,
    )  # fmt: skip
    no_fins = all_.overrides[:0]  # an empty array, which need not be allocated
    return Setup(
        tube, all_.bore, all_.nodes, all_.bends, all_.sides, all_.overrides, all_.tables[variant],
        all_.slots[variant], all_.scratch[:MODELS], all_.tabulated[variant],
        all_.values, no_fins,
    )  # fmt: skip


@routine
def _by_variant(all_: Variants, variant: int, fluid: Fluid, G: float, size: float) -> OneWay:
    if all_.scratch[-1, -1] != variant:
        load_constants(all_.scratch, all_.constants[variant])
        all_.scratch[-1, -1] = variant
    rules = all_.rules[variant]
    return one_way(_setup(all_, variant, G), Rules(rules[0], rules[1], rules[2]), fluid, size)


@kernel
def _no_answer(fault: int, variant: int) -> Cell:
    return Cell(
        nan, nan, nan, nan, nan, nan, nan, nan, float(NO_REGIME), float(TWO_PHASE), float(variant),
        0.0, 0.0, 0.0, 0.0, float(fault),
    )  # fmt: skip


@kernel
def _fault_in(all_: Variants, p: float, i: float, G: float, wall: float) -> int:
    if isnan(p) or isnan(i) or isnan(G) or isnan(wall):
        return MISSING
    if not all_.nodes[0, P] <= p <= all_.nodes[-1, P]:
        return BAD_PRESSURE
    if abs(i) == inf:
        return BAD_ENTHALPY
    if abs(G) == inf:
        return BAD_FLOW
    return BAD_WALL if abs(wall) == inf or (all_.settings.given_dT and wall <= 0) else ANSWERED


@routine
def _cell(all_: Variants, p: float, i: float, G: float, wall: float) -> Cell:
    """`wall` is its temperature, or the heat flux into the fluid."""
    settings, fault = all_.settings, _fault_in(all_, p, i, G, wall)
    if fault != ANSWERED:
        return _no_answer(fault, 0)
    setup = _setup(all_, 0, G)
    fluid = fluid_at(setup, i, nan, place_of(all_.nodes, P, p))
    if fluid.fault != FINE:
        return _no_answer(BAD_ENTHALPY, 0)
    s = state_in(setup.values)
    T = bulk_temperature(setup, s, fluid, clamp(fluid.x, 0.0, 1.0))
    drive = wall - T if settings.given_dT else wall
    variant = (BOILS if drive > 0 else 0) + (BACKWARDS if G < 0 and settings.is_sloped else 0)
    if not all_.tables[variant, HEAT, LOOP]:
        return _no_answer(NO_MODEL, variant)

    # A slow flow lies on a straight line between the flows at SLOW_G in both directions.
    other = own = _by_variant(all_, variant, fluid, G, abs(drive))
    share = max(1 - abs(G) / SLOW_G, 0.0) / 2
    if share > 0 and settings.is_sloped:
        other = _by_variant(all_, variant ^ BACKWARDS, fluid, G, abs(drive))
    ahead, back = own.transfer, other.transfer
    h, void = between(ahead.h, back.h, share), between(own.void, other.void, share)
    dpdz = between(ahead.dpdz_mixed, -back.dpdz_mixed, share)
    dpdz += ahead.dpdz_one_phase * min(abs(G) / LEAST_G, 1.0)

    q, T_wall = (h * drive, wall) if settings.given_dT else (wall, T + wall / h)
    rho, flags = fluid.rho, ahead.own_flags | (ODD_PRESSURE if p < settings.least_usual_p else 0)
    if fluid.zone == TWO_PHASE:
        rho, flags = between(s.rho_l, s.rho_v, void), flags | (SLOW if share > 0 else 0)
    elif abs(T_wall - T) > settings.largest_dT:
        flags |= LARGE_DT
    if not (0 < h < inf and abs(dpdz) < inf and rho > 0 and 0 <= void <= 1 + 1e-12):
        return _no_answer(NO_VALUE, variant)
    return Cell(
        q, h, T, T_wall, fluid.x, rho, void, dpdz * copysign(1.0, G), float(ahead.regime),
        fluid.zone, float(variant), float(ahead.heat_flags), float(ahead.friction_flags),
        float(own.void_flags), float(flags), float(ANSWERED),
    )  # fmt: skip


def cells(
    settings: tuple[float, ...],
    channel: tuple[float, ...],
    nodes: Floats,
    bends: Floats,
    sides: Floats,
    overrides: Floats,
    rules: Floats,
    tables: Floats,
    slots: NDArray[np.int64],
    constants: Floats,
    tabulated: Floats,
    given: Floats,
    out: Floats,
) -> Summary:
    """`given` has rows for p, i, G and the wall, and `out` gets one for each field of a `Cell`.

    Returns the worst fault, and then the bits of all the variants that answered, and of all their
    flags: for h, friction, the void fraction and the cells' own.
    """
    scratch = np.empty(SCRATCH)
    values = values_in(scratch, bends)
    values[-1] = scratch[-1, -1] = nan  # nothing has been looked up or loaded
    all_ = Variants(
        Settings(*settings), Bore(*channel), nodes, bends, sides, overrides, rules, tables, slots,
        constants, tabulated, scratch, values,
    )  # fmt: skip
    fault = variants = heat = friction = void = own = 0
    for k in range(given.shape[1]):
        cell = _cell(all_, given[0, k], given[1, k], given[2, k], given[3, k])
        for field in range(len(cell)):
            out[field, k] = cell[field]
        fault, variants = max(fault, int(cell.fault)), variants | 1 << int(cell.variant)
        heat, friction = heat | int(cell.heat_flags), friction | int(cell.friction_flags)
        void, own = void | int(cell.void_flags), own | int(cell.own_flags)
    return fault, variants, heat, friction, void, own
