"""A blend's transport properties and surface tension, from those of its components."""

import numpy as np

from flowmap.properties.table import Table

# Each property's rule.
RULES = {
    "mu_l": ("logarithmic", "mole"),
    "k_l": ("logarithmic", "mass"),
    "mu_v": ("linear", "mass"),
    "k_v": ("logarithmic", "mass"),
    "sigma": ("linear", "mass"),
}


def mix(
    name: str, parts: list[Table], moles: np.ndarray, columns: dict[str, np.ndarray]
) -> tuple[np.ndarray, str]:
    """The property `name` along the blend's line, and its source.

    Each component is taken where its own ρv/ρl is the blend's, so that all reach their critical
    points together with it. k_v does better at the blend's reduced temperature.
    """
    form, basis = RULES[name]
    if name == "k_v":
        T_crit = np.array([part.facts["grid"][0] for part in parts])
        temperatures = list(T_crit[:, None] * columns["T_dew"] / (moles @ T_crit))
    else:
        temperatures = [_at_ratio(part, columns["rho_v"] / columns["rho_l"]) for part in parts]
    values = np.array([_pure(part, name, T) for part, T in zip(parts, temperatures, strict=True)])
    weights = moles * [part.constants["M"] if basis == "mass" else 1 for part in parts]
    weights /= weights.sum()
    mixed = np.exp(weights @ np.log(values)) if form == "logarithmic" else weights @ values
    return mixed, f"mixing rule ({form}, by {basis})"


def _at_ratio(part: Table, ratio: np.ndarray) -> np.ndarray:
    """Where a component has this ρv/ρl. Below its table, the logarithm of that follows 1/T."""
    logs, inverse = np.log(part.column("rho_v") / part.column("rho_l")), 1 / part.column("T")
    slope = (inverse[20] - inverse[0]) / (logs[20] - logs[0])
    inside = np.interp(np.log(ratio), logs, inverse, right=np.nan)
    return 1 / (inside + slope * np.minimum(np.log(ratio) - logs[0], 0))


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
