"""Integrate enthalpy and pressure along a tube, by Bogacki and Shampine's adaptive method.

h jumps between some regimes. A step that crosses a boundary is therefore halved until the boundary
is pinned to a millionth of the tube, and the error estimate catches any other jump.
"""

from math import inf
from typing import Any

import numpy as np

from flowmap_kernels.engine.buffer import STRIDE, Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.glide import share_at
from flowmap_kernels.momentum import momentum_flux
from flowmap_kernels.tube import section as sections
from flowmap_kernels.tube.section import FINE, I_L, Section, Setup, Tube, section, state_at

# A row of the path: the length, the three integrated values, and a Section.
PATH = ("z", "i", "total", "dT_integral", *Section._fields)
MOST_STEPS = 50_000
SIGNATURE = (
    f"(UniTuple(float64, {len(Tube._fields)}), float64[:, ::1], float64[:, ::1], "
    "float64[::1], float64[:, ::1], "
    "int64[:, ::1], float64[:, ::1], float64[:, ::1], float64[:, ::1])"
)
Triple = tuple[float, float, float]


@kernel
def _rates(tube: Tube, at: Section) -> Triple:
    return tube.sense * 4 * at.q / (tube.G * tube.D), -at.dpdz, at.q / at.h


@routine
def _step(setup: Setup, y: Triple, at: Section, dz: float, values: Floats) -> Any:
    """The values and the section after `dz`, and the step's relative error."""
    k1 = _rates(setup.tube, at)
    second = section(setup, y[0] + dz / 2 * k1[0], y[1] + dz / 2 * k1[1], at.p, values)
    if second.fault:
        return y, second, inf
    k2 = _rates(setup.tube, second)
    third = section(setup, y[0] + 0.75 * dz * k2[0], y[1] + 0.75 * dz * k2[1], second.p, values)
    if third.fault:
        return y, third, inf
    k3 = _rates(setup.tube, third)
    new = (
        y[0] + dz * (2 * k1[0] + 3 * k2[0] + 4 * k3[0]) / 9,
        y[1] + dz * (2 * k1[1] + 3 * k2[1] + 4 * k3[1]) / 9,
        y[2] + dz * (2 * k1[2] + 3 * k2[2] + 4 * k3[2]) / 9,
    )
    end = section(setup, new[0], new[1], third.p, values)
    if end.fault:
        return y, end, inf
    k4, error = _rates(setup.tube, end), 0.0
    for n in range(3):
        miss = -5 / 72 * k1[n] + k2[n] / 12 + k3[n] / 9 - k4[n] / 8
        error = max(error, abs(miss) / (abs(k1[n]) + abs(k4[n]) + 1e-300))
    return new, end, error


@kernel
def _record(row: Floats, z: float, y: Triple, at: Section) -> None:
    row[0], row[1], row[2], row[3] = z, y[0], y[1], y[2]
    for k in range(len(at)):
        row[4 + k] = at[k]


def march(
    settings: Any,
    nodes: Floats,
    bends: Floats,
    overrides: Floats,
    tables: Floats,
    slots: Any,
    constants: Floats,
    tabulated: Floats,
    path: Floats,
) -> tuple[int, int]:
    """Fill rows of `path`. Returns their number, and the fault that ended the march, if any."""
    tube, values, work = (
        Tube(*settings),
        np.empty(I_L + 1 + bends.shape[1]),
        np.empty((3, 64 * STRIDE)),
    )
    for model in range(3):
        for row in range(64):
            work[model, row * STRIDE] = constants[model, row]
    s = state_at(nodes, bends, overrides, tube.p_in, values)
    y = (
        values[I_L] + share_at(sections.bend_of(values, 1), tube.x_in) * s.h_lv,
        tube.p_in + momentum_flux(s, tube.G, tube.x_in),
        0.0,
    )
    setup = Setup(tube, nodes, bends, overrides, tables, slots, work, tabulated, y[0])
    at = section(setup, y[0], y[1], tube.p_in, values)
    _record(path[0], 0.0, y, at)
    if at.fault:
        return 1, int(at.fault)

    span, tolerance = abs(tube.x_end - tube.x_in), 1 / tube.steps**2
    z, n, dz, shortest, boundary = 0.0, 1, inf, 1e-6 * tube.z_end, inf
    for _ in range(10 * MOST_STEPS):
        remaining = tube.sense * (tube.x_end - at.x)
        if remaining < 1e-11 or z >= tube.z_end:
            return n, FINE
        if not -1e-4 < at.x < 1 + 1e-4:
            return n, sections.WRONG_WAY
        if n == len(path):
            break
        whole = span * tube.G * tube.D * at.h_lv / (4 * at.q + 1e-200)  # the length at this flux
        shortest = min(shortest, 1e-6 * whole)
        longest = min(min(whole, tube.z_end) / tube.steps, 0.02 * at.p / (at.dpdz + 1e-200))
        dz = min(min(dz, longest), max((boundary - z) / 2, shortest))
        dz = min(dz, tube.z_end - z)

        new, end, error = _step(setup, y, at, dz, values)
        if dz <= shortest and end.fault:
            return n, int(end.fault)
        if dz > shortest and end.regime != at.regime and not end.fault:
            boundary = z + dz
        elif dz > shortest and error > tolerance:
            dz = max(dz / 2, shortest)
        elif tube.sense * (end.x - tube.x_end) > 1e-11:
            dz *= remaining / (tube.sense * (end.x - at.x))
        else:
            z = tube.z_end if dz == tube.z_end - z else z + dz
            if end.regime != at.regime or z >= boundary:
                boundary, dz = inf, inf
            elif error < tolerance / 4:
                dz *= 2
            y, at = new, end
            _record(path[n], z, y, at)
            n += 1
    return n, sections.TOO_MANY_STEPS
