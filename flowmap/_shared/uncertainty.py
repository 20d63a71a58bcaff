"""An uncertainty as users give it: a number in SI, or text such as `"3%"` or `"0.1mm"`."""

import re
from typing import NamedTuple

from flowmap._shared.errors import InputError
from flowmap._shared.quantities import quantity
from flowmap._shared.types import Numbers
from flowmap._shared.units import conversion, split_number

# The values that it may take, whatever those of its quantity are.
BOUNDS = {"low": 0, "ends": "[)", "doubtful": None, "hint": quantity("").hint}


class Uncertainty(NamedTuple):
    label: str  # for messages
    size: Numbers  # not yet checked
    is_share: bool  # whether it is a share of the value, or else in the quantity's SI unit


def read_uncertainty(name: str, given: Numbers | str, like: str) -> Uncertainty:
    """That of the argument `name`, whose entry in the glossary is `like`."""
    label = f"The uncertainty of {name}"
    if not isinstance(given, str):
        return Uncertainty(label, given, False)
    number, unit = split_number(label, given)
    if number < 0:
        raise InputError(f"{label} = {given!r}: must be at least 0.")
    if not re.fullmatch("%|percent", unit):
        return Uncertainty(label, number * (conversion(like, unit).scale if unit else 1), False)
    if quantity(like).unit == "K":
        raise InputError(f"{label} = {given!r}: must be in K, not a share of a temperature.")
    return Uncertainty(label, number / 100, True)
