"""What each listed fluid lacks, found without building its table. Slow to import."""

from functools import cache

import CoolProp
import numpy as np

from flowmap._shared.errors import InputError
from flowmap.properties import coolprop, repair
from flowmap.properties.aliases import our_name
from flowmap.properties.build import coolprop_state, estimated_pairs
from flowmap.properties.names import Fluid, fluids, index
from flowmap.properties.store import Stored


@cache
def _lacking(name: str) -> tuple[str, ...]:
    """The properties that no source has, in the middle of a fluid's line."""
    state = coolprop_state(Fluid(name))
    T = np.interp([0.4, 0.6, 0.8], [0, 1], [state.Tmin(), state.T_critical()])
    values = coolprop.along(state, lambda t, Q: state.update(CoolProp.QT_INPUTS, Q, t), T)
    absent = [column for column in repair.CLASSES if not (values[column] > 0).any()]
    if index()["fluids"][name]["kind"] != "pure":
        return tuple(absent)
    cas = state.fluid_param_string("CAS")
    return tuple(column for column in absent if not (repair.thermo_fit(column, cas, T) > 0).any())


def survey() -> Stored:
    """For each fluid that falls short: what it `lacks`, and its `estimated` pairs."""
    found: dict[str, dict[str, list[str]]] = {"lacks": {}, "estimated": {}}
    for name in fluids():
        try:
            state = coolprop_state(Fluid(name))
        except InputError:
            found["lacks"][name] = ["a component that CoolProp knows"]
            continue
        parts = [our_name(part) for part in state.fluid_names()]
        lacking = {column for part in parts for column in _lacking(part)}
        for kind, names in (("lacks", sorted(lacking)), ("estimated", estimated_pairs(state))):
            if names:
                found[kind][name] = names
    return found, {}
