"""The geometry of twisted tapes and micro-fins."""

from math import pi

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cos, sin, sqrt
from flowmap_kernels.state import Re_l, State

DEGREE = pi / 180


@kernel
def tape_gain(D: float, twist_ratio: float | None, thickness: float | None) -> float:
    """The swirl Reynolds number over the plain tube's; 1 with no tape."""
    if twist_ratio is None or thickness is None:
        return 1.0
    return sqrt(1 + (pi / (2 * twist_ratio)) ** 2) / (1 - 4 * thickness / (pi * D))


@kernel
def Sw(s: State, D: float, G: float, twist_ratio: float, thickness: float) -> float:
    """The swirl parameter."""
    return tape_gain(D, twist_ratio, thickness) * Re_l(s, D, G, 0.0) / sqrt(twist_ratio)


@kernel
def tape_diameter(D: float, thickness: float) -> float:
    """The hydraulic diameter of a tube that a tape divides."""
    return (pi * D - 4 * thickness) / (pi + 2)


@kernel
def tan_deg(angle: float) -> float:
    return sin(angle * DEGREE) / cos(angle * DEGREE)


@kernel
def fin_area(D: float, height: float, count: float, helix_deg: float, apex_deg: float) -> float:
    """The wetted area over the plain tube's."""
    flank = 1 / cos(apex_deg / 2 * DEGREE) - tan_deg(apex_deg / 2)
    return 1 + 2 * count * height * flank / (pi * D * cos(helix_deg * DEGREE))


@kernel
def fin_free(D: float, height: float, count: float, helix_deg: float, apex_deg: float) -> float:
    """The flow area over the plain tube's."""
    fins = 4 * count * height**2 * tan_deg(apex_deg / 2)
    return 1 - fins / (pi * D**2 * cos(helix_deg * DEGREE))


@kernel
def tip_diameter(D: float, height: float) -> float:
    return D - 2 * height


@kernel
def tip_flux(D: float, G: float, height: float) -> float:
    """The mass flux in a plain tube of the fin-tip diameter."""
    return G * (D / tip_diameter(D, height)) ** 2


@kernel
def tip_area(D: float, height: float, count: float, helix_deg: float, apex_deg: float) -> float:
    """The wetted area over that tube's.

    Rx = (1 + 2·e·N·(1 − sin a)/(π·Dt·cos a))/cos β        a is half the apex angle
    """
    a = apex_deg / 2 * DEGREE
    flanks = 2 * height * count * (1 - sin(a)) / (pi * tip_diameter(D, height) * cos(a))
    return (1 + flanks) / cos(helix_deg * DEGREE)
