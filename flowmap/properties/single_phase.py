"""The enthalpy of subcooled liquid and superheated vapour, which rigs need. Slow to import."""

import CoolProp
import numpy as np

from flowmap.properties.build import coolprop_state
from flowmap.properties.names import Fluid


def enthalpy(fluid: Fluid, T: np.ndarray, p: np.ndarray, vapour: bool) -> np.ndarray:
    """In J/kg, from the same zero as the table's `i_l`; NaN where CoolProp has no value."""
    state = coolprop_state(fluid)
    state.specify_phase(CoolProp.iphase_gas if vapour else CoolProp.iphase_liquid)

    def one(T: float, p: float) -> float:
        try:
            state.update(CoolProp.PT_INPUTS, p, T)
            return state.hmass()
        except ValueError:
            return np.nan

    return np.vectorize(one, otypes=[float])(T, p)
