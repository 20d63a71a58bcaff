"""Find what a march has to be told at its start: a counterflow's duty, or the inlet's pressure."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from flowmap.tube.models import QUALITIES
from flowmap.tube.problem import End, Path, Problem
from flowmap.tube.walls import outer_temperature
from flowmap_kernels.tube.setup import (
    ENTHALPY,
    NO_PRESSURE,
    OFF_TABLE,
    PINCH,
    TOO_MANY_STEPS,
    TWO_PHASE,
)

CLOSURE = 1e-7  # the relative miss that is accepted where no float does better


class Trial(NamedTuple):
    """A positive `miss` asks for a higher `value`, by about that much if nothing fed back."""

    value: float
    miss: float
    path: Path

    @property
    def closes(self) -> bool:
        return abs(self.miss) <= CLOSURE * self.value


def _settle(
    attempt: Callable[[float], Trial], start: float, within: float, limits: tuple[float, float]
) -> list[Trial]:
    """The secant method, with halving inside a bracket where that fails.

    Returns the trial that is right to the share `within`, or else the nearest on each side.
    """
    trials, sides = [attempt(start)], {}
    for count in range(150):
        now, before = trials[-1], trials[-2:][0]
        sides[now.miss > 0] = now
        slope = (now.miss - before.miss) / (now.value - before.value) if count else -1.0
        step = -now.miss / slope if slope < 0 else now.miss * 2**count
        stalled = count and before.closes and abs(now.miss) > 0.5 * abs(before.miss)
        if now.closes and (stalled or abs(step) <= within * now.value):
            return [now]
        value = min(max(now.value + step, limits[0]), limits[1], 2 * now.value)
        if len(sides) == 2:
            low, high = sorted(trial.value for trial in sides.values())
            gains = count < 3 or abs(now.miss) < 0.5 * abs(trials[-3].miss)
            value = value if gains and low < value < high else (low + high) / 2
            if high - low < 1e-14 * high:
                break
        if value == now.value:
            break
        trials.append(attempt(value))
    return sorted(sides.values(), key=lambda trial: abs(trial.miss))


def _sized_counterflow(problem: Problem, end: End, duty: float) -> Path:
    """The duty depends on the length only through the outlet's pressure, so it soon settles."""

    def attempt(duty: float) -> Trial:
        path = problem.march(end, duty)
        return Trial(duty, -0.02 * duty if path.fault else path.duty - duty, path)

    for _ in range(2):
        rough = problem.march(end, duty, rough=True)
        duty = duty if rough.fault else rough.duty
    found = _settle(attempt, duty, CLOSURE, (0.9 * duty, inf))
    if found[0].closes:
        return found[0].path
    first = problem.march(end, duty)
    faulty = [path for path in (first, *(trial.path for trial in found)) if path.fault]
    return faulty[0] if faulty else replace(first, fault=TOO_MANY_STEPS)


def _rated_counterflow(problem: Problem, end: End, duty: float) -> Path:
    """Shoot on the duty, which sets the secondary fluid's temperature at the tube's inlet.

    Along a pinch, an error in it grows exponentially, and may outgrow a float's digits. The part
    of the tube that is then settled is kept, and the shooting starts again from its end.
    """
    start, first = None, 0.0

    def attempt(duty: float) -> Trial:
        path = problem.march(end, duty, start)
        return Trial(duty, path.duty - duty, path)

    for _ in range(500):
        limits = (0.0, inf) if start is None else (duty * (1 - 1e-6), duty * (1 + 1e-6))
        found = _settle(attempt, duty, 1e-12, limits)
        duty, first = found[0].value, first or found[0].value
        if found[0].closes:
            return replace(found[0].path, duty=first)
        if len(found) < 2:
            break
        leaving, staying = sorted(found, key=lambda trial: -trial.miss)
        settled = _settled_rows(problem, leaving.path, staying.path)
        if not problem.circuit.pressure_drop or len(settled) <= len(
            [0] if start is None else start
        ):
            i_out = problem.i_in + problem.sense * leaving.value / problem.m_dot
            path = problem.march(End(i_out, ENTHALPY, length=end.length), leaving.value, start)
            if path.fault:
                return path
            if problem.circuit.pressure_drop and path["z"][-1] < 0.999 * end.length:
                break  # the surplus would add friction
            return replace(_with_surplus(path, end.length, problem.bore.free_area), duty=first)
        start = settled
    return replace(found[0].path, fault=found[0].path.fault or TOO_MANY_STEPS)


