"""The map of Mandhane, Gregory and Aziz (1974), for horizontal gas–liquid flow."""

from math import inf, nan

from flowmap_kernels import answer as code
from flowmap_kernels.answer import OK, Answer
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import fourth_root, power
from flowmap_kernels.state import State
from flowmap_kernels.void_fraction import rouhani_axelsson

FOOT = 0.3048

# Each piece of a line: the L up to which it holds, and c, L0 and n in V/X1 = c·(L/L0)^n.
Line = tuple[tuple[float, float, float, float], ...]
LOWER: Line = (
    (0.1, 14.0, 0.1, -0.368), (0.2, 14.0, 0.1, -0.415), (1.15, 10.5, 0.2, -0.816),
    (4.8, 2.5, 1.0, 0.0), (inf, 2.5, 4.8, 0.248),
)  # fmt: skip
UPPER: Line = (
    (0.1, 70.0, 0.01, -0.0675), (0.3, 60.0, 0.1, -0.415), (0.56, 38.0, 0.3, 0.0813),
    (1.0, 40.0, 0.56, 0.385), (2.5, 50.0, 1.0, 0.756), (inf, 100.0, 2.5, 0.463),
)  # fmt: skip


@kernel
def _on(line: Line, L: float) -> float:
    for end, c, L0, n in line:
        if L <= end:
            return c * power(L / L0, n)
    return nan


@kernel
def mandhane(s: State, D: float, G: float, x: float) -> Answer:
    """A chart of L = jl and V = jv in ft/s, whose lines V1 and V2 are powers of L, piece by piece.

        k  = (ρl/999.552·0.0724/σ)^0.25        Y1 = k·(μl/0.001)^0.2
        X1 = (ρv/1.294292)^0.333·k·(μv/1.8e-5)^0.2
        L ≥ 14·Y1:     bubbly if V ≤ 230·(L/14)^0.206·X1, else annular
        V ≤ V1·X1:     intermittent if L ≥ 0.5/Y1, else stratified
        V ≤ V2·X1:     intermittent if L > 0.3·Y1, else stratified-wavy
        otherwise:     annular

    The void fraction is Rouhani and Axelsson's, by our choice.
    """
    k = fourth_root(s.rho_l / 999.552 * 0.0724 / s.sigma)
    X1 = power(s.rho_v / 1.294292, 0.333) * k * power(s.mu_v / 1.8e-5, 0.2)
    Y1 = k * power(s.mu_l / 0.001, 0.2)
    L, V = G * (1 - x) / (s.rho_l * FOOT), G * x / (s.rho_v * FOOT * X1)
    if L >= 14 * Y1:
        regime = code.BUBBLY if V <= 230 * power(L / 14, 0.206) else code.ANNULAR
    elif V <= _on(LOWER, L):
        regime = code.INTERMITTENT if L >= 0.5 / Y1 else code.STRATIFIED
    elif V <= _on(UPPER, L):
        regime = code.INTERMITTENT if L > 0.3 * Y1 else code.STRATIFIED_WAVY
    else:
        regime = code.ANNULAR
    return Answer(rouhani_axelsson(s, G, x), regime, OK)
