"""What rating a line gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from flowmap.catalogue.entry import Entry
from flowmap.tube.regimes import Stretch
from flowmap.tube.result import Profiled

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class LineResult(Profiled):
    """A rated line, in SI, under the names of an `ExchangerResult`.

    `pressure_drop` is the sum of its four parts. `z_flash` is the distance from the inlet at which
    a liquid first reaches its bubble point, or None. `x_out` runs on below 0 and above 1.
    `in_range` is about friction, the void fraction and the speed of sound, and `map_in_range` about
    the map.
    """

    fluid: str
    friction_model: str
    void_model: str
    map_model: str
    length: float
    p_in: float
    p_out: float
    pressure_drop: float
    pressure_drop_friction: float
    pressure_drop_gravity: float
    pressure_drop_acceleration: float
    pressure_drop_fittings: float
    i_in: float
    i_out: float
    x_out: float
    T_out: float
    subcooling: float
    superheat: float
    charge: float
    z_flash: float | None
    zone_lengths: Mapping[str, float]
    zone_charges: Mapping[str, float]
    in_range: bool
    range_known: bool
    map_in_range: bool
    _profile: dict[str, np.ndarray]
    _stretches: tuple[Stretch, ...]
    _models: tuple[Entry, ...]

    @property
    def profile(self) -> dict[str, np.ndarray]:
        """The columns `z part elevation G p T x zone regime void_fraction dpdz`. `part` counts from
        1, and a fitting has two rows at one `z`. `dpdz` is the friction alone."""
        return dict(self._profile)

    def plot(self, figure: "Figure | None" = None) -> "Figure":
        """Draw the profiles over the shaded regimes and zones."""
        from flowmap.tube.plot import draw_line

        return draw_line(self, self._stretches, figure)
