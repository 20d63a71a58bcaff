"""A blend's transport properties and surface tension, from those of its components."""

import numpy as np

from flowmap.properties.table import Table

# Each property's rule, and the temperature at which it is taken.
RULES = {
    "mu_l": ("logarithmic", "mole", "T_bubble"),
    "k_l": ("logarithmic", "mass", "T_bubble"),
    "mu_v": ("linear", "mass", "T_dew"),
    "k_v": ("logarithmic", "mass", "T_dew"),
    "sigma": ("linear", "mass", "T_bubble"),
}


def mix(
    name: str, parts: list[Table], moles: np.ndarray, columns: dict[str, np.ndarray]
) -> tuple[np.ndarray, str]:
    """The property `name` along the blend's line, and its source.

    Each component is taken at the blend's reduced temperature, which also serves one that is above
    its own critical point.
    """
    form, basis, temperature = RULES[name]
    T_crit = np.array([part.facts["grid"][0] for part in parts])
    Tr = columns[temperature] / (moles @ T_crit)
    values = np.array([_pure(part, name, Tr * Tc) for part, Tc in zip(parts, T_crit, strict=True)])
    weights = moles * [part.constants["M"] if basis == "mass" else 1 for part in parts]
    weights /= weights.sum()
    mixed = np.exp(weights @ np.log(values)) if form == "logarithmic" else weights @ values
    return mixed, f"mixing rule ({form}, by {basis})"


def _pure(part: Table, name: str, T: np.ndarray) -> np.ndarray:
    """A component's value. Below its triple point, as for the CO2 in R455A, it is extrapolated."""
    known = np.isfinite(part.column(name))
    if known.sum() < 50:
        return np.full(len(T), np.nan)
    nodes, logs = part.column("T")[known], np.log(part.column(name)[known])
    slope = (logs[20] - logs[0]) / (nodes[20] - nodes[0])
    # A liquid's viscosity follows 1/T, and the rest follow T.
    below = logs[0] + slope * (T - nodes[0]) * (nodes[0] / T if name == "mu_l" else 1)
    inside = np.interp(T, nodes, logs, right=np.nan)
    return np.exp(np.where(T < nodes[0], np.where(T > 0.7 * nodes[0], below, np.nan), inside))