def _with_surplus(path: Path, length: float, area: float) -> Path:
    """`path` with the length that it lacks as an adiabatic stretch at its closest approach."""
    k = int(np.abs(path["T"] - path["T_outer"]).argmin())
    longer = replace(path, rows=np.insert(path.rows, k, path.rows[k], axis=0))
    surplus = length - path["z"][-1]
    longer["z"][k + 1 :] += surplus
    longer["mass"][k + 1 :] += surplus * path["rho"][k] * area
    longer["z"][-1], longer["q"][k : k + 2] = length, 0.0
    return longer


def _settled_rows(problem: Problem, leaving: Path, staying: Path) -> np.ndarray:
    """Those up to ten transfer units before two neighbouring paths part."""
    z, ours = leaving["z"], np.abs(leaving["T"] - leaving["T_outer"])
    theirs = np.interp(z, staying["z"], np.abs(staying["T"] - staying["T_outer"]))
    parting = np.argmax(np.append(np.abs(ours - theirs) > 0.05 * ours, True))
    per_metre = leaving["q"] / (ours + 1e-300) * problem.bore.perimeter / problem.capacity_rate
    units = np.append(0, np.cumsum(per_metre[:-1] * np.diff(z)))[:parting]
    return leaving.rows[: np.searchsorted(units, units[-1] - 10) if parting else 0]


def _first_duty(problem: Problem, end: End) -> float:
    """For a rating: the most that the fluid could take, or half of what the other stream could."""
    at, inlet = problem.march(end._replace(length=1e-9)), problem.inlet
    room = problem.sense * (outer_temperature(problem.circuit.wall) - at["T"][0])
    latent = max((problem.sense > 0) - problem.sense * at["x"][0], 0.0) * inlet.h_lv
    sensible = (inlet.cp_v if problem.sense > 0 else inlet.cp_l) * room / 4
    return float(max(min(problem.m_dot * (latent + sensible), problem.capacity_rate * room / 2), 0))


def solve(problem: Problem, end: End, duty: float = 0.0) -> Path:
    """The path from a known inlet. `duty` is a first guess, which sizing has to give."""
    models = problem.models
    for again in (True, False)[not models.follows_pressure :]:
        if not problem.counterflow:
            path = problem.march(end)
        elif end.length == inf:
            path = _sized_counterflow(problem, end, duty)
        else:
            path = _rated_counterflow(problem, end, duty or _first_duty(problem, end))
        mixed = path["zone"] == TWO_PHASE
        if again and not path.fault and mixed.any():
            # A blend's compositions were taken at the inlet's pressure; now take the local one.
            x, p = path["x"][mixed], path["p"][mixed]
            order = np.argsort(x)
            models.tabulate(problem.circuit.state_at(np.interp(QUALITIES, x[order], p[order])))
    return path


def solve_for_outlet(
    solved_from: Callable[[float], Path], p_out: float, sense: int, limits: tuple[float, float]
) -> Path:
    """The path that ends at `p_out`. `solved_from` gives the one from an inlet's pressure."""
    faulty: list[Path] = []

    def attempt(p_in: float) -> Trial:
        path = solved_from(p_in)
        miss = p_out - float(path["p"][-1])
        if path.fault:
            faulty.append(path)
            # A higher pressure is a higher temperature: it helps a condenser past its pinch.
            helps = path.fault == NO_PRESSURE or (path.fault == PINCH and sense < 0)
            hinders = path.fault == PINCH and sense > 0 or path.fault == OFF_TABLE and sense < 0
            miss = max(miss, 0.02 * p_in) if helps else -0.02 * p_in if hinders else miss
        return Trial(p_in, miss, path)

    found = _settle(attempt, p_out, 1e-12, limits)
    if abs(found[0].miss) < 1e-6 * p_out:
        return found[0].path
    near = [trial.path for trial in found if trial.path.fault]
    return (near or faulty or [replace(found[0].path, fault=NO_PRESSURE)])[0]
