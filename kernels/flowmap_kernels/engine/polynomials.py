"""The compiled forms of `maths`: series with no calls or tables, which LLVM can vectorise.

Each is right to about 1e-13, and the sine to 1e-11. The series are summed in pairs (Estrin's
scheme), because the loops are bound by latency and not by the number of operations.
"""

from math import factorial, inf, log, nan, pi

import numpy as np

from flowmap_kernels import maths
from flowmap_kernels.engine.intrinsics import fma, from_bits, implement, to_bits
from flowmap_kernels.engine.jit import kernel

EXP = tuple(1 / factorial(k) for k in range(3, 11))
ATANH = tuple(2 / (2 * k + 1) for k in range(8))
SIN = tuple((-1) ** k / factorial(2 * k + 1) for k in range(8))

LN2 = log(2)
ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves a biased whole number in the low bits
ONE, ROOT_HALF, TWO_TO_52 = (int(np.float64(v).view(np.int64)) for v in (1, 0.5**0.5, 2**52))
MANTISSA = 2**52 - 1


@kernel
def _series(z: float, c: tuple[float, ...]) -> float:
    z2 = z * z
    low = fma(fma(c[3], z, c[2]), z2, fma(c[1], z, c[0]))
    high = fma(fma(c[7], z, c[6]), z2, fma(c[5], z, c[4]))
    return fma(high, z2 * z2, low)


def _exp(x: float) -> float:
    shifted = fma(x, 1 / LN2, ROUNDER)
    k = shifted - ROUNDER
    r = fma(k, -LN2, x)
    value = fma(_series(r, EXP), r * r * r, fma(fma(r, 0.5, 1.0), r, 1.0)) * from_bits(
        to_bits(shifted) << 52
    )
    value = 0.0 if x < -708 else value
    return inf if x > 709 else value


def _log(x: float) -> float:
    # x = m·2^k with m between √½ and √2, and log m = 2·atanh((m − 1)/(m + 1)).
    bits = to_bits(x) + (ONE - ROOT_HALF)
    k = from_bits(((bits >> 52) & 0xFFF) | TWO_TO_52) - (2.0**52 + 1023)
    m = from_bits((bits & MANTISSA) + ROOT_HALF)
    t = (m - 1) / (m + 1)
    value = fma(t, _series(t * t, ATANH), k * LN2)
    value = value if x < inf else x
    special = -inf if x == 0 else nan
    return value if x > 0 else special


@kernel
def _towards_inverse_cube_root(x: float, y: float) -> float:
    e = fma(-x * y, y * y, 1.0)
    return fma(y * e, fma(e * e, 14 / 81, fma(e, 2 / 9, 1 / 3)), y)


def _cbrt(x: float) -> float:
    # A third of the high word is a first x^(−1/3), good to 4%. Each step is of fourth order.
    third = (((to_bits(x) >> 32) & 0x7FFFFFFF) * 0x55555556) >> 32
    y = from_bits((0x553EF0FF - third) << 32)
    y = _towards_inverse_cube_root(x, _towards_inverse_cube_root(x, y))
    return x * y * y


def _sin(x: float) -> float:
    r = pi - x if x > pi / 2 else x
    return r * _series(r * r, SIN)


implement(maths.exp, _exp)
implement(maths.log, _log)
implement(maths.cbrt, _cbrt)
implement(maths.sin, _sin)
implement(maths.arccos, lambda x: np.arccos(x))
