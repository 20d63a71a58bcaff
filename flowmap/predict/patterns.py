"""Flow patterns and void fractions."""

from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, listed, one_of
from flowmap._shared.numbers import Inputs, Numbers, frozen
from flowmap.catalogue.entry import SMOOTH, Model
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.request import Request
from flowmap.predict.results import Classification
from flowmap.properties.state import Saturation, require_saturation


def classify(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers = None,
    x: Numbers = None,
    j_l: Numbers = None,
    j_v: Numbers = None,
    q: Numbers = None,
    mode: str | None = None,
    model: str | None = None,
    invalid: str = "raise",
    **options: Any,
) -> Classification:
    """The flow regime at `G` and `x`, or at the superficial velocities `j_l` and `j_v`.

    `mode` picks the default map: `el_hajal` for `"condensation"` (the default), `wojtan` for
    `"boiling"` (`cheng` for CO2), which needs `q`, and `taitel_dukler` for `"adiabatic"`.
    """
    entry, mode = choose_map(require_saturation(sat), mode, model, q)
    request = Request(entry, sat, Inputs(invalid))
    request.add("D", D)
    given = [name for name, v in (("G", G), ("x", x), ("j_l", j_l), ("j_v", j_v)) if v is not None]
    if given == ["j_l", "j_v"]:
        G, x = _from_velocities(request, j_l, j_v)
    elif given != ["G", "x"]:
        raise InputError(f"Give G and x, or j_l and j_v; got {listed(given or ['none'])}.")
    request.add("G", G)
    request.add("x", x, ends="()" if entry._two_phase_only else "[]")
    request.add_heat_flux(q)
    request.add_options(options)
    return Classification(Evaluation(request, mode).warn())


def choose_map(sat: Saturation, mode: str | None, model: str | None, q: Any) -> tuple[Model, str]:
    """The map and the mode. A model that is named with no mode brings its own."""
    if mode is None:
        mode = "condensation" if model is None else catalogue.entry("map", model)._fits[0]
    entry = catalogue.choose("map", model, one_of("mode", mode, catalogue.MODES), sat._name)
    if q is None and entry._takes("q") and mode == "boiling":
        raise InputError(f"The {entry.name} map needs q, the heat flux in W/m²; 0 is adiabatic.")
    if q is not None and not entry._takes("q"):
        raise InputError(
            f"The {entry.name} map cannot use q. For an evaporator, pass mode='boiling'."
        )
    return entry, mode


def mass_flow(
    rho_l: Numbers, rho_v: Numbers, j_l: Numbers, j_v: Numbers
) -> tuple[Numbers, Numbers]:
    """G and x from superficial velocities."""
    G = np.asarray(rho_l * j_l + rho_v * j_v)
    with np.errstate(invalid="ignore", divide="ignore"):
        return frozen(G), frozen(rho_v * j_v / G)


def _from_velocities(request: Request, j_l: Numbers, j_v: Numbers) -> tuple[Numbers, Numbers]:
    ends = "()" if request.model._two_phase_only else "[)"
    j_l, j_v = request.inputs.add("j_l", j_l, ends=ends), request.inputs.add("j_v", j_v, ends=ends)
    request.inputs.refuse(j_l + j_v == 0, "j_l", j_l, "j_v is 0 as well, so nothing flows")
    densities = request.sat._lend(("rho_l", "rho_v"), request.inputs, request.model.name)
    return mass_flow(densities["rho_l"], densities["rho_v"], j_l, j_v)


def void_fraction(
    sat: Saturation,
    *,
    G: Numbers = None,
    x: Numbers,
    model: str | None = None,
    invalid: str = "raise",
) -> Numbers:
    """The share of the cross-section that the vapour takes. The default model is `log_mean`."""
    entry = catalogue.choose("void_fraction", model, SMOOTH, None)
    request = Request(entry, require_saturation(sat), Inputs(invalid))
    if G is not None:
        request.add("G", G)
    elif entry._takes("G"):
        raise InputError(f"The {entry.name} void fraction needs G, the mass flux in kg/m²s.")
    request.add("x", x)
    value = Evaluation(request, SMOOTH).outputs["value"]
    return value if isinstance(value, float) else value.copy()
