"""What lies outside the tube."""

from dataclasses import dataclass
from math import expm1, log, nan, pi

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import single
from flowmap._shared.rectangle import Rectangle, perimeter


@dataclass(frozen=True)
class WallTemperature:
    """An inner wall at the temperature `T`, in K."""

    T: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "T", single("T", self.T))


@dataclass(frozen=True)
class HeatFlux:
    """A uniform heat flux `q` at the inner wall, in W/m²; positive in either mode."""

    q: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "q", single("q", self.q))


@dataclass(frozen=True)
class Insulated(HeatFlux):
    """The wall of a line's pipe."""

    q: float = 0.0

    def __post_init__(self) -> None:
        """No user gives this heat flux, so it may be 0."""


@dataclass(frozen=True, kw_only=True)
class SecondaryFluid:
    """A single-phase stream around the tube, which enters at `T_in`.

    `capacity_rate` is its mass flow times its heat capacity in W/K, and `h_outer` its coefficient
    on the tube's outer diameter `D_outer`. `k_wall` is the conductivity of the tube. Around a
    `Rectangle`, `D_outer` is one channel's outer perimeter over π, and the wall is neglected.
    """

    T_in: float
    capacity_rate: float
    h_outer: float
    D_outer: float
    k_wall: float
    counterflow: bool = True

    def __post_init__(self) -> None:
        for name in ("T_in", "capacity_rate", "h_outer", "D_outer", "k_wall"):
            object.__setattr__(self, name, single(name, getattr(self, name)))
        if self.counterflow not in (True, False):
            raise InputError(f"counterflow = {self.counterflow!r}: must be True or False.")


@dataclass(frozen=True, kw_only=True)
class CrossFlow:
    """A finned coil of one row, in which every metre of tube meets fresh air at `T_in`.

    Per metre of one circuit, `capacity_rate_per_m` is the air's mass flow times its heat capacity,
    and `conductance_per_m` the conductance from the inner wall to the air, both in W/mK.
    """

    T_in: float
    capacity_rate_per_m: float
    conductance_per_m: float

    def __post_init__(self) -> None:
        for name in ("T_in", "capacity_rate_per_m", "conductance_per_m"):
            object.__setattr__(self, name, single(name, getattr(self, name)))


Wall = WallTemperature | HeatFlux | SecondaryFluid | CrossFlow


def outer_temperature(wall: Wall) -> float:
    """The wall's, or the other stream's at its inlet."""
    if isinstance(wall, HeatFlux):
        return nan
    return wall.T if isinstance(wall, WallTemperature) else wall.T_in


def resistance(wall: Wall, D: float | Rectangle) -> float:
    """From that temperature to the inner wall, in m²K/W of the inner surface."""
    if isinstance(wall, CrossFlow):
        air = wall.capacity_rate_per_m
        return perimeter(D) / (air * -expm1(-wall.conductance_per_m / air))
    if not isinstance(wall, SecondaryFluid):
        return 0.0
    inner = perimeter(D) / pi if isinstance(D, Rectangle) else D
    metal = 0.0 if isinstance(D, Rectangle) else D * log(wall.D_outer / D) / (2 * wall.k_wall)
    if wall.D_outer < inner and not isinstance(D, Rectangle):
        raise InputError(f"D_outer = {wall.D_outer:g} m: must be at least D, {D:g} m.")
    return metal + inner / (wall.D_outer * wall.h_outer)
