"""The elementary functions of every kernel.

These are their interpreted forms, which also take arrays. `engine.polynomials` has the compiled
ones. Write `power(x, 0.8)` for `x**0.8`: the operator calls the C library, which cannot vectorise.
"""

from math import pi

import numpy as np

from flowmap_kernels.engine.jit import kernel

LOG10_E = 0.4342944819032518


def exp(x: float) -> float:
    return np.exp(x)


def log(x: float) -> float:
    return np.log(x)


def sqrt(x: float) -> float:
    return np.sqrt(x)


def cbrt(x: float) -> float:
    return np.cbrt(x)


def sin(x: float) -> float:
    """For x from −π/2 to 3π/2."""
    return np.sin(x)


def arccos(x: float) -> float:
    return np.arccos(x)


@kernel
def cos(x: float) -> float:
    """For x from −π to π."""
    return sin(pi / 2 - x)


@kernel
def log10(x: float) -> float:
    return LOG10_E * log(x)


@kernel
def power(x: float, y: float) -> float:
    return exp(y * log(x))


@kernel
def fourth_root(x: float) -> float:
    return sqrt(sqrt(x))


@kernel
def clamp(x: float, low: float, high: float) -> float:
    x = low if x < low else x
    return high if x > high else x
