"""The catalogue's references as BibTeX. A field that a reference lacks is left out."""

import re
import unicodedata
from collections.abc import Iterable
from importlib.metadata import version

from flowmap._shared.latex import escaped
from flowmap.catalogue.entry import Entry

_ARTICLE = re.compile(r"(?P<journal>.+?) (?P<volume>\d+)(?:\((?P<number>\d+)\))?, (?P<pages>\d+)")

Work = tuple[str, dict[str, str]]  # its kind, and its fields


# The papers that were read, by how their references begin: what their first pages add.
_READ = {
    "Kedzierski and Kim,": {
        "author": "Kedzierski, Mark A. and Kim, Min Soo",
        "title": "Convective Boiling and Condensation Heat Transfer with a Twisted-Tape Insert for "
        "R12, R22, R152a, R134a, R290, R32/R134a, R32/R152a, R290/R134a, R134a/R600a",
    },
    "Kanizawa and others,": {
        "author": "Kanizawa, Fabio T. and Hernandez, Renan S. and de Moraes, Anderson A. U. and "
        "Ribatski, Gherhardt",
        "title": "A New Correlation for Single and Two-Phase Flow Pressure Drop in Round Tubes "
        "with Twisted-Tape Inserts",
    },
    "Cieśliński and Targański,": {
        "author": "Cieśliński, Janusz T. and Targański, Waldemar",
        "title": "Horizontal flow boiling of R22, R134a and their mixtures with oil in smooth and "
        "enhanced tubes",
    },
    "Wattelet, Chato,": {
        "author": "Wattelet, J. P. and Chato, J. C. and Souza, A. L. and Christoffersen, B. R.",
        "title": "Evaporative Characteristics of R-134a, MP-39, and R-12 at Low Mass Fluxes",
        "year": "1993",
        "note": "ACRC TR-35",
    },
}
_TIME_FRACTION = {
    "author": "Christians-Lupi, M. and van Rooyen, E. and Liebenberg, L. and Meyer, J. P.",
    "title": "Flow pattern-based heat transfer correlation for condensing R-22 in a smooth tube",
}


def _libraries() -> dict[str, Work]:
    coolprop = {
        "author": "Bell, Ian H. and Wronski, Jorrit and Quoilin, Sylvain and Lemort, Vincent",
        "title": "Pure and Pseudo-Pure Fluid Thermophysical Property Evaluation and the "
        "Open-Source Thermophysical Property Library CoolProp",
        "journal": "Ind. Eng. Chem. Res.",
        "year": "2014",
        "volume": "53",
        "number": "6",
        "pages": "2498--2508",
        "doi": "10.1021/ie4033999",
        "note": f"CoolProp {version('CoolProp')}",
    }
    thermo = {
        "author": "Bell, Caleb and others",
        "title": "Thermo: Chemical properties component of Chemical Engineering Design Library "
        "(ChEDL)",
        "year": "2016--2024",
        "note": f"thermo {version('thermo')}",
    }
    return {"coolprop": ("article", coolprop), "thermo": ("misc", thermo)}


def _work(text: str) -> Work:
    """Of a reference such as "Authors (year), Journal volume, page"."""
    for start in filter(text.startswith, _READ):
        return "misc", _READ[start]
    dated = re.fullmatch(r"(.+?) \((\d{4})\)(?:, (.+))?", text)
    authors, year, rest = dated.groups("") if dated else _undated(text)
    fields = {"author": " and ".join(re.split(", | and ", authors)), "year": year}
    if article := _ARTICLE.fullmatch(rest):
        return "article", fields | article.groupdict("")
    return "misc", fields | {"note": rest}


def _undated(text: str) -> tuple[str, str, str]:
    found = re.fullmatch(r"(.+? and [^,]+)(?:, (.+))?", text)
    return (found[1], "", found[2] or "") if found else (text, "", "")


def _works(entry: Entry) -> list[Work]:
    if entry.own:
        note = {"key": entry.name.removesuffix(" (calibrated)"), "note": entry.reference}
        return [("misc", note)] * bool(entry.reference)
    parts = [] if entry.reference == "The definition" else re.split("; |, as in ", entry.reference)
    works = map(_work, parts)
    # One that is known only by its authors' names is cited through the paper that restates it.
    return [work for work in works if sum(map(bool, work[1].values())) > 1]


def _field(name: str, text: str) -> str:
    """Braces keep a title's capitals, and a surname of two words in one piece."""
    if name == "author":
        people = [escaped(person) for person in text.split(" and ")]
        return " and ".join(f"{{{p}}}" if " " in p and "," not in p else p for p in people)
    return f"{{{escaped(text)}}}" if name == "title" else escaped(text)


def bibtex(entries: Iterable[Entry], libraries: bool = True, blended: bool = False) -> str:
    """`blended` adds the paper of the time-fraction blend."""
    works: dict[str, Work] = {}
    for work in (work for entry in entries for work in _works(entry)):
        fields = work[1]
        lead = fields.get("key") or fields["author"].split(" and ")[0].split(",")[0]
        stem = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFD", lead.lower())) or "model"
        key = stem + fields.get("year", "") + (f"p{page}" if (page := fields.get("pages")) else "")
        while works.setdefault(key, work) != work:
            key += "b"
    if blended:
        works["christianslupi"] = ("misc", _TIME_FRACTION)
    blocks = []
    for key, (kind, fields) in (works | (_libraries() if libraries else {})).items():
        lines = [f"  {name} = {{{_field(name, text)}}}" for name, text in fields.items() if text]
        blocks.append(f"@{kind}{{{key},\n" + ",\n".join(lines) + "\n}\n")
    return "\n".join(blocks)
