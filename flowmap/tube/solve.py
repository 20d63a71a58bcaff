"""`size_tube` and `rate_tube`."""

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import single
from flowmap._shared.types import HeatMode
from flowmap.predict.enhancements import Enhancement, Oil
from flowmap.properties.names import FluidName
from flowmap.tube.faults import check_wall_side, explain
from flowmap.tube.problem import QUALITIES, Path, Problem
from flowmap.tube.result import TubeResult
from flowmap.tube.walls import SecondaryFluid, Wall
from flowmap_kernels.tube.section import PINCH

CLOSURE = 2e-6  # to which the two streams' duties are made to agree
LEAST_SPAN = 1e-9  # qualities that are closer than this count as equal


def size_tube(
    fluid: FluidName,
    *,
    mode: HeatMode,
    D: float,
    x_in: float,
    x_out: float,
    wall: Wall,
    T: float | None = None,
    p: float | None = None,
    G: float | None = None,
    m_dot: float | None = None,
    model: str | None = None,
    friction_model: str | None = None,
    time_fraction: Any = None,
    enhancement: Enhancement | None = None,
    oil: Oil | None = None,
    pressure_drop: bool = True,
    steps: int = 60,
    **options: Any,
) -> TubeResult:
    """The length of tube between two qualities.

    Parameters:
        fluid: a name or a blend, as for `saturation`.
        mode: `"condensation"` or `"boiling"`.
        D: the inner diameter in m.
        x_in, x_out: the inlet's and the outlet's quality.
        wall: a `WallTemperature`, a `HeatFlux` or a `SecondaryFluid`.
        T, p: one of them, in K or Pa: the inlet's saturation state.
        G, m_dot: one of the mass flux in kg/m²s and the mass flow in kg/s.
        model, friction_model, time_fraction, enhancement, oil: as at a point.
        pressure_drop: if false, the pressure is held constant.
        steps: the least number of steps; more are taken where h changes quickly.
        options: the model's options, property overrides, and the keywords of `saturation`.

    Returns:
        A `TubeResult`.

    Example:
        >>> tube = dict(mode="boiling", T=283.15, D=0.01, G=300, x_in=0.2, wall=fm.HeatFlux(1e4))
        >>> round(fm.size_tube("R134a", **tube, x_out=0.8).length, 1)
        8.5
    """
    problem = Problem(
        fluid, mode, D, G, m_dot, x_in, wall, model, friction_model, time_fraction, enhancement,
        oil, pressure_drop, steps, options | {"T": T, "p": p},
    )  # fmt: skip
    x_out = single("x_out", x_out)
    if problem.sense * (x_out - problem.x_in) < LEAST_SPAN:
        side = "above" if problem.sense > 0 else "below"
        raise InputError(f"x_out = {x_out:g}: in {mode} it must be {side} x_in, {problem.x_in:g}.")
    if oil and oil.fraction and x_out >= 1 - problem.oil.fraction:
        raise InputError(f"x_out = {x_out:g}: must be below 1 − the oil's fraction.")
    return _solve(problem, x_out, inf, _sized_counterflow)


