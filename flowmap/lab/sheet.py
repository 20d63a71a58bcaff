"""A table's cells, as the user saved them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError

MAX_ROWS, MAX_COLUMNS = 20_000_000, 2_000
MAX_BYTES, MAX_UNPACKED = 2_000_000_000, 500_000_000
HEADER_WITHIN = 200

# Whether a cell is a heading that the reader is looking for.
Recogniser = Callable[[str], bool]


@dataclass(frozen=True)
class Dialect:
    encoding: str = "utf-8"
    bom: bool = False
    separator: str = ","
    newline: str = "\n"


class Percent(float):
    """A workbook's fraction that is shown as a percentage."""


@dataclass
class Sheet:
    """`columns` has the cells under `header`: text or, from a workbook, any value."""

    name: str
    header: list[str]
    columns: list[Sequence[Any]]
    rows: np.ndarray  # each row's number in the file
    width: int  # of the header; cells beyond it belong to no column
    dialect: Dialect | None  # None for a workbook
    units: list[str] | None = None
    decimals: dict[int, str] = field(default_factory=dict)  # the mark of each column that was read

    def text(self, column: int) -> Sequence[str]:
        cells = self.columns[column]
        return cells if self.dialect else [as_text(cell) for cell in cells]

    def take_units_row(self) -> None:
        self.units = [as_text(column[0]) for column in self.columns]
        self.columns, self.rows = [column[1:] for column in self.columns], self.rows[1:]


def as_text(cell: Any) -> str:
    if isinstance(cell, Percent):
        return f"{100 * cell:.15g}%"
    if isinstance(cell, float):
        return f"{cell:.16e}"  # in a form that no decimal comma can make ambiguous
    return "" if cell is None else str(cell)


def find_header(rows: Sequence[Sequence[Any]], recognise: Recogniser) -> tuple[int, int]:
    """How many headings the best row has that we know, and which row that is."""
    scores = [
        len({cell for cell in row[:MAX_COLUMNS] if isinstance(cell, str) and recognise(cell)})
        for row in rows[:HEADER_WITHIN]
    ]
    return max(scores, default=0), scores.index(max(scores)) if scores else 0


def check_size(name: str, rows: int, columns: int) -> None:
    for count, limit, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if count > limit:
            raise InputError(
                f"{name} has {count:,} {what}; the limit is {limit:,}. Split the file."
            )


def make_sheet(name: str, rows: list[list[Any]], start: int, dialect: Dialect | None) -> Sheet:
    """The table under the header `rows[start]`, without empty rows and repeats of the header."""
    header = rows[start]
    check_size(name, len(rows), max(map(len, rows)))
    joined = "".join if dialect else lambda row: "".join(map(as_text, row))
    kept = [k for k in range(start + 1, len(rows)) if joined(rows[k]).strip() and rows[k] != header]
    body = [rows[k] for k in kept]
    width = max(len(header), max(map(len, body), default=0))
    columns: list[Sequence[Any]] = [c[1:] for c in zip_longest([""] * width, *body, fillvalue="")]
    names = [as_text(cell) for cell in header] + [""] * (width - len(header))
    return Sheet(
        name, names, columns, np.array(kept, int) + 1, len(header) if dialect else width, dialect
    )
