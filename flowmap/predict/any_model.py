"""Run any model with settings that are meant for several, as comparisons and rankings do."""

from collections.abc import Mapping
from typing import Any

from flowmap._shared.errors import collect_warnings
from flowmap._shared.numbers import Numbers
from flowmap.catalogue.entry import Model
from flowmap.predict.heat import HEAT, boiling
from flowmap.predict.patterns import classify
from flowmap.predict.pressure import pressure_gradient
from flowmap.properties.state import Saturation


def usable_by(model: Model, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Of settings that are meant for several models, those that this one can honour."""
    own = {option.name for option in model._options}
    own |= {"time_fraction"} if model._takes("tf") else set()
    own |= {name for name in ("q", "dT") if model._takes(name)}
    own |= {"glide_correction"} if model.job in HEAT else set()
    own |= {"enhancement", "oil"} if model.job != "map" else set()
    return {name: value for name, value in settings.items() if name in own and value is not None}


def run_model(
    model: Model, mode: str, sat: Saturation, point: dict[str, Numbers], settings: Mapping[str, Any]
) -> Any:
    """Its result at `point` (D, G and x), with NaN at bad points and no warning.

    A map or a friction model gets a heat flux only in boiling; with dT, the default model's.
    """
    given: dict[str, Any] = point | usable_by(model, settings) | {"invalid": "nan"}
    with collect_warnings():
        if model.job in HEAT:
            return HEAT[model.job](sat, **given, model=model.name)
        if mode != "boiling":
            given.pop("q", None)
        elif model._takes("q") and "dT" in settings:
            given["q"] = boiling(sat, **point, dT=settings["dT"], invalid="nan").q
        if model.job == "map":
            return classify(sat, **given, mode=mode, model=model.name)
        return pressure_gradient(sat, **given, model=model.name)
