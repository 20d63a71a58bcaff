"""Micro-fin and corrugated tubes: the plain tube's gradient times the tube's penalty."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.muller_steinhagen_heck import muller_steinhagen_heck
from flowmap_kernels.state import State


@kernel
def penalty_factor(
    s: State, D: float, G: float, x: float, pressure_penalty: float, roughness: float | None
) -> Answer:
    """The plain tube's gradient, scaled.

    dpdz = muller_steinhagen_heck·pressure_penalty
    """
    return plain(muller_steinhagen_heck(s, D, G, x, roughness).value * pressure_penalty)
