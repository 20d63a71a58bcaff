"""A circuit: its fluid, channel, wall and models, checked. No flow is in it yet."""

from dataclasses import dataclass
from math import nan, pi
from typing import Any

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings, one_of
from flowmap._shared.numbers import single
from flowmap._shared.rectangle import (
    Rectangle,
    area,
    diameter_and_aspect,
    perimeter,
    single_channel,
)
from flowmap._shared.types import Numbers
from flowmap.predict.enhancements import MicroFin, TwistedTape, flow_area
from flowmap.predict.plan import ModelChoice
from flowmap.predict.suite import Suite
from flowmap.properties.lookup import saturation
from flowmap.properties.names import FluidName, find
from flowmap.properties.state import Saturation
from flowmap.properties.state_data import PROPERTIES
from flowmap.properties.table import Table, table_of
from flowmap.tube.walls import HeatFlux, Wall, resistance
from flowmap_kernels.boiling.thome_microfin import rib_geometry
from flowmap_kernels.channel import laminar_f_Re, laminar_Nu, slope
from flowmap_kernels.tube.setup import Bore

_FOLLOWING = {"q", "dT", "x", "x_out", "L", "invalid"}


@dataclass
class Circuit:
    """`rest` has the settings, the models' options and the overridden properties.

    `zones` says whether the flow may leave two phases.
    """

    fluid: FluidName
    mode: str
    D: float | Rectangle
    wall: Wall
    model: ModelChoice
    friction_model: ModelChoice
    pressure_drop: bool
    steps: int
    rest: dict[str, Any]
    zones: bool = False
    circuits: int = 1
    wet_wall: bool = False

    def __post_init__(self) -> None:
        self.sense = 1 if one_of("mode", self.mode, catalogue.HEAT_MODES) == "boiling" else -1
        if isinstance(self.fluid, Saturation):
            raise InputError(
                "fluid: the state changes along a tube, so give the fluid's name and its "
                "pressure, not a Saturation. Properties can be overridden by keyword."
            )
        if not isinstance(self.wall, Wall):
            raise InputError(
                f"wall = {self.wall!r:.60}: must be fm.WallTemperature(T), fm.HeatFlux(q), "
                "fm.SecondaryFluid(…) or fm.CrossFlow(…)."
            )
        for name in ("pressure_drop", "wet_wall"):
            if getattr(self, name) not in (True, False):
                raise InputError(f"{name} = {getattr(self, name)!r:.60}: must be True or False.")
        if self.friction_model is not None and not self.pressure_drop:
            raise InputError("friction_model has no use with pressure_drop=False.")
        self.D = single_channel(self.D)
        self.steps = int(single("steps", self.steps, low=10, high=5000, ends="[]"))
        self.R_wall = resistance(self.wall, self.D)

        settings = {name: value for name, value in self.rest.items() if value is not None}
        for name in settings.keys() & _FOLLOWING:
            raise InputError(
                f"{name} is not an argument here: it follows from the wall and the rest."
            )
        self.basis = settings.pop("basis", "mass")
        self.overrides = {n: single(n, settings.pop(n)) for n in PROPERTIES if n in settings}
        self.void_model = catalogue.entry("void_fraction", settings.pop("void_model", "log_mean"))
        self.roughness = nan
        if "roughness" in settings:
            self.roughness = single("roughness", settings["roughness"])
        self.suite = Suite(self.mode, self.model, self.friction_model, settings)
        if self.zones and "roughness" not in self.suite.friction().keywords:
            settings.pop("roughness", None)  # it still counts in one phase

    @property
    def table(self) -> Table:
        return table_of(find(self.fluid, self.basis))

    @property
    def pressures(self) -> list[float]:
        """The lowest and the highest."""
        return self.table.column("p")[[0, -1]].tolist()

    @property
    def oil_fraction(self) -> float:
        return getattr(self.suite.settings.get("oil"), "fraction", 0.0)

    def state(self, **at: Numbers) -> Saturation:
        given: dict[str, Any] = at | self.overrides
        return saturation(self.fluid, basis=self.basis, **given)

    def state_at(self, p: Numbers) -> Saturation:
        """On the way, with no warning that the inlet has not given."""
        with collect_warnings():
            return self.state(p=p)

    def bore(self) -> Bore:
        """To be asked for once a model has checked the settings."""
        settings, D, aspect = self.suite.settings, self.D, None
        if isinstance(D, Rectangle):
            D, aspect = diameter_and_aspect(D)
        insert: Any = settings.get("enhancement")
        tape = (insert.twist_ratio, insert.thickness) if isinstance(insert, TwistedTape) else None
        fins = 0.0
        if isinstance(insert, MicroFin) and insert.helix_deg:
            fins = rib_geometry(D, *map(vars(insert).get, ("height", "count", "helix_deg")))  # type: ignore[arg-type]
        free = flow_area(insert, D) - (4 * vars(insert)["thickness"] / (pi * D) if tape else 0)
        angle = single("inclination_deg", settings.get("inclination_deg", 0.0))
        numbers: tuple[Any, ...] = (
            D, area(self.D), area(self.D) * free, perimeter(self.D), slope(angle)[0],
            self.roughness, laminar_f_Re(aspect),
            laminar_Nu(aspect, isinstance(self.wall, HeatFlux)), fins,
            getattr(insert, "pressure_penalty", 1.0), *(tape or (nan, nan)),
        )  # fmt: skip
        return Bore(*map(float, numbers))
