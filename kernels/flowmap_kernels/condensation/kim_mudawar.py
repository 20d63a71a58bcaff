"""Kim and Mudawar (2013), for condensation in small channels."""

from flowmap_kernels import answer as code
from flowmap_kernels.answer import OK
from flowmap_kernels.condensation.law import Law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction import kim_mudawar as friction
from flowmap_kernels.maps.kim_mudawar import regime_at
from flowmap_kernels.maths import power, sqrt
from flowmap_kernels.state import Pr_l, Re_l, State, Su, Xtt


@kernel
def kim_mudawar(s: State, D: float, G: float, x: float, aspect: float | None) -> Law:
    """The regime is that of the `kim_mudawar` map, and dpdz and Pv are the friction model's.

    NuA = 0.048·Rel^0.69·Prl^0.34·√(dpdz/Pv)/Xtt
    Nu  = NuA in annular flow,  else √(NuA² + (3.2e-7·Rel^−0.38·Su^1.39)²)
    """
    Re, regime = Re_l(s, D, G, x), regime_at(s, D, G, x)
    multiplier = friction.kim_mudawar(s, D, G, x, 0.0, aspect).value
    multiplier /= friction.channel_alone(s.rho_v, s.mu_v, D, G * x, aspect)
    Nu = 0.048 * power(Re, 0.69) * power(Pr_l(s), 0.34) * sqrt(multiplier) / Xtt(s, x)
    if regime != code.ANNULAR:
        Nu = sqrt(Nu**2 + (3.2e-7 * power(Re, -0.38) * power(Su(s, D), 1.39)) ** 2)
    return Law(Nu * s.k_l / D, 0.0, 0.25, regime, OK, 0.0)
