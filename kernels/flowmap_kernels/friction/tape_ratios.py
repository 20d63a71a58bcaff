"""Twisted-tape models of the form plain tube × C/y^n: Kanizawa and others' Eq 8."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.friedel import friedel
from flowmap_kernels.friction.lockhart_martinelli import lockhart_martinelli
from flowmap_kernels.maths import power
from flowmap_kernels.state import State


@kernel
def agrawal(s: State, D: float, G: float, x: float, twist_ratio: float) -> Answer:
    """y is the twist ratio.

    dpdz = lockhart_martinelli·5.120/y^0.509
    """
    return plain(lockhart_martinelli(s, D, G, x).value * 5.120 / power(twist_ratio, 0.509))


@kernel
def akhavan_behabadi(
    s: State, D: float, G: float, x: float, twist_ratio: float, roughness: float | None
) -> Answer:
    """y is the twist ratio.

    dpdz = friedel·5.1/y^0.28
    """
    return plain(friedel(s, D, G, x, roughness).value * 5.1 / power(twist_ratio, 0.28))


@kernel
def blatt(s: State, D: float, G: float, x: float, twist_ratio: float) -> Answer:
    """y is the twist ratio.

    dpdz = lockhart_martinelli·7.36/y^0.6
    """
    return plain(lockhart_martinelli(s, D, G, x).value * 7.36 / power(twist_ratio, 0.6))
