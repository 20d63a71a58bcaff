"""What a line is made of."""

from dataclasses import dataclass

from flowmap._shared.numbers import single
from flowmap._shared.rectangle import Rectangle, single_channel


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """A straight, unheated pipe of the length `L` and the inner diameter `D`, in m.

    `inclination_deg` is from −90 to 90, positive for upward flow. `roughness` is in m.
    """

    L: float
    D: float | Rectangle
    inclination_deg: float = 0.0
    roughness: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "L", single("L", self.L))
        object.__setattr__(self, "D", single_channel(self.D))
        object.__setattr__(self, "inclination_deg", single("inclination_deg", self.inclination_deg))
        if self.roughness is not None:
            object.__setattr__(self, "roughness", single("roughness", self.roughness))


@dataclass(frozen=True)
class Fitting:
    """A bend, a valve or the like, which has no length and costs `K·G²/(2ρ)`.

    `G` is that of the pipe before it or, if there is none, after it. `ρ` is the density at its
    inlet, and in two phases the homogeneous one. `fluids.fittings` has values of `K`.
    """

    K: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "K", single("K", self.K, ends="[)"))
