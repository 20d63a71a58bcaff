"""`--model` at a point and in a table, where it may name a model of h, a map, or both.

Nothing else in flowmap has to guess what a model is for.
"""

from collections.abc import Callable

from flowmap import catalogue
from flowmap._shared.errors import InputError
from flowmap.catalogue.jobs import HeatEntry
from flowmap.catalogue.own import entry_of_function, fitted_entry, name_of
from flowmap.predict.choice import Choice
from flowmap.predict.own.function import evaluate
from flowmap.properties.state import Saturation, data_of

# R134a at 40 °C, roughly, and a usual point of it.
_TRIAL_STATE = {
    "T": 313.0, "p": 1e6, "p_crit": 4e6, "M": 0.1, "rho_l": 1150.0, "rho_v": 50.0, "mu_l": 1.6e-4,
    "mu_v": 1.2e-5, "k_l": 0.075, "k_v": 0.015, "cp_l": 1500.0, "cp_v": 1150.0, "sigma": 6e-3,
    "h_lv": 1.6e5,
}  # fmt: skip
_TRIAL_POINT = {"D": 0.01, "G": 300.0, "x": 0.5, "q": 1e4, "inclination_deg": 0.0}


def sorted_into_slots(choice: Choice, mode: str, driven: bool) -> Choice:
    """`choice`, with its `model` moved to the map's slot if it is a map.

    A name that is both is the model of h wherever that can run; `driven` says whether there is a q
    or a dT. Such a model brings the map of its own name.
    """
    if choice.model is None or not _means_a_map(choice, mode, driven):
        return choice
    if choice.map_model is not None:
        name = choice.model if isinstance(choice.model, str) else name_of(choice.model)
        raise InputError(
            f"--model {name} stands for a map here, and so does --map. Give one of them."
        )
    return choice._replace(model=None, map_model=catalogue.entry("map", choice.model))


def _means_a_map(choice: Choice, mode: str, driven: bool) -> bool:
    model = choice.model
    if mode not in catalogue.HEAT_MODES:
        return True
    if fitted := fitted_entry(model):
        return fitted.job == "map"
    if not isinstance(model, str):
        return callable(model) and _gives_regimes(model)
    if model not in catalogue.JOBS["map"]:
        return False
    heat = catalogue.JOBS[mode].get(model)
    if not isinstance(heat, HeatEntry):
        return True
    return heat.needs_drive and not driven and choice.map_model is None


def _gives_regimes(function: Callable[..., object]) -> bool:
    """Try a user's function once, as a map."""
    try:
        data = data_of(Saturation(fluid=None, **_TRIAL_STATE))
        code = evaluate(entry_of_function("map", function), data, _TRIAL_POINT, ())
    except Exception:  # what is wrong with it shows when it is called in earnest
        return False
    return bool(code >= 0)
