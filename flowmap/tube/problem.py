"""A flow through a circuit, bound to the compiled march."""

from dataclasses import dataclass
from math import inf, nan
from typing import NamedTuple

import numpy as np

from flowmap.predict.own.runner import passing_on_errors
from flowmap.properties.state import Saturation
from flowmap.tube.circuit import Circuit
from flowmap.tube.models import BoundModels, count_interpreted, is_worth_compiling
from flowmap.tube.walls import HeatFlux, SecondaryFluid, outer_temperature
from flowmap_kernels.engine import payoff
from flowmap_kernels.tube.march import PATH, SIGNATURE, march
from flowmap_kernels.tube.setup import QUALITY, SCRATCH, TOO_MANY_STEPS, TWO_PHASE, Tube

PINCH_DIFFERENCE = 1e-3  # K
ROUGH_STEPS = 10
FEW_ROWS, MOST_ROWS = 1000, 300_000
# A row takes about as long to interpret as this many points of a model, and the march as long to
# compile as seven models.
POINTS_PER_ROW = 70
MARCH = payoff.Routine(march, SIGNATURE, 7 * payoff.USUAL_POINTS)
_COLUMN = {name: k for k, name in enumerate(PATH)}


class End(NamedTuple):
    """A march ends where its `measure` in the `zone` reaches `value`, or at the `length`.

    If it `coasts`, it goes on to that length in any case, with no more heat.
    """

    value: float
    measure: int = QUALITY
    zone: int = TWO_PHASE
    length: float = inf
    coasts: bool = False


@dataclass(frozen=True)
class TubePath:
    """A march's rows, the fault that ended it, and one circuit's duty."""

    rows: np.ndarray
    fault: int
    duty: float

    def __getitem__(self, name: str) -> np.ndarray:
        return self.rows[:, _COLUMN[name]]


class Problem:
    """`inlet` is the saturation state at the inlet's pressure, and `m_dot` one circuit's flow.

    With a `span` of enthalpy, that and the length are each cut into the circuit's `steps`.
    Otherwise the steps do not depend on where the tube ends.
    """

    def __init__(
        self,
        circuit: Circuit,
        bound: BoundModels,
        inlet: Saturation,
        i_in: float,
        span: float = 0.0,
    ) -> None:
        self.circuit, self.bound, self.inlet, self.i_in = circuit, bound, inlet, i_in
        self.bore, self.span = circuit.bore(), span
        self.p_in: float = inlet.p  # a line moves it, and `i_in`, between its marches
        self.m_dot, self.sense = bound.G * self.bore.area, circuit.sense
        wall = circuit.wall
        self.capacity_rate, self.counterflow = inf, False
        if isinstance(wall, SecondaryFluid):
            self.capacity_rate = wall.capacity_rate / circuit.circuits
            self.counterflow = bool(wall.counterflow)
        self._tables = circuit.property_tables
        self.finned_wall = np.empty(0)  # only a coil has one
        self._scratch = np.empty(SCRATCH)
        self._rows = np.empty((FEW_ROWS, len(PATH)))

    def _tube(self, end: End, duty: float, rough: bool) -> Tube:
        circuit, wall, friction = self.circuit, self.circuit.wall, self.bound.friction
        T_outer, T_slope = outer_temperature(wall), -self.m_dot / self.capacity_rate
        if self.counterflow:  # the secondary fluid leaves at the tube's inlet
            T_outer, T_slope = T_outer - self.sense * duty / self.capacity_rate, -T_slope
        return Tube(
            G=self.bound.G,
            least_G=0.0,
            sense=self.sense,
            i_in=self.i_in,
            p_in=self.p_in,
            given_dT=not isinstance(wall, HeatFlux),
            q_wall=wall.q if isinstance(wall, HeatFlux) else nan,
            T_outer=T_outer,
            T_slope=T_slope,
            R_wall=circuit.R_wall,
            # A rated tube may run into its pinch and stay there; a sized one would never end.
            least_difference=PINCH_DIFFERENCE if end.length == inf else -inf,
            end=end.measure,
            end_zone=end.zone,
            end_value=end.value,
            z_end=end.length,
            coasts=end.coasts,
            oil_fraction=circuit.oil_fraction,
            friction=circuit.pressure_drop,
            heats_friction=friction is not None and circuit.case.gets_heat_flux(friction),
            wet_wall=circuit.wet_wall,
            subcooled_boiling=circuit.subcooled_boiling,
            rough=rough,
            steps=ROUGH_STEPS if rough else circuit.steps,
            span=self.span or self.inlet.h_lv,
            longest=end.length / circuit.steps if self.span else inf,
        )

    def march(
        self, end: End, duty: float = 0.0, start: np.ndarray | None = None, rough: bool = False
    ) -> TubePath:
        """In counterflow, `duty` sets the secondary fluid's outlet. `start` has rows to keep."""
        bound, tube = self.bound, self._tube(end, duty, rough)
        kept = 0 if start is None else len(start)
        self._rows[:kept] = start
        if not bound.is_compiled:
            bound.link(is_worth_compiling(MARCH, [bound]))
        run = MARCH.compiled() if bound.is_compiled else march
        with np.errstate(all="ignore"), passing_on_errors(list(bound.callbacks.values())):
            count, fault = run(
                tuple(map(np.float64, tube)), tuple(self.bore), *self._tables, bound.tables,
                bound.slots, bound.constants, bound.tabulated, self.finned_wall, self._scratch,
                self._rows, kept,
            )  # fmt: skip

        if not bound.is_compiled:
            count_interpreted(MARCH, [bound], (count - kept) * POINTS_PER_ROW)
        if fault == TOO_MANY_STEPS and len(self._rows) < MOST_ROWS:
            self._rows = np.empty((MOST_ROWS, len(PATH)))
            # This march alone, since a coil's own would go through all its rows again.
            return Problem.march(self, end, duty, start, rough)
        rows = self._rows[:count].copy()
        rise = rows[-1, _COLUMN["enthalpy"]] - self.i_in
        return TubePath(rows, fault, float(self.m_dot * self.sense * rise))
