"""The page's settings, which are text, and the library's calls that they stand for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowmap import catalogue
from flowmap._shared.errors import one_of
from flowmap._shared.units import conversion, split_number

DEFAULT = "default"
DEFAULTS = {
    "fluid": "R134a", "mode": "condensation", "map": DEFAULT, "model": DEFAULT, "T": "40", "D": "8",
    "drive": "dT", "value": "5", "inclination": "", "time_fraction": "", "G": "300", "x": "0.5",
}  # fmt: skip
USUAL_VALUE = {"dT": "5", "q": "10"}
BARE_UNITS = {"T": "C", "D": "mm", "q": "kW/m2"}  # of a number that is typed with none


def following(name: str, text: str) -> dict[str, str]:
    """A change of one setting, with those that it takes along."""
    if name == "mode":
        drive = "q" if text == "boiling" else "dT"
        fresh = {key: DEFAULTS[key] for key in ("map", "model", "time_fraction")}
        return {name: text, **fresh, **following("drive", drive)}
    return {name: text} | ({"value": USUAL_VALUE.get(text, "")} if name == "drive" else {})


def choices(job: str, mode: str) -> list[str]:
    case = mode if job == "map" else "smooth"
    return [DEFAULT, *(m.name for m in catalogue.JOBS.get(job, {}).values() if case in m.fits)]


def _number(name: str, text: str) -> float:
    value, unit = split_number(name, text)
    unit = unit or BARE_UNITS.get(name, "")
    return float(f"{conversion(name, unit)(value) if unit else value:.12g}")


@dataclass(frozen=True)
class Calls:
    """Keywords in SI. A model is only ever one of the catalogue's names."""

    fluid: str
    mode: str
    T: float
    tube: dict[str, Any]  # D, and perhaps the inclination
    flow: dict[str, Any]  # G and x
    chart: dict[str, Any]
    heat: dict[str, Any]  # empty in adiabatic flow

    @classmethod
    def of(cls, texts: Mapping[str, str]) -> "Calls":
        mode, tube = one_of("mode", texts["mode"], catalogue.MODES), {"D": _number("D", texts["D"])}
        if texts["inclination"].strip():
            tube["inclination_deg"] = _number("inclination_deg", texts["inclination"])
        chart = {"mode": mode} | ({} if texts["map"] == DEFAULT else {"model": texts["map"]})
        heat: dict[str, Any] = {}
        if mode in catalogue.HEAT_MODES:
            drive, share = (
                one_of("drive", texts["drive"], USUAL_VALUE),
                texts["time_fraction"].strip(),
            )
            heat[drive] = _number(drive, texts["value"])
            if texts["model"] != DEFAULT:
                heat["model"] = texts["model"]
            if share:
                heat["time_fraction"] = (
                    share if share.isalpha() else _number("time_fraction", share)
                )
        flow = {name: _number(name, texts[name]) for name in ("G", "x")}
        return cls(texts["fluid"].strip(), mode, _number("T", texts["T"]), tube, flow, chart, heat)
