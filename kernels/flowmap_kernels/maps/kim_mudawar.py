"""The map of Kim and Mudawar (2012), for condensation in small channels."""

from flowmap_kernels import answer as code
from flowmap_kernels.answer import OK, Answer
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import Re_l, Re_v, State, Su, Xtt, clipped
from flowmap_kernels.void_fraction import zivi


@kernel
def regime_at(s: State, D: float, G: float, x: float) -> int:
    Re, X, Rev = Re_l(s, D, G, x), Xtt(s, x), Re_v(s, D, G, x)
    fluid = power((s.mu_v / s.mu_l) ** 2 * s.rho_l / s.rho_v, 0.084)
    top = (
        2.45 * power(Rev, 0.64) if Re <= 1250 else 0.85 * power(Rev, 0.79) * power(X, 0.157) * fluid
    )
    We = top / (power(Su(s, D), 0.3) * power(1 + 1.09 * power(X, 0.039), 0.4))
    return code.ANNULAR if We > 7 * power(X, 0.2) else code.INTERMITTENT


@kernel
def kim_mudawar_map(s: State, D: float, G: float, x: float) -> Answer:
    """Annular if We* > 7·Xtt^0.2, and otherwise intermittent: the authors' slug and bubbly flow.

        We* = 2.45·Rev^0.64/K                                        Rel ≤ 1250
              0.85·Rev^0.79·Xtt^0.157·((μv/μl)²·ρl/ρv)^0.084/K       otherwise
        K   = Su^0.3·(1 + 1.09·Xtt^0.039)^0.4

    The void fraction is Zivi's, by our choice.
    """
    return Answer(zivi(s, clipped(x)), regime_at(s, D, G, clipped(x)), OK)
