"""Beggs and Brill's (1973) liquid holdup, with their revised boundaries."""

from typing import NamedTuple

from flowmap_kernels.channel import degrees_of
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import DEGREE
from flowmap_kernels.maths import clamp, exp, fourth_root, log, power, sin
from flowmap_kernels.state import State, g


class Groups(NamedTuple):
    liquid_share: float  # of the volume flow, λ
    Fr: float
    Nl: float  # the liquid's velocity number


@kernel
def groups_of(s: State, D: float, G: float, x: float) -> Groups:
    jl, jv = G * (1 - x) / s.rho_l, G * x / s.rho_v
    Nl = jl * fourth_root(s.rho_l / (g * s.sigma))
    return Groups(jl / (jl + jv), (jl + jv) ** 2 / (g * D), Nl)


@kernel
def _level(at: Groups, a: float, b: float, c: float) -> float:
    return max(at.liquid_share, a * exp(b * log(at.liquid_share) - c * log(at.Fr)))


@kernel
def _tilt(at: Groups, d: float, e: float, f: float, h: float) -> float:
    logarithm = log(d) + e * log(at.liquid_share) + f * log(at.Nl) + h * log(at.Fr)
    return max(0.0, (1 - at.liquid_share) * logarithm)


@kernel
def free_holdup(at: Groups, inclination_deg: float | None) -> float:
    """Their patterns only choose the constants, and are not our regimes.

    H = max(λ, a·λ^b/Fr^c)·(1 + C·(s − s³/3))        s = sin(1.8·β)
    C = max(0, (1−λ)·ln(d·λ^e·Nl^f·Fr^h))
    λ = jl/j        Fr = j²/(g·D)        Nl = jl·(ρl/(g·σ))^0.25

                     a       b        c        d       e        f        h
    segregated       0.98    0.4846   0.0868   0.011   −3.768   3.539    −1.614
    intermittent     0.845   0.5351   0.0173   2.96    0.305    −0.4473  0.0978
    distributed      1.065   0.5824   0.0609   C = 0
    any, if β < 0                              4.70    −0.3692  0.1244   −0.5056

    L1 = 316·λ^0.302    L2 = 0.0009252·λ^−2.4684    L3 = 0.1·λ^−1.4516    L4 = 0.5·λ^−6.738
    λ < 0.01:   segregated if Fr < L1, else distributed
    otherwise:  segregated if Fr < L2; linear in Fr from there to intermittent at L3;
                distributed above L1 or, if λ ≥ 0.4, above L4
    """
    share, Fr, angle = at.liquid_share, at.Fr, degrees_of(inclination_deg)
    s = sin(1.8 * angle * DEGREE)
    slope, downhill = s - s**3 / 3, _tilt(at, 4.70, -0.3692, 0.1244, -0.5056)
    C_segregated = downhill if angle < 0 else _tilt(at, 0.011, -3.768, 3.539, -1.614)
    C_intermittent = downhill if angle < 0 else _tilt(at, 2.96, 0.305, -0.4473, 0.0978)
    C_distributed = downhill if angle < 0 else 0.0
    segregated = _level(at, 0.98, 0.4846, 0.0868) * (1 + C_segregated * slope)
    intermittent = _level(at, 0.845, 0.5351, 0.0173) * (1 + C_intermittent * slope)
    distributed = _level(at, 1.065, 0.5824, 0.0609) * (1 + C_distributed * slope)

    L1, L2 = 316 * power(share, 0.302), 0.0009252 * power(share, -2.4684)
    L3, L4 = 0.1 * power(share, -1.4516), 0.5 * power(share, -6.738)
    if share < 0.01:
        return segregated if Fr < L1 else distributed
    if Fr < L2:
        return segregated
    if Fr <= L3:
        return intermittent + (L3 - Fr) / (L3 - L2) * (segregated - intermittent)
    return intermittent if Fr <= (L1 if share < 0.4 else L4) else distributed


@kernel
def holdup(at: Groups, inclination_deg: float | None) -> float:
    share = at.liquid_share
    limited = clamp(free_holdup(at, inclination_deg), share / 10, 1.0)
    return share if (share == 0) | (share == 1) else limited


@kernel
def beggs_brill(s: State, D: float, G: float, x: float, inclination_deg: float | None) -> float:
    """The holdup H at the inclination β, which we keep between λ/10 and 1.

    ε = 1 − H
    """
    return 1 - holdup(groups_of(s, D, G, x), inclination_deg)


@kernel
def holdup_is_limited(
    s: State, D: float, G: float, x: float, inclination_deg: float | None
) -> float:
    at = groups_of(s, D, G, x)
    free = free_holdup(at, inclination_deg)
    return 1.0 if (x > 0) & (x < 1) & ((free > 1) | (free < at.liquid_share / 10)) else 0.0
