"""Numbers from cells, with either decimal mark, grouped digits, or a unit of their own."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from flowmap._shared.units import Conversion, usual_conversion

_NUMBER = re.compile(r"([-+]?(?:\d[\d.,]*|[.,]\d+))(?:[eEdD]([-+]?\d+))?\s*(.*)", re.S)
_GROUPING = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_FULL_WIDTH = {0xFF01 + k: 0x21 + k for k in range(94)}
_OTHER = {".": ",", ",": "."}
BLANKS = frozenset({"", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "none", "null"})


class Token(NamedTuple):
    digits: str
    exponent: str
    unit: str
    mark: str  # its decimal mark: "." or ","; "?" if its one mark may group digits; "" if none


def tokenise(cell: str) -> Token | None:
    text = (
        cell.translate(_FULL_WIDTH)
        .strip()
        .removeprefix("=")
        .strip("'\" ")
        .replace("−", "-")
        .replace("–", "-")
    )
    match = _NUMBER.fullmatch(_GROUPING.sub("", text))
    if match is None:
        return None
    digits, exponent, unit = match[1], match[2] or "", match[3]
    marks = [char for char in digits if char in ".,"]
    if not marks:
        return Token(digits, exponent, unit, "")
    last = marks[-1]
    if len(marks) == 1:
        either = _GROUPED[last].fullmatch(digits) and not exponent
        return Token(digits, exponent, unit, "?" if either else last)
    if _GROUPED[last].fullmatch(digits):
        return Token(digits, exponent, unit, _OTHER[last])
    whole = _GROUPED[_OTHER[last]].fullmatch(digits.rpartition(last)[0])
    return Token(digits, exponent, unit, last) if whole else None


def value_of(token: Token, decimal: str) -> float:
    mark = decimal if token.mark in ("", "?") else token.mark
    digits = token.digits.replace(_OTHER[mark], "").replace(",", ".")
    return float(f"{digits}e{token.exponent or 0}")


class Cells:
    """A column of numbers as text. Plain ones take a quick way, and others are read once each."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells
        self.plain: np.ndarray | None = None
        self.tokens: list[Token | None] = []
        joined = "\n".join(cells)
        for mark in ".,":
            if not re.search(rf"[^\d\neE+\-{mark}]", joined):
                self._read_plain(joined, mark)
                break
        if self.plain is None:
            self.codes, texts = pd.factorize(np.array(cells, dtype=object))
            self.tokens = [tokenise(text) for text in texts]
            self.marks = {token.mark for token in self.tokens if token} - {""}

    def _read_plain(self, joined: str, mark: str) -> None:
        telling = rf"\{mark}(?!\d{{3}}$)|(?<![\d{mark}])(?:0\d*|\d{{4,}})?\{mark}"
        certain = mark in joined and re.search(telling, joined, re.M)
        texts = joined.replace(",", ".").split("\n")
        if (certain or mark not in joined) and len(texts) == len(self.cells):
            try:
                self.plain = np.array([float(text or "nan") for text in texts])
            except ValueError:
                return
            self.marks = {mark} if certain else set()

    @property
    def doubtful(self) -> str:
        """One cell whose mark may be decimal or may group digits, or nothing."""
        return next((t.digits for t in self.tokens if t and t.mark == "?"), "")

    @property
    def carries_units(self) -> bool:
        numbers = list(filter(None, self.tokens))
        return bool(numbers) and all(token.unit for token in numbers)

    def values(self, name: str, decimal: str, convert: Conversion) -> np.ndarray:
        """In SI, and NaN for a cell that is no number. A cell's own unit comes before `convert`."""
        if self.plain is not None:
            return convert(self.plain)
        values = np.full(len(self.tokens), np.nan)
        for k, token in enumerate(self.tokens):
            if token is not None:
                known = re.search(r"[\w%\"]", token.unit) and usual_conversion(name, token.unit)
                if own := known if token.unit else convert:
                    values[k] = own(value_of(token, decimal))
        return values[self.codes]
