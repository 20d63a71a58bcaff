"""Open a file as a `Sheet`, whatever its kind."""

import sys
from os import PathLike
from pathlib import Path
from typing import Any

from flowmap._shared.errors import InputError
from flowmap._shared.types import Source
from flowmap._shared.units import usual_conversion
from flowmap.lab.cells import tokenise
from flowmap.lab.delimited import read_delimited
from flowmap.lab.sheet import MAX_BYTES, Recogniser, Sheet, as_text
from flowmap.lab.workbook import read_workbook


def open_sheet(source: Source, recognise: Recogniser, sheet: str | int | None = None) -> Sheet:
    name, data = _bytes_of(source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old .xls or a locked workbook. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        table = read_workbook(name, data, recognise, sheet)
    elif sheet is not None:
        raise InputError(f"sheet = {sheet!r}: {name} is a text file, which has no sheets.")
    else:
        table = read_delimited(name, data, recognise)
    if len(table.rows) and _is_units_row(table):
        table.take_units_row()
    if not len(table.rows):
        raise InputError(f"{table.name} has a header, but no rows below it.")
    return table


def _bytes_of(source: Source) -> tuple[str, bytes]:
    data: Any
    if not isinstance(source, str | PathLike):
        if not hasattr(source, "read"):
            raise InputError(f"path = {source!r:.60}: must be a path or an open file.")
        name, data = str(getattr(source, "name", "the file")), source.read(MAX_BYTES + 1)
    elif str(source) == "-":
        name, data = "standard input", sys.stdin.buffer.read(MAX_BYTES + 1)
    else:
        name, path = str(source), Path(source).expanduser()
        try:
            with path.open("rb") as file:
                data = None if path.stat().st_size > MAX_BYTES else file.read(1 << 16)
                if data and b"\0" * 8 not in data[:8]:  # a table never starts so; a device may
                    data += file.read(MAX_BYTES)
        except OSError as error:
            raise InputError(f"{name} cannot be read: {error.strerror}.") from None
    if data is None or len(data) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES / 1e9:g} GB. Split it.")
    return name, data.encode() if isinstance(data, str) else data


def _is_units_row(sheet: Sheet) -> bool:
    cells = [as_text(column[0]).strip() for column in sheet.columns]
    if any(tokenise(cell) for cell in cells if cell != "1"):
        return False
    kinds = ("T", "p", "D", "G", "m_dot", "q", "h", "dpdz", "j_l", "Q")
    return any(usual_conversion(name, cell) for cell in cells for name in kinds) or "%" in cells
