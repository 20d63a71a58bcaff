"""Check CoolProp's transport properties against thermo's fits to REFPROP, and fill its gaps."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

METHOD = "REFPROP_FIT"
CLASSES = {
    "mu_l": "ViscosityLiquid",
    "k_l": "ThermalConductivityLiquid",
    "sigma": "SurfaceTension",
    "mu_v": "ViscosityGas",
    "k_v": "ThermalConductivityGas",
}
# Two sound correlations, each good to 5%, can differ by this much. Beyond it, thermo's is taken.
DISAGREEMENT = 0.07

Repaired = tuple[np.ndarray, np.ndarray]  # the values, and the source of each


def thermo_fit(name: str, cas: str, T: np.ndarray) -> np.ndarray:
    """thermo's values, and NaN outside the limits of its fit. Its vapour is the dilute gas."""
    # CoolProp makes up numbers for the likes of parahydrogen, which thermo refuses.
    real = cas.replace("-", "").isdigit()
    with warnings.catch_warnings(action="ignore"):  # about thermo's own use of pandas
        import thermo

        fit: Any = getattr(thermo, CLASSES[name])(CASRN=cas) if real else None
    if fit is None or METHOD not in fit.all_methods:
        return np.full(len(T), np.nan)
    low, high = fit.T_limits[METHOD]
    value: Callable[[float, str], float] = fit.calculate
    return np.array([value(t, METHOD) if low - 0.01 <= t <= high else np.nan for t in T], float)


def repair(
    name: str, ours: np.ndarray, fit: np.ndarray, Tr: np.ndarray, pr: np.ndarray
) -> Repaired:
    """The best values of the property `name`, from CoolProp's (`ours`) and thermo's `fit`."""
    ours, fit = (np.where(np.isfinite(v) & (v > 0), v, np.nan) for v in (ours, fit))
    vapour = name.endswith("_v")
    thermo = "thermo (dilute gas)" if vapour else "thermo"
    if np.isnan(ours).all():
        return fit, np.where(np.isnan(fit), "missing", thermo)

    # A saturated vapour can be compared with the dilute gas only at a low pressure.
    comparable = (pr > 0.002) & (pr < 0.03) if vapour else (Tr > 0.6) & (Tr < 0.88)
    ratios = (ours / fit)[comparable & np.isfinite(ours / fit)]
    if not ratios.size or np.abs(ratios - 1).mean() <= DISAGREEMENT:
        return _joined(ours, "CoolProp", fit, f"{thermo}, scaled to join")
    if vapour:
        return _joined(ours / ratios.mean(), f"{thermo}, corrected for density", fit, thermo)
    return _joined(fit, thermo, ours, "CoolProp, scaled to join")


def _joined(first: np.ndarray, source: str, second: np.ndarray, fallback: str) -> Repaired:
    """`first`, with its gaps filled by `second`, scaled to meet it at each join."""
    rows = np.arange(len(first))
    both = np.isfinite(first / second)
    filler = second * np.interp(rows, rows[both], (first / second)[both]) if both.any() else np.nan
    values = np.where(np.isnan(first), filler, first)
    return values, np.select([np.isnan(values), np.isnan(first)], ["missing", fallback], source)
