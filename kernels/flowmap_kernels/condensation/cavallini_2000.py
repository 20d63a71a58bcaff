"""Cavallini and others (2000), for micro-fin tubes."""

from math import pi

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tip_area, tip_diameter, tip_flux
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import Pr_l, Re_equivalent, State, g


@kernel
def cavallini_2000(
    s: State,
    D: float,
    G: float,
    x: float,
    height: float,
    count: float,
    helix_deg: float,
    apex_deg: float,
) -> Law:
    """Dt, Gt and Rx are those of `cavallini_2009`, and Reeq is taken at them.

    h  = 0.05·Reeq^0.8·Prl^(1/3)·Rx^s·(Bd·Frv)^t·kl/D
    Bd = g·ρl·e·π·Dt/(8·σ·N)        Frv = Gt²/(ρv²·g·Dt)
    (s, t) = (2, −0.26) if e/Dt < 0.04, else (1.4, −0.08)
    """
    Dt, Gt = tip_diameter(D, height), tip_flux(D, G, height)
    on_area, on_groups = (2.0, -0.26) if height / Dt < 0.04 else (1.4, -0.08)
    Bd, Fr = g * s.rho_l * height * pi * Dt / (8 * s.sigma * count), Gt**2 / (s.rho_v**2 * g * Dt)
    fins = power(tip_area(D, height, count, helix_deg, apex_deg), on_area) * power(
        Bd * Fr, on_groups
    )
    return law(
        0.05 * power(Re_equivalent(s, Dt, Gt, x), 0.8) * cbrt(Pr_l(s)) * fins * s.k_l / D, 0.0
    )
