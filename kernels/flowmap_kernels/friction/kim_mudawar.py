"""Kim and Mudawar (2012), for small channels, with their boiling factor of 2013."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.channel import laminar_f_Re
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import exp, log, power, sqrt
from flowmap_kernels.state import Bo, Re_l, Re_v, State, Su, We_l


@kernel
def channel_alone(rho: float, mu: float, D: float, G: float, aspect: float | None) -> float:
    """One phase's gradient, written in f·Re so that G may be 0."""
    Re = G * D / mu
    turbulent = 0.079 * power(Re, 0.75) if Re < 20000 else 0.046 * power(Re, 0.8)
    return 2 * (laminar_f_Re(aspect) if Re < 2000 else turbulent) * mu * G / (rho * D**2)


@kernel
def kim_mudawar(s: State, D: float, G: float, x: float, q: float, aspect: float | None) -> Answer:
    """Separated flow. Pl and Pv are each phase's gradient alone.

    dpdz = Pl + C·√(Pl·Pv) + Pv
    f = fRe/Re if Re < 2000;  0.079·Re^−0.25 if Re < 20000;  else 0.046·Re^−0.2
    C = c·Relo^a·Su^b·(ρl/ρv)^d·(1 + 60·Welo^0.32·Bo^0.78 if Rel ≥ 2000,
                                 else 1 + 530·Welo^0.52·Bo^1.09)
    (c, a, b, d) = (0.39, 0.03, 0.10, 0.35)       neither phase laminar
                   (8.7e-4, 0.17, 0.50, 0.14)     the vapour laminar
                   (0.0015, 0.59, 0.19, 0.36)     the liquid laminar
                   (3.5e-5, 0.44, 0.50, 0.48)     both laminar
    """
    Pl = channel_alone(s.rho_l, s.mu_l, D, G * (1 - x), aspect)
    Pv = channel_alone(s.rho_v, s.mu_v, D, G * x, aspect)
    slow_vapour = Re_v(s, D, G, x) < 2000
    if Re_l(s, D, G, x) >= 2000:
        c, a, b, d = (8.7e-4, 0.17, 0.5, 0.14) if slow_vapour else (0.39, 0.03, 0.1, 0.35)
        k, on_We, on_Bo = 60.0, 0.32, 0.78
    else:
        c, a, b, d = (3.5e-5, 0.44, 0.5, 0.48) if slow_vapour else (0.0015, 0.59, 0.19, 0.36)
        k, on_We, on_Bo = 530.0, 0.52, 1.09
    C = c * exp(a * log(Re_l(s, D, G, 0.0)) + b * log(Su(s, D)) + d * log(s.rho_l / s.rho_v))
    if q > 0:
        C *= 1 + k * exp(on_We * log(We_l(s, D, G)) + on_Bo * log(Bo(s, G, q)))
    return plain(Pl + C * sqrt(Pl * Pv) + Pv)
