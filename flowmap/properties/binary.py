"""The local compositions of a binary blend's two phases."""

from typing import Any

import numpy as np

from flowmap._shared.numbers import Numbers, frozen
from flowmap.properties.state import Saturation


def is_binary(sat: Saturation) -> bool:
    return sat._origin is not None and "y_gap" in sat._table.arrays


def local_composition(sat: Saturation, x: Numbers) -> tuple[Numbers, Numbers]:
    """yv − yl of the more volatile component at the mass quality `x`, as mole fractions, and the
    glide over the difference between the two pure components' boiling points."""
    from scipy.interpolate import RegularGridInterpolator

    arrays: dict[str, Any] = sat._table.arrays
    pressures, gaps = np.log(arrays["binary_p"]), arrays["y_gap"]
    grid = (pressures, np.linspace(0, 1, gaps.shape[1]))
    gap = RegularGridInterpolator(grid, gaps, bounds_error=False, fill_value=None)
    p = np.log(sat.p)
    return frozen(gap((p, x))), frozen(np.interp(p, pressures, arrays["Theta"]))
