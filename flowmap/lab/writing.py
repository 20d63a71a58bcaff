"""Write tables in which text stays text."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from flowmap._shared.errors import InputError
from flowmap._shared.files import atomic
from flowmap.lab.cells import tokenise, value_of
from flowmap.lab.sheet import Dialect, Percent

BLOCK = 50_000
WORKBOOK_ROWS = 1_048_576
_FORMULA = re.compile(r"^[=+\-@]", re.M)
_SIGNED_NUMBER = re.compile(r"[-+](?:\d[\d.,'\u00a0\u202f ]*|[.,]\d+)(?:[eE][-+]?\d+)?\s*%?\s*")


class Output(NamedTuple):
    """Each column is an array of our own floats or flags, or a sequence of the user's cells."""

    header: list[str]
    columns: list[Any]
    dialect: Dialect | None = None  # of the file that the cells came from, if it was text
    decimal: str = "."
    units: list[str] | None = None


def write_table(
    path: Path, table: Output, progress: Callable[[float], None] = lambda _: None
) -> None:
    """To a workbook or a text file, by the suffix. The path `-` is standard output."""
    suffix = path.suffix.lower()
    dialect = table.dialect or Dialect()
    if suffix == ".tsv":
        dialect = replace(dialect, separator="\t")
    if str(path) == "-":
        sys.stdout.buffer.writelines(_text_blocks(table, dialect, progress))
        return
    with atomic(path) as draft:
        if suffix == ".xlsx":
            _write_workbook(draft, table, progress)
        else:
            with draft.open("wb") as file:
                file.writelines(_text_blocks(table, dialect, progress))


def _text_blocks(
    table: Output, dialect: Dialect, progress: Callable[[float], None]
) -> Iterator[bytes]:
    def encoded(rows: Any) -> bytes:
        text = dialect.newline.join(map(dialect.separator.join, rows)) + dialect.newline
        return text.encode(dialect.encoding, "replace")

    if dialect.bom:
        yield "\ufeff".encode(dialect.encoding)
    yield encoded(_as_texts(row, dialect, ".") for row in (table.header, table.units) if row)
    n = len(table.columns[0])
    for start in range(0, n, BLOCK):
        block = [_as_texts(c[start : start + BLOCK], dialect, table.decimal) for c in table.columns]
        yield encoded(zip(*block, strict=True))
        progress(min(1.0, (start + BLOCK) / n))


def _as_texts(cells: Sequence[Any], dialect: Dialect, decimal: str) -> Sequence[str]:
    if isinstance(cells, np.ndarray) and cells.dtype == float:
        numbers = ("%.9g\n" * len(cells)) % tuple(cells.tolist())
        cells = numbers.replace("nan", "").replace(".", decimal).split("\n")[:-1]
    elif isinstance(cells, np.ndarray) and cells.dtype == bool:
        return np.array(["False", "True"], dtype=object)[cells.astype(int)].tolist()
    try:
        joined = "\n".join(cells)
    except TypeError:  # a workbook's values
        cells = ["" if cell is None else str(cell) for cell in cells]
        joined = "\n".join(cells)
    if _FORMULA.search(joined):
        cells = [
            f"'{c}" if _FORMULA.match(c) and not _SIGNED_NUMBER.fullmatch(c) else c for c in cells
        ]
    special = re.compile(
        f'["\r\n{re.escape(dialect.separator)}]' + "|^$" * (dialect.separator == " ")
    )
    plain = joined.count("\n") == len(cells) - 1 and not any(
        c in joined for c in '"\r' + dialect.separator
    )
    if plain and dialect.separator != " ":
        return cells
    return ['"' + c.replace('"', '""') + '"' if special.search(c) else c for c in cells]


def _write_workbook(path: Path, table: Output, progress: Callable[[float], None]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    n = len(table.columns[0])
    if n + 2 > WORKBOOK_ROWS:
        raise InputError(
            f"A workbook holds {WORKBOOK_ROWS:,} rows, and there are {n:,}. Write CSV."
        )
    book = Workbook(write_only=True)
    page = book.create_sheet("flowmap")

    def cell(value: Any, may_be_number: bool = False) -> Any:
        if isinstance(value, Percent):
            made = WriteOnlyCell(page, float(value))
            made.number_format = "0.0%"
            return made
        if not isinstance(value, str):
            return None if value != value else value
        if may_be_number and (number := _number(value, table.decimal)) is not None:
            return number
        made = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value) or None)
        made.data_type = "s" if value else "n"
        return made

    for row in filter(None, (table.header, table.units)):
        page.append([cell(text) for text in row])
    columns = [c.tolist() if isinstance(c, np.ndarray) else c for c in table.columns]
    for k, values in enumerate(zip(*columns, strict=True)):
        page.append([cell(value, table.dialect is not None) for value in values])
        if k % 2000 == 0:
            progress(k / n)
    book.save(path)


def _number(text: str, decimal: str) -> float | None:
    """The value of a text file's cell, unless a number would lose its zeros or digits."""
    token = tokenise(text) if re.fullmatch(r"\s*[-+]?[\d.,]+([eE][-+]?\d{1,2})?\s*", text) else None
    if token is None or re.match(r"[-+]?0\d|\+?\d{16}", token.digits):
        return None
    return value_of(token, decimal) if token.mark in ("", "?", decimal) else None
