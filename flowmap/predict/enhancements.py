"""Twisted tapes, micro-fins, corrugations, and oil."""

from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from flowmap._shared.errors import InputError
from flowmap._shared.numbers import Inputs, Numbers, checked
from flowmap.catalogue.entry import CORRUGATED, MICRO_FIN, SMOOTH, TAPE
from flowmap_kernels.inserts import DEGREE, fin_free, tan_deg


@dataclass(frozen=True)
class _Checked:
    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, checked(field.name, getattr(self, field.name)))


@dataclass(frozen=True)
class Enhancement(_Checked):
    _tube: ClassVar[str]

    def _check_fit(self, D: Numbers, inputs: Inputs) -> None:
        """Refuse the points at which this cannot be built into a tube of diameter `D`."""
        raise NotImplementedError

    def _flow_area(self, D: Numbers) -> Numbers:
        """Over the plain tube's."""
        return 1.0


@dataclass(frozen=True)
class TwistedTape(Enhancement):
    """`twist_ratio` is the length of a 180° turn over the diameter; `thickness` is in m."""

    twist_ratio: Numbers
    thickness: Numbers
    _tube = TAPE

    def _check_fit(self, D: Numbers, inputs: Inputs) -> None:
        t = self.thickness
        inputs.refuse(
            t >= np.pi * D / 4, "thickness", t, "must be below πD/4, which fills the tube"
        )


@dataclass(frozen=True)
class MicroFin(Enhancement):
    """`count` fins of `height` in m, at a helix angle and with a full apex angle in degrees.

    `D` is then the diameter at the fins' roots. `pressure_penalty` multiplies the plain tube's
    friction.
    """

    height: Numbers
    count: Numbers
    helix_deg: Numbers
    apex_deg: Numbers
    pressure_penalty: Numbers = 1.2
    _tube = MICRO_FIN

    def __post_init__(self) -> None:
        super().__post_init__()
        Inputs().refuse(self.count % 1 != 0, "count", self.count, "must be a whole number")

    def _check_fit(self, D: Numbers, inputs: Inputs) -> None:
        inputs.refuse(
            self.height >= D / 2, "height", self.height, "must be below the tube's radius"
        )
        root = 2 * self.height * tan_deg(self.apex_deg / 2) / np.cos(self.helix_deg * DEGREE)
        rule = "fins of this height and apex angle do not fit around the tube"
        inputs.refuse(self.count * root > np.pi * D, "count", self.count, f"so many {rule}")

    def _flow_area(self, D: Numbers) -> Numbers:
        return fin_free(D, self.height, self.count, self.helix_deg, self.apex_deg)


@dataclass(frozen=True)
class Corrugated(Enhancement):
    """Corrugations of `depth` in m. `pressure_penalty` multiplies the plain tube's friction."""

    depth: Numbers
    pressure_penalty: Numbers = 1.4
    _tube = CORRUGATED

    def _check_fit(self, D: Numbers, inputs: Inputs) -> None:
        inputs.refuse(self.depth >= D / 2, "depth", self.depth, "must be below the tube's radius")


@dataclass(frozen=True)
class Oil(_Checked):
    """Oil as a mass `fraction` of the whole flow, with its `viscosity` in Pa·s."""

    fraction: Numbers
    viscosity: Numbers


def tube_of(enhancement: object) -> str:
    if enhancement is None:
        return SMOOTH
    if isinstance(enhancement, Enhancement):
        return enhancement._tube
    raise InputError(
        f"enhancement = {enhancement!r:.60}: must be a TwistedTape, a MicroFin or a Corrugated."
    )
