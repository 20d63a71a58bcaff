"""A circuit through a coil's rows: the exchanger's march, with other air in each row."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from flowmap._shared.types import Floats
from flowmap.properties.state import Saturation
from flowmap.tube.circuit import Circuit
from flowmap.tube.models import BoundModels
from flowmap.tube.problem import End, Problem, TubePath
from flowmap_kernels import moist_air
from flowmap_kernels.tube.finned_wall import FinnedWall, dry_resistance, wall_in
from flowmap_kernels.tube.setup import TOO_MANY_STEPS, Tube

# The air's states are (i, W), and are compared as enthalpies.
AS_ENTHALPY = np.array([1.0, moist_air.LATENT_HEAT])
# As shares of the air's whole change: the miss down to which rough marches do, that at which the
# air is settled, and that which is accepted where the march's own noise allows no better.
ROUGH, SETTLED, ACCEPTED = 3e-4, 1e-7, 2e-6
LEAST_CHANGE = 1.0  # J/kg; a smaller one is no scale for a miss
PASSED_ON = 0.6  # about this share of a change in the air that enters a row leaves it again
# The rounds after which the marches are no longer rough, Broyden's method is dropped, and the
# search gives up.
ROUGH_ROUNDS, BROYDEN_ROUNDS, MOST_ROUNDS = 20, 60, 1500
MOST_FAULTS = 5  # a poor guess of the air may cause a fault, but so many are the coil's own
LEAST_GAIN = 1e-3  # a step that lessens the misses by a smaller share of itself teaches nothing


@dataclass(frozen=True)
class CoilPath(TubePath):
    """`air` has the state that enters each row, and `leaving` that which leaves it, in the air's
    order. `row` has the number of the coil's row, from 0, at each place along the path."""

    air: Floats
    leaving: Floats
    row: np.ndarray


@dataclass
class AirStream:
    """What a coil's ratings in one call share. Each starts from what the last one has found."""

    wall: FinnedWall
    rows: int
    counterflow: bool
    between_rows: Floats | None = None  # the states that enter all rows but the first
    steering: Floats | None = None  # turns their misses into their next changes


class CoilProblem(Problem):
    def __init__(
        self, stream: AirStream, circuit: Circuit, bound: BoundModels, inlet: Saturation, i: float
    ) -> None:
        super().__init__(circuit, bound, inlet, i)
        self.stream, self.finned_wall = stream, np.array(stream.wall)

    def _tube(self, end: End, duty: float, rough: bool) -> Tube:
        wall = wall_in(self.finned_wall)
        T_air, R = moist_air.temperature(wall.i, wall.W), dry_resistance(wall) * self.bore.perimeter
        return super()._tube(end, duty, rough)._replace(T_outer=T_air, R_wall=R)

    def march(
        self, end: End, duty: float = 0.0, start: np.ndarray | None = None, rough: bool = False
    ) -> CoilPath:
        """Through all the rows, with the air between them settled."""
        stream = self.stream
        if not stream.counterflow or stream.rows == 1:
            return self._through_rows(end, None, rough)
        if is_first := stream.between_rows is None:
            stream.between_rows = self._through_rows(end, None, True).air[1:]
        return self._against_air(end, is_first)

    def _through_rows(self, end: End, between_rows: Floats | None, rough: bool) -> CoilPath:
        """Against air whose states between the rows are given, or else along with it."""
        first, count = self.stream.wall, self.stream.rows
        air, length = np.tile([first.i, first.W], (count, 1)), end.length / count
        if between_rows is not None:
            air[1:] = between_rows
        # A row that a fault keeps the march from reaching changes the air as it was thought to.
        leaving, kept = np.vstack([air[1:], air[-1:]]), None
        row_at_place = np.empty(0, int)
        for done in range(count):
            row = done if between_rows is None else count - 1 - done
            self.finned_wall = np.array(first._replace(i=air[row, 0], W=air[row, 1]))
            z_end = end.length if done == count - 1 else (done + 1) * length
            path = super().march(end._replace(length=z_end), start=kept, rough=rough)
            start = len(row_at_place)  # this row's first place along the path
            row_at_place = np.append(row_at_place, np.full(len(path.rows) - start, row))
            if path.fault:
                break
            heat, water = (path[name][-1] - path[name][start] for name in ("enthalpy", "water"))
            taken = np.array([heat * self.m_dot, water]) / (first.air_flow * length)
            leaving[row] = self._without_fog(*air[row] - taken)
            if between_rows is None:
                air[row + 1 :] = leaving[row]
            kept = np.vstack([path.rows, path.rows[-1]])  # the next row writes its own first place
        return CoilPath(path.rows, path.fault, path.duty, air, leaving, row_at_place)

    def _without_fog(self, i: float, W: float) -> tuple[float, float]:
        return i, min(max(W, 0.0), self.stream.wall.W, moist_air.most_water(i, self.stream.wall.p))

    def _against_air(self, end: End, rough: bool) -> CoilPath:
        """Each row has to take the air that the row before it lets out.

        Handing that air on, again and again, always settles, but slowly. Broyden's method learns
        from each march how the rows act on each other, and is dropped if it does not soon close.
        """
        stream, faults, least = self.stream, 0, inf
        assert stream.between_rows is not None
        states, before = stream.between_rows, None
        steering = _first_steering(stream.rows) if stream.steering is None else stream.steering
        for count in range(MOST_ROUNDS):
            path = self._through_rows(end, states, rough)
            faults += path.fault != 0
            if path.fault and faults >= MOST_FAULTS:
                if not rough:
                    return path
                rough, before = False, None
                continue
            miss = ((path.leaving[:-1] - states) * AS_ENTHALPY).ravel()
            size = np.abs(miss).max() / (abs(path.leaving[-1, 0] - stream.wall.i) + LEAST_CHANGE)
            if not (path.fault or rough) and size < (ACCEPTED if size > least / 2 else SETTLED):
                stream.between_rows, stream.steering = states, steering
                return path

            if size > 2 * least or path.fault:
                steering = _first_steering(stream.rows)
            elif before is not None:
                steering = _learned(
                    steering, ((states - before[0]) * AS_ENTHALPY).ravel(), before[1] - miss
                )
            before, least = (states, miss), min(least, size)
            if rough and (size < ROUGH or count > ROUGH_ROUNDS):
                rough, before, least = False, None, inf
            change = steering @ miss if count < BROYDEN_ROUNDS else miss
            step = change.reshape(-1, 2) / AS_ENTHALPY
            states = np.array([self._possible(*state) for state in states + step])
        return replace(path, fault=path.fault or TOO_MANY_STEPS)

    def _possible(self, i: float, W: float) -> tuple[float, float]:
        """A guess of the air behind a row, which is no further back than the air that enters."""
        entering = self.stream.wall.i
        return self._without_fog(min(i, entering) if self.sense > 0 else max(i, entering), W)


def _first_steering(rows: int) -> Floats:
    """Each row passes a share of a change on to the next, in the enthalpy and in W alike."""
    apart = np.subtract.outer(np.arange(rows - 1), np.arange(rows - 1))
    return np.kron(np.tril(PASSED_ON ** np.abs(apart)), np.eye(2)).astype(float)


def _learned(steering: Floats, step: Floats, gain: Floats) -> Floats:
    """Broyden's update, after a `step` that has lessened the misses by `gain`."""
    weights = step @ steering
    if not abs(weights @ gain) > LEAST_GAIN * (step @ step):
        return steering
    return steering + np.outer(step - steering @ gain, weights) / (weights @ gain)
