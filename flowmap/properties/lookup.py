"""`saturation`: a state from a fluid's name."""

import numpy as np

from flowmap._shared.errors import listed
from flowmap._shared.numbers import Inputs, Numbers, exactly_one, frozen
from flowmap.properties.names import FluidName, find
from flowmap.properties.state import PROPERTIES, Saturation, add_properties
from flowmap.properties.table import table_of


def saturation(
    fluid: FluidName,
    *,
    T: Numbers = None,
    p: Numbers = None,
    T_bubble: Numbers = None,
    T_dew: Numbers = None,
    basis: str = "mass",
    invalid: str = "raise",
    **overrides: Numbers,
) -> Saturation:
    """The saturation state of `fluid` at one of `T`, `p`, `T_bubble` or `T_dew`, in K or Pa.

    `fluid` is a name, or a blend: `{"R32": 0.3, "R134a": 0.7}` or `"R32/R134a (30/70)"`, by mass
    unless `basis="mole"`. For a blend, `T` is the mean of the bubble and dew temperatures.
    Any other property can be overridden by keyword, as in `mu_l=1.4e-4`.
    """
    by, given = exactly_one(T=T, p=p, T_bubble=T_bubble, T_dew=T_dew)
    inputs = Inputs(invalid)
    value = inputs.add(by, given, low=-np.inf)
    add_properties(inputs, overrides)
    origin = find(fluid, basis)
    table = table_of(origin)

    low, high = table.column(by)[[0, -1]].tolist()
    least, greatest = inputs.spans[by]
    slack = 1 + 1e-12  # so that a range's own end, converted from °C, is inside it
    if not (least * slack >= low and greatest <= high * slack):
        outside = (value * slack < low) | (value > high * slack)
        span = f"{low:.6g} to {high:.6g} Pa" if by == "p" else _temperatures(low, high)
        inputs.refuse(
            outside, by, value, f"must be in the saturation range of {origin.name}, {span}"
        )
        value = frozen(np.where(outside, np.nan, value))
    if origin.parts and table.facts["estimated_pairs"]:
        pairs = listed(table.facts["estimated_pairs"])
        inputs.doubts.append(f"CoolProp has no data on {pairs}: this blend's state is an estimate.")

    pure = table.constants.get("glide") == 0
    values = table.at("T" if pure and by != "p" else by, value, PROPERTIES)
    values |= {name: inputs.values[name] for name in overrides if name in inputs.values}
    if "glide" in inputs.values and by in ("T_bubble", "T_dew"):
        values["T"] = frozen(value + values["glide"] * (0.5 if by == "T_bubble" else -0.5))
    return object.__new__(Saturation)._fill(origin.name, values, inputs, origin)


def _temperatures(low: float, high: float) -> str:
    return f"{low:.2f} to {high:.2f} K ({low - 273.15:.2f} to {high - 273.15:.2f} °C)"
