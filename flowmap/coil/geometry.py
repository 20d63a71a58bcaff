"""A coil's fins and tubes, checked, and its areas."""

from dataclasses import KW_ONLY, dataclass
from math import cos, hypot, log, pi, radians, sqrt
from typing import Literal, cast

from flowmap import catalogue
from flowmap._shared.errors import InputError, one_of
from flowmap._shared.numbers import single, whole_number
from flowmap.catalogue.plate_fins import FinEntry

LENGTHS = ("D", "D_outer", "tube_length", "transverse_pitch", "row_pitch")
MOST_ROWS = 30


@dataclass(frozen=True)
class PlateFins:
    """Fins of a `kind`, with their `pitch` from one to the next and their `thickness`, in m.

    `wavy` and `convex_louvered` fins have `wave_deg`, whose tangent is the height from trough to
    crest over half a wavelength. `louvered` ones have `louver_height` and `louver_pitch`, in m. `k`
    is the conductivity in W/mK, by default aluminium's.
    """

    kind: Literal["plain", "wavy", "louvered", "convex_louvered"]
    _: KW_ONLY
    pitch: float
    thickness: float
    k: float = 220.0
    wave_deg: float | None = None
    louver_height: float | None = None
    louver_pitch: float | None = None

    def __post_init__(self) -> None:
        one_of("kind", self.kind, catalogue.JOBS[FinEntry.job])
        own = entry_of(self).sizes
        for name in ("wave_deg", "louver_height", "louver_pitch"):
            if name in own and getattr(self, name) is None:
                raise InputError(f"{self.kind} fins need {name}.")
            if name not in own and getattr(self, name):
                raise InputError(f"{name} has no use in {self.kind} fins.")
        for name in ("pitch", "thickness", "k", *own):
            value = single(name, getattr(self, name), "k_wall" if name == "k" else None, ends="()")
            object.__setattr__(self, name, value)
        if self.thickness >= self.pitch:
            raise InputError(
                f"thickness = {self.thickness:g} m: the fins must be thinner than their pitch, "
                f"{self.pitch:g} m. Lengths are in metres."
            )


def entry_of(fins: PlateFins) -> FinEntry:
    return cast(FinEntry, catalogue.entry(FinEntry.job, fins.kind))


@dataclass
class Geometry:
    """Areas are per metre of tube."""

    D: float
    D_outer: float
    rows: int
    tubes_per_row: int
    tube_length: float
    transverse_pitch: float
    row_pitch: float
    fins: PlateFins
    k_wall: float

    def __post_init__(self) -> None:
        if not isinstance(self.fins, PlateFins):
            raise InputError(f"fins = {self.fins!r:.60}: must be an fm.PlateFins.")
        for name in (*LENGTHS, "k_wall"):
            setattr(self, name, single(name, getattr(self, name)))
        self.rows = whole_number("rows", self.rows, MOST_ROWS)
        self.tubes_per_row = whole_number("tubes_per_row", self.tubes_per_row)
        if self.D_outer < self.D:
            raise InputError(f"D_outer = {self.D_outer:g} m: must be at least D, {self.D:g} m.")

        fins, across, along = self.fins, self.transverse_pitch, self.row_pitch
        self.D_collar = collar = self.D_outer + 2 * fins.thickness
        self.diagonal_pitch = hypot(across / 2, along)
        self._refuse_touching()
        open_share, slant = 1 - fins.thickness / fins.pitch, cos(radians(fins.wave_deg or 0))
        self.fin_area = 2 * (across * along - pi * collar**2 / 4) / (fins.pitch * slant)
        self.area = self.fin_area + pi * collar * open_share
        self.gap = (across - collar) * open_share  # the free area within a row
        self.hydraulic_diameter = 4 * self.gap * along / self.area
        self.R_metal = log(self.D_outer / self.D) / (2 * pi * self.k_wall)

        # Schmidt's circular fin that stands for each tube's share of the plate, over the collar:
        if self.rows == 1:
            ratio = across / collar * 1.28 * sqrt(max(along / across - 0.2, 0))
        else:
            ratio = across / collar * 1.27 * sqrt(self.diagonal_pitch / across - 0.3)
        if ratio <= 1 or self.fin_area <= 0:
            raise InputError(f"row_pitch = {along:g} m leaves next to no fin around the tubes.")
        height = collar / 2 * (ratio - 1) * (1 + 0.35 * log(ratio))
        self.fin_reach = height * sqrt(2 / (fins.k * fins.thickness))

    def _refuse_touching(self) -> None:
        """One row's fins are `row_pitch` deep. Rows are staggered, so every other is in line."""
        if self.rows == 1:
            nearest = self.row_pitch
        elif self.rows == 2:
            nearest = self.diagonal_pitch
        else:
            nearest = min(self.diagonal_pitch, 2 * self.row_pitch)
        for name, distance in (("transverse_pitch", self.transverse_pitch), ("row_pitch", nearest)):
            if distance <= self.D_collar:
                raise InputError(
                    f"{name} = {getattr(self, name):g} m: the tubes touch, or stand out of their "
                    f"fins. With the fins' collars they are {self.D_collar:.4g} m across."
                )

    @property
    def row_length(self) -> float:
        """That of all the tubes in one row."""
        return self.tubes_per_row * self.tube_length
