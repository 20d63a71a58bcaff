"""What lies outside the tube."""

from dataclasses import dataclass
from math import log

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import single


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


@dataclass(frozen=True, kw_only=True)
class SecondaryFluid:
    """A single-phase stream around the tube, which enters at `T_in`.

    `capacity_rate` is its mass flow times its heat capacity in W/K, and `h_outer` its coefficient
    on the tube's outer diameter `D_outer`. `k_wall` is the conductivity of the tube.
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

    def _resistance(self, D: float) -> float:
        """Of the wall and the outer film, in m²K/W of the inner surface."""
        if self.D_outer < D:
            raise InputError(f"D_outer = {self.D_outer:g} m: must be at least D, {D:g} m.")
        return D * log(self.D_outer / D) / (2 * self.k_wall) + D / (self.D_outer * self.h_outer)


Wall = WallTemperature | HeatFlux | SecondaryFluid