def rate_tube(
    fluid: FluidName,
    *,
    mode: HeatMode,
    D: float,
    x_in: float,
    L: float,
    wall: Wall,
    T: float | None = None,
    p: float | None = None,
    G: float | None = None,
    m_dot: float | None = None,
    model: str | None = None,
    friction_model: str | None = None,
    time_fraction: Any = None,
    enhancement: Enhancement | None = None,
    oil: Oil | None = None,
    pressure_drop: bool = True,
    steps: int = 60,
    **options: Any,
) -> TubeResult:
    """The outlet of a tube of a given length.

    Parameters:
        fluid: a name or a blend, as for `saturation`.
        mode: `"condensation"` or `"boiling"`.
        D: the inner diameter in m.
        x_in, L: the inlet's quality, and the length in m.
        wall: a `WallTemperature`, a `HeatFlux` or a `SecondaryFluid`.
        T, p: one of them, in K or Pa: the inlet's saturation state.
        G, m_dot: one of the mass flux in kg/m²s and the mass flow in kg/s.
        model, friction_model, time_fraction, enhancement, oil: as at a point.
        pressure_drop: if false, the pressure is held constant.
        steps: the least number of steps; more are taken where h changes quickly.
        options: the model's options, property overrides, and the keywords of `saturation`.

    Returns:
        A `TubeResult`. If the fluid is all condensed or evaporated before `L`, it ends there, and
        its `z_complete` says where.

    Example:
        >>> tube = dict(mode="boiling", T=283.15, D=0.01, G=300, x_in=0.2, wall=fm.HeatFlux(1e4))
        >>> round(fm.rate_tube("R134a", **tube, L=5).duty)
        1571
    """
    problem = Problem(
        fluid, mode, D, G, m_dot, x_in, wall, model, friction_model, time_fraction, enhancement,
        oil, pressure_drop, steps, options | {"T": T, "p": p},
    )  # fmt: skip
    x_end = 0.0 if problem.sense < 0 else 1 - (problem.oil.fraction * (1 + 1e-6) if oil else 0.0)
    if problem.sense * (x_end - problem.x_in) < LEAST_SPAN:
        raise InputError(f"x_in = {problem.x_in:g}: {mode} is already complete at the inlet.")
    return _solve(problem, x_end, single("L", L), _rated_counterflow)


def _solve(
    problem: Problem, x_end: float, z_end: float, counterflow: Callable[..., tuple[Path, int]]
) -> TubeResult:
    check_wall_side(problem)
    wall = problem.wall
    counter = isinstance(wall, SecondaryFluid) and wall.counterflow
    for again in range(1 + problem.follows_pressure * problem.pressure_drop, 0, -1):
        path, fault = counterflow(problem, x_end, z_end) if counter else problem.march(x_end, z_end)
        if fault:
            raise explain(problem, path, fault)
        if again > 1:
            # A blend's compositions were taken at the inlet's pressure; now take the local one.
            order = np.argsort(path["x"])
            problem.tabulate(
                problem.state(np.interp(QUALITIES, path["x"][order], path["p"][order]))
            )
    return TubeResult.of(problem, path, x_end, z_end)


def _sized_counterflow(problem: Problem, x_end: float, z_end: float) -> tuple[Path, int]:
    """The duty depends on the length only through the outlet's pressure, so it soon settles."""
    duty = problem.m_dot * problem.inlet.h_lv * abs(x_end - problem.x_in)
    for _ in range(30):
        path, fault = problem.march(x_end, z_end, duty)
        guess, duty = duty, problem.duty(path)
        if fault or abs(duty - guess) < CLOSURE * duty:
            return path, fault
    return path, PINCH


def _rated_counterflow(problem: Problem, x_end: float, z_end: float) -> tuple[Path, int]:
    """Shoot on the duty, which sets the secondary fluid's temperature at the tube's inlet."""
    from scipy.optimize import brentq

    assert isinstance(problem.wall, SecondaryFluid)
    tried: dict[float, tuple[Path, int]] = {}

    def excess(duty: float) -> float:
        if duty not in tried:
            tried[duty] = problem.march(x_end, z_end, duty)
        miss = problem.duty(tried[duty][0]) - duty
        return 0.0 if abs(miss) < CLOSURE * duty else miss

    room = abs(problem.inlet.T_at(problem.x_in) - problem.wall.T_in)
    most = problem.wall.capacity_rate * room
    if excess(0.0) == 0:
        return tried[0.0][0], tried[0.0][1] or PINCH
    high = min(most, 1.05 * excess(0.0))
    high = high if excess(high) <= 0 else most
    duty = brentq(excess, 0.0, high, xtol=1e-14 * high, disp=False) if excess(high) <= 0 else high
    closes = abs(excess(duty)) < 5e-4 * duty
    path, fault = tried[duty]
    if closes or fault not in (0, PINCH):
        return path, fault
    # No outlet temperature that a float can hold balances the streams: they meet at the inlet.
    return {name: column[:1] for name, column in path.items()}, PINCH
