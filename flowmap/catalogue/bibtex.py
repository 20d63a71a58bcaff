"""The catalogue's references as BibTeX. A field that a reference lacks is left out."""

import re
import unicodedata
from collections.abc import Iterable
from importlib.metadata import version

from flowmap._shared.latex import escaped
from flowmap.catalogue.entry import Entry

_ARTICLE = re.compile(r"(?P<journal>.+?) (?P<volume>\d+)(?:\((?P<number>\d+)\))?, (?P<pages>\d+)")
_EQUATIONS = re.compile(r", Eqs? [\d– and]+$")

Work = tuple[str, dict[str, str]]  # its kind, and its fields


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
    """Of "Authors (year), Journal volume, page", or "Authors, Title" for a paper that was read."""
    text = _EQUATIONS.sub("", text)
    dated = re.fullmatch(r"(.+?) \((\d{4})\)(?:, (.+))?", text)
    authors, year, rest = dated.groups("") if dated else _undated(text)
    fields = {"author": " and ".join(re.split(", | and ", authors)), "year": year}
    if article := _ARTICLE.fullmatch(rest):
        return "article", fields | article.groupdict("")
    return "misc", fields | {"note" if dated or "NISTIR" in rest else "title": rest}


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


def bibtex(entries: Iterable[Entry], libraries: bool = True) -> str:
    works: dict[str, Work] = {}
    for work in (work for entry in entries for work in _works(entry)):
        fields = work[1]
        lead = fields.get("key") or fields["author"].split(" and ")[0]
        stem = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFD", lead.lower())) or "model"
        key = stem + fields.get("year", "") + (f"p{page}" if (page := fields.get("pages")) else "")
        while works.setdefault(key, work) != work:
            key += "b"
    blocks = []
    for key, (kind, fields) in (works | (_libraries() if libraries else {})).items():
        lines = [f"  {name} = {{{_field(name, text)}}}" for name, text in fields.items() if text]
        blocks.append(f"@{kind}{{{key},\n" + ",\n".join(lines) + "\n}\n")
    return "\n".join(blocks)
