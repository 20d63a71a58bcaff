"""Inside a blend's glide, neither the temperature nor the enthalpy is linear in the quality.

The share of the glide, or of h_lv, that is reached at x is `x + x·(1 − x)·P(2x − 1)`. A table holds
the `TERMS` coefficients of P for the temperature, and then those for the enthalpy.
"""

from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.jit import kernel

TERMS = 14


@kernel
def share_at(bend: Floats, x: float) -> float:
    """For x from 0 to 1. With no coefficients the line is straight."""
    total = 0.0 * x
    for k in range(len(bend) - 1, -1, -1):
        total = total * (2 * x - 1) + bend[k]
    return x + x * (1 - x) * total


@kernel
def quality_at(bend: Floats, share: float) -> float:
    """The inverse, by Newton's method, for a share from 0 to 1."""
    x = share
    for _ in range(6 if len(bend) else 0):
        here = share_at(bend, x)
        x = abs(x - (here - share) * 1e-6 / (share_at(bend, x + 1e-6) - here))
    return x
