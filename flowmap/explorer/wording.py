"""The library's messages, reworded for the page: in its units, and with its own remedies."""

import re
from collections.abc import Callable

_NUMBER = r"(-?[\d.]+(?:e[-+]?\d+)?)"
Replacement = str | Callable[[re.Match[str]], str]


def _scaled(name: str, scale: float, offset: float, unit: str) -> Replacement:
    return lambda found: f"{name}{float(found[1]) * scale + offset:.6g} {unit}"


# Each pattern, and what takes its place.
_OF_SETTINGS: tuple[tuple[str, Replacement], ...] = (
    (r" (Lengths are in metres|Temperatures are in kelvin); for .*? pass [-+\d.e]+\.", ""),
    (r" is possible but unusual: was it meant .*?\? The unit is \S+\.", " is unusual."),
    (r"(\bD = \S+ m: must be above 0 and at most) 2\.", r"\1 2000 mm."),
    (rf"\bD = {_NUMBER} m\b", _scaled("D = ", 1e3, 0, "mm")),
    (rf"\bT = {_NUMBER} K\b", _scaled("T = ", 1, -273.15, "°C")),
    (r"[\d.]+ to [\d.]+ K \((.*?°C)\)", r"\1"),
    (rf"{_NUMBER} W/m²(?!K)", _scaled("", 1e-3, 0, "kW/m²")),
    (r", as 8\.5 or 8\.5\S*\.$", ", such as 8.5."),
    (r"(unit of T, which takes a unit such as) K", r"\1 °C"),
    (r"(unit of D, which takes a unit such as) m", r"\1 mm"),
    (r"(unit of q, which takes a unit such as) W", r"\1 kW"),
    (r" `flowmap fluids` lists them all\.", " The box suggests names as you type."),
    (r" Pass \S+=<.*", " Choose another fluid, or the adiabatic mode."),
    (r"needs the option .*", "needs a constant that this page cannot set. Choose another model."),
    (r"; give roughness=", ""),
    (r": give q\b", ": choose q under Given"),
    (r"must be 'estimate'", "must be from 0 to 1, none or estimate"),
    (r"cannot use time_fraction; thome can", "takes no time fraction. Clear it, or choose thome"),
    (r"for (\S+%) pass", r"for \1 type"),
    (r"\binclination_deg\b", "inclination"),
    (r"\btime_fraction\b", "time fraction"),
)
# A sentence that names a flag or a keyword, none of which the page has.
_WITH_A_FLAG = r"(?:^|(?<=[.?] ))(?:(?![.?] ).)*?(?:(?<![\w-])--[a-z]|\w=\)).*?(?:\.(?= [A-Z]|$)|$)"
_HOW_A_TABLE_LOOKS = (
    "Change the file: keep one table in it, and head one column for each quantity, with its unit, "
    'as in "G [kg/m2s]" and "x".'
)


def about_settings(message: str) -> str:
    for pattern, replacement in _OF_SETTINGS:
        message = re.sub(pattern, replacement, message)
    return message


def about_a_table(message: str) -> str:
    """Its numbers are the file's own, and stay as they are."""
    shorter = re.sub(_WITH_A_FLAG, "", message)
    if shorter == message:
        return message
    return f"{' '.join(shorter.split())} {_HOW_A_TABLE_LOOKS}".strip()
