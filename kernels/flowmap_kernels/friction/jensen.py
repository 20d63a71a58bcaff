"""Jensen's model for a twisted tape: Kanizawa and others' Eqs 9–14."""

from math import pi

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.inserts import tape_diameter
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, p_reduced


@kernel
def jensen(
    s: State,
    D: float,
    G: float,
    x: float,
    twist_ratio: float,
    thickness: float,
    roughness: float | None,
) -> Answer:
    """y is the twist ratio, and t the tape's thickness.

    dpdz = Plo(Dh)·(1 + x^0.825·(ρl/ρv − 1)·CR)·ratio        Dh = (πD − 4t)/(π + 2)
    CR = (1.17 if pr > 0.187, else 0.41·(1 + 10·pr))·(G/1000)^−0.45
    ratio = 2.75/y^0.406 if y ≤ 11.25, else (4y² + π²)^1.5/(8y³)
    """
    y, pr = twist_ratio, p_reduced(s)
    # Reddy's G is in 1000 kg/m²s.
    CR = (1.17 if pr > 0.187 else 0.41 * (1 + 10 * pr)) * power(G / 1000, -0.45)
    # Eq 13 is printed with its conditions swapped, and with 11.5; the branches meet at 11.25.
    ratio = 2.75 / power(y, 0.406) if y <= 11.25 else power(4 * y**2 + pi**2, 1.5) / (8 * y**3)
    liquid = alone(s.rho_l, s.mu_l, tape_diameter(D, thickness), G, roughness)
    return plain(liquid * (1 + power(x, 0.825) * (s.rho_l / s.rho_v - 1) * CR) * ratio)
