"""What a column's heading means."""

import re
import unicodedata
from typing import NamedTuple

from flowmap._shared.quantities import PER_POINT
from flowmap._shared.units import usual_conversion

# Each quantity's usual names, without case, spaces or punctuation.
_NAMES = {
    "fluid": "refrigerant workingfluid fluidname medium substance",
    "T": "tsat ts temp temperature saturationtemperature saturationtemp sattemp sattemperature "
    "temperaturesat tempsat tsaturation tcond tevap condensingtemperature evaporatingtemperature",
    "p": "psat ps pressure press saturationpressure satpressure pabs absolutepressure pcond pevap",
    "D": "di id din dinner dh diameter diam dia innerdiameter insidediameter internaldiameter "
    "tubediameter pipediameter hydraulicdiameter tubeid",
    "G": "massflux massvelocity gtot gtotal gref",
    "m_dot": "m mflow mref mdotref massflow massflowrate mfr",
    "x": "quality vapourquality vaporquality massquality xm xavg xmean meanquality dryness "
    "drynessfraction vapourmassfraction vapormassfraction",
    "dT": "deltat dtwall dtsat deltatsat deltatwall temperaturedifference wallsuperheat "
    "wallsubcooling tsattwall",
    "T_wall": "tw twi twallinner walltemperature walltemp innerwalltemperature",
    "q": "heatflux wallheatflux qflux qw qwall qdot",
    "j_l": "vsl usl uls jf superficialliquidvelocity liquidsuperficialvelocity",
    "j_v": "jg vsg usg ugs superficialgasvelocity gassuperficialvelocity "
    "superficialvapourvelocity superficialvaporvelocity",
    "rho_l": "rhof denl densityliquid liquiddensity",
    "rho_v": "rhog deng denv gasdensity vapourdensity vapordensity",
    "mu_l": "muf visl etal liquidviscosity",
    "mu_v": "mug visg visv etag etav gasviscosity vapourviscosity vaporviscosity",
    "k_l": "kf lambdal liquidconductivity",
    "k_v": "kg lambdav lambdag vapourconductivity vaporconductivity",
    "cp_l": "cpf liquidheatcapacity",
    "cp_v": "cpg vapourheatcapacity vaporheatcapacity",
    "sigma": "st surfacetension",
    "h_lv": "hfg hlg ifg ilv latentheat",
    "p_crit": "pcr criticalpressure",
    "M": "molarmass molecularweight mw",
    "glide": "temperatureglide",
    "h": "htc alpha htp hexp hmeas hmeasured htcexp alphaexp measuredh heattransfercoefficient",
    "dpdz": "dpdl dpdx dpdzf dpdzexp dpdzmeasured pressuregradient frictionalpressuregradient",
    "regime": "flowregime flowpattern pattern observed observedregime regimeobserved",
    "tf": "timefraction",
}
_NAMES |= {name: "" for name in PER_POINT if name not in _NAMES}
TEXT = ("fluid", "regime")
MEASURED = ("h", "dpdz", "regime", "tf")
QUANTITIES = tuple(_NAMES)

_GREEK = {"δ": "delta", "∆": "delta", "ρ": "rho", "μ": "mu", "σ": "sigma", "α": "alpha"}
_GREEK |= {"λ": "lambda", "η": "eta", "ṁ": "mdot"}


def letters(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().translate(str.maketrans(_GREEK))
    return re.sub(r"[\W_]", "", text)


_ALIASES: dict[str, list[str]] = {}
for _name, _others in _NAMES.items():
    for _alias in (letters(_name), *_others.split()):
        _ALIASES.setdefault(_alias, []).append(_name)


class Heading(NamedTuple):
    names: tuple[str, ...]  # the quantities that it can mean; its unit decides between them
    unit: str | None


def _meanings(text: str) -> list[str]:
    key = letters(text)
    if key in _ALIASES:
        return _ALIASES[key]
    # A name and its symbol, as in "Mass flux G".
    for cut in re.finditer(r"[\s,(]+", text):
        left, right = (
            _ALIASES.get(letters(t), []) for t in (text[: cut.start()], text[cut.end() :])
        )
        if shared := [name for name in left if name in right]:
            return shared
    return []


def split_unit(text: str, name: str | None = None) -> tuple[str, str | None]:
    """A heading without its unit, and that unit: in brackets or, if `name` is given, a suffix."""
    text = " ".join(text.split()).strip("'\" ")
    for pattern in (
        r"(.+?)\s*\[(.*)\]",
        r"(.+?)\s*\{(.*)\}",
        r"(.+?)\s*\(((?:[^()]|\([^()]*\))*)\)",
    ):
        if match := re.fullmatch(pattern, text):
            return match[1], match[2]
    if name is not None and name not in TEXT:
        for stem, unit in _suffixes(text):
            if usual_conversion(name, unit):
                return stem, unit
    return text, None


def _suffixes(text: str) -> list[tuple[str, str]]:
    cuts = re.finditer(r"[\s_,/.-]+(?:in[\s_]+)?|(?=[°º%])", text)
    parts = [(text[: cut.start()], text[cut.end() :]) for cut in cuts]
    return [(stem, re.sub(r"(?i)_?per_?", "/", unit)) for stem, unit in parts if stem and unit]


def read_heading(text: str) -> Heading:
    if len(text) > 120:
        return Heading((), None)
    stem, unit = split_unit(text)
    if re.fullmatch(r"T[_ ]?[cf]", stem):  # a coolant's or a fluid's, and no unit
        return Heading((), None)
    if re.fullmatch(r"T[_ ]F", stem) and unit is None:  # Fahrenheit, and no time fraction
        return Heading(("T",), "F")
    if unit is not None and (names := _meanings(stem)):
        only_a_symbol = set(_meanings(unit)) & set(names) and unit.lower() != "m"
        return Heading(tuple(names), None if only_a_symbol else unit)
    if unit is None:
        for start, suffix in _suffixes(stem):
            names = [n for n in _meanings(start) if n not in TEXT and usual_conversion(n, suffix)]
            # "D_in" is the inner diameter, and not one in inches.
            if names and not _meanings(text):
                return Heading(tuple(names), suffix)
    return Heading(tuple(_meanings(text)), "%" if text.strip().endswith("%") else None)
