"""Cavallini, Del Col, Mancin and Rossetto (2009), for micro-fin tubes."""

from flowmap_kernels import answer as code
from flowmap_kernels.answer import OK
from flowmap_kernels.condensation.cavallini_2006 import h_annular, stratified_parts, transition
from flowmap_kernels.condensation.law import Law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tip_area, tip_diameter, tip_flux
from flowmap_kernels.maths import exp, log, power
from flowmap_kernels.state import J_v, State, delta_rho, g


@kernel
def optimal_count_ratio(D: float, height: float, count: float) -> float:
    return (4064.4 * tip_diameter(D, height) + 23.257) / count


@kernel
def relative_height(D: float, height: float) -> float:
    return height / tip_diameter(D, height)


@kernel
def cavallini_2009(
    s: State,
    D: float,
    G: float,
    x: float,
    height: float,
    count: float,
    helix_deg: float,
    apex_deg: float,
) -> Law:
    """All inside it is for a plain tube of the fin-tip diameter. hA is that of `cavallini_2006`.

    h  = (h1³ + h2³)^(1/3)·Dt/D        Dt = D − 2e        Gt = G·(D/Dt)²
    h1 = C·hA·(1 + 1.119·(Gt²/(g·Dt·Δρ²))^−0.3821·(Rx − 1)^0.3586)
    h2 = C·[ (1 + 2.4·x^0.1206·(Rx − 1)^1.466·min(1, J/Js)^0.6875)·hF
             + (1 − x^0.087)·Rx·hlo ]
    hF = 0.725/(1 + 0.741·((1−x)/x)^0.3321)·(Γ/dT)^0.25
    Js = 0.6·[ (7.5/(4.3·Xtt^1.111 + 1))^−3 + 2.5^−3 ]^(−1/3)
    C  = 1 if r ≥ 0.8, else r^1.904        r = (4064.4·Dt + 23.257)/N
    """
    Dt, Gt, r = (
        tip_diameter(D, height),
        tip_flux(D, G, height),
        optimal_count_ratio(D, height, count),
    )
    Rx = tip_area(D, height, count, helix_deg, apex_deg)
    scale = (1.0 if r >= 0.8 else power(r, 1.904)) * Dt / D
    Fr = Gt**2 / (g * Dt * delta_rho(s) ** 2)
    h1 = h_annular(s, Dt, Gt, x) * (1 + 1.119 * power(Rx - 1, 0.3586) * power(Fr, -0.3821))
    shear = min(1.0, J_v(s, Dt, Gt, x) / (0.6 * transition(s, x, 2.5)))
    pool, falling = stratified_parts(s, Dt, Gt, x)
    falling *= 1 + 2.4 * power(Rx - 1, 1.466) * exp(0.1206 * log(x) + 0.6875 * log(shear))
    return Law(scale * Rx * pool, scale * falling, 0.25, code.NO_REGIME, OK, scale * h1)
