"""Which mark is decimal in a column of text, and the column's numbers once that is known."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from flowmap._shared.errors import InputError
from flowmap._shared.units import Conversion, split_number, usual_conversion

_OTHER = {".": ",", ",": "."}
_PLAIN = str.maketrans("−–", "--") | {0xFF01 + k: 0x21 + k for k in range(94)}  # and full width


def joined(cells: Sequence[str]) -> str:
    """One line for each cell, without the spaces and apostrophes that group digits."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        text = "\n".join(cell.replace("\n", " ") for cell in cells)
    if re.search(r"[^0-9\n.,eE+-]", text):
        text = re.sub(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))", "", text.translate(_PLAIN))
        text = re.sub(r"(?<=\d)[dD](?=[-+]?\d)", "e", text)
        text = re.sub(r"(?m)^[^\S\n]*=?['\" ]*|['\"]+[^\S\n]*$", "", text)
    return text


def decimal_marks(text: str) -> set[str]:
    """The marks that some cell shows to be decimal. That of 1,200 may as well group thousands."""
    telling = r"\d\{m}(?!\d{{3}}(?![\deE]))\d|(?<![\w.,])(0\d*|\d{{4,}})?\{m}\d|\d\{o}\d{{3}}[.,]\d"
    marks = [m for m in ".," if m in text or _OTHER[m] in text and re.search(r"[.,]\d+[.,]", text)]
    return {m for m in marks if re.search(telling.format(m=m, o=_OTHER[m]), text)}


def doubtful(text: str) -> str:
    """One number whose mark may be decimal or may group digits, or nothing."""
    found = re.search(r"(?<![\w.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])", text)
    return found[0] if found else ""


def with_points(text: str, decimal: str) -> list[str]:
    """The cells as Python writes numbers."""
    for mark in filter(text.__contains__, ".,"):
        if mark != decimal or re.search(r"[.,]\d+[.,]", text):
            sure = "" if mark != decimal else r"(?=\d+[.,]\d+[.,])"
            grouped = rf"(?<![\w.,]){sure}[1-9]\d{{0,2}}(\{mark}\d{{3}})+(?![\deE]|\{mark})"
            text = re.sub(grouped, lambda found: found[0].replace(found[1][0], ""), text)
    return text.replace(",", ".").split("\n")


def in_si(cells: list[str], name: str, convert: Conversion) -> tuple[np.ndarray, bool]:
    """NaN for a cell that is no number; and whether all carry a unit, which then counts."""
    with suppress(ValueError):
        return convert(np.array(cells, dtype=float)), False
    codes, texts = pd.factorize(np.array(cells, dtype=object))
    values, bare = np.full(len(texts), np.nan), False
    for k, text in enumerate(texts):
        with suppress(InputError):
            number, unit = split_number(name, text)
            own = re.search(r"[\w%°\"]", unit) and usual_conversion(name, unit) if unit else convert
            values[k], bare = own(number) if own else np.nan, bare or not unit
    return values[codes], not bare
