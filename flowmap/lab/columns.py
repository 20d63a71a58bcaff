"""Which column of a sheet is which quantity, and in what unit. Nothing is guessed."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import IO, Any

import numpy as np

from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap._shared.quantities import quantity
from flowmap._shared.units import Conversion, conversion, usual_conversion
from flowmap.lab.cells import BLANKS, Cells, tokenise
from flowmap.lab.delimited import read_delimited
from flowmap.lab.headings import TEXT, letters, read_heading, split_unit
from flowmap.lab.sheet import MAX_BYTES, Recogniser, Sheet, as_text
from flowmap.lab.workbook import read_workbook

Source = str | Path | IO[Any]

# A column with no unit is SI only if its median lies here, where no other usual unit would put it.
_TEMPERATURES, _PRESSURES = (200, inf, "C"), (2.3e4, inf, "bar")
PLAINLY_SI: dict[str, tuple[float, float, str]] = {
    "T": _TEMPERATURES, "T_wall": _TEMPERATURES, "T_in": _TEMPERATURES,
    "p": _PRESSURES, "p_crit": _PRESSURES,
    "D": (0, 0.2, "mm"), "G": (0, 1e4, "kg/m2s"), "m_dot": (0, 0.2, "g/s"), "x": (-inf, 1, "%"),
    "q": (500, inf, "kW/m2"), "h": (100, inf, "kW/m2K"), "dpdz": (200, inf, "kPa/m"),
    "tf": (-inf, 1, "%"), "rho_l": (100, inf, "kg/m3"), "mu_l": (0, 0.05, "mPa.s"),
    "mu_v": (0, 1e-3, "uPa.s"), "k_l": (0, 1, "mW/mK"), "k_v": (0, 1, "mW/mK"),
    "cp_l": (100, inf, "kJ/kgK"), "cp_v": (100, inf, "kJ/kgK"), "sigma": (0, 0.1, "mN/m"),
    "h_lv": (1e4, inf, "kJ/kg"), "M": (0, 0.5, "g/mol"), "Q": (20, inf, "kW"),
    "Q_pre": (20, inf, "kW"),
}  # fmt: skip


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
    if not isinstance(source, str | Path):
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


def same_heading(a: str, b: str) -> bool:
    return (
        " ".join(a.split()).strip("'\"").casefold() == " ".join(b.split()).strip("'\"").casefold()
    )


def position_of(sheet: Sheet, heading: str) -> int:
    """The column that the user names, with or without its unit."""
    for headings in (sheet.header, [split_unit(text)[0] for text in sheet.header]):
        for same in (str.__eq__, same_heading):
            found = [k for k, text in enumerate(headings) if same(text, heading)]
            if len(found) > 1:
                raise InputError(f"{sheet.name} has {len(found)} columns {heading!r}. Rename one.")
            if found:
                return found[0]
    names = [text for text in sheet.header if text]
    raise InputError(
        f"{sheet.name} has no column {heading!r}.{did_you_mean(heading, names)} "
        f"Its columns are {listed(map(repr, names[:30]))}."
    )


@dataclass
class Column:
    name: str  # the quantity, in the glossary
    position: int
    unit: str | None
    label: str = ""  # the name by which the user gives its unit, if not `name`

    def heading(self, sheet: Sheet) -> str:
        return " ".join(sheet.header[self.position].split())


def unit_of(sheet: Sheet, position: int, name: str, given: str | None = None) -> str | None:
    """The unit that the user gives, or that stands in the heading or below it."""
    heading = read_heading(sheet.header[position])
    written = heading.unit if name in heading.names else split_unit(sheet.header[position], name)[1]
    below = sheet.units[position].strip("'\" ") if sheet.units else ""
    if same_heading(below, sheet.header[position]):  # a heading merged over both rows
        below = ""
    unit = given or written or (below[1:-1] if below[:1] + below[-1:] in ("[]", "()") else below)
    return None if not unit or unit.strip() in BLANKS and quantity(name).unit else unit


def identify(
    sheet: Sheet, wanted: Iterable[str], columns: Mapping[str, str], units: Mapping[str, str]
) -> tuple[dict[str, Column], list[str]]:
    """The column of each wanted quantity, and why any likely-looking column was passed over."""
    found = {}
    for name, heading in columns.items():
        position = position_of(sheet, heading)
        found[name] = Column(name, position, unit_of(sheet, position, name, units.get(name)))
    taken = {column.position for column in found.values()}
    candidates: dict[str, list[Column]] = {}
    passed_over = []
    for position, text in enumerate(sheet.header):
        names = [name for name in read_heading(text).names if name in wanted and name not in found]
        if position in taken or _only_looks_known(sheet, position):
            continue
        fits, reasons = [], []
        for name in names:
            column = Column(name, position, unit_of(sheet, position, name))
            try:
                if name not in TEXT and column.unit is not None:
                    conversion(name, column.unit)
                fits.append(column)
            except InputError as error:
                reasons.append(f"Column {text!r} was not used: {error}")
                fits += [column] if name in units else []
        if len(fits) > 1:
            reasons = [
                f"Column {text!r} was not used: it may be {listed(names, 'or')}; add a unit."
            ]
            fits = [column for column in fits if column.name in units]
        if len(fits) == 1:
            candidates.setdefault(fits[0].name, []).append(fits[0])
        else:
            passed_over += reasons[:1]

    for name, rivals in candidates.items():
        if len(rivals) > 1:
            headings = [column.heading(sheet) for column in rivals]
            raise InputError(
                f"{sheet.name}: the columns {listed(map(repr, headings))} could each be {name}. "
                f'Choose one, as in --column {name}="{headings[-1]}" (columns=).'
            )
        found[name] = rivals[0]
        found[name].unit = units.get(name, found[name].unit)
    return found, passed_over


def _only_looks_known(sheet: Sheet, position: int) -> bool:
    """With no unit, "alpha" is a void fraction, and "ID" may hold the runs' numbers or names."""
    name = letters(sheet.header[position])
    if name not in ("id", "alpha") or unit_of(sheet, position, "D"):
        return False
    if name == "alpha":
        return True
    tokens = [tokenise(as_text(cell)) for cell in sheet.columns[position][:50]]
    return not any(token and (token.mark or token.unit) for token in tokens)


def read_numbers(sheet: Sheet, columns: list[Column], decimal: str | None) -> list[np.ndarray]:
    """Each column in SI. One with no unit must be plainly SI."""
    cells = [Cells(sheet.text(column.position)) for column in columns]
    in_file = set().union(*(c.marks for c in cells if sheet.dialect)) - {"?"}
    fahrenheit = any(
        c.name == "T" and c.unit and conversion("T", c.unit).scale != 1 for c in columns
    )
    values, unclear = [], []
    for column, column_cells in zip(columns, cells, strict=True):
        mark = decimal or _decimal_mark(sheet, column, column_cells, in_file)
        sheet.decimals[column.position] = mark
        try:
            convert = Conversion() if column.unit is None else conversion(column.name, column.unit)
        except InputError as error:
            raise InputError(f"{sheet.name}, column {column.heading(sheet)!r}: {error}") from None
        values.append(column_cells.values(column.name, mark, convert))
        finite = values[-1][np.isfinite(values[-1]) & (values[-1] != 0)]
        if column.unit is None and finite.size and not column_cells.carries_units:
            low, high, likely = PLAINLY_SI.get(column.name, (-inf, inf, "F"))
            if not low <= np.median(finite) <= high or (fahrenheit and column.name == "dT"):
                unclear.append((column, finite[0], likely))
    if unclear:
        shown = listed(dict.fromkeys(f"{c.heading(sheet)!r} ({v:g})" for c, v, _ in unclear))
        flags = " ".join(dict.fromkeys(f"--unit {c.label or c.name}={u}" for c, _, u in unclear))
        raise InputError(
            f"{sheet.name}: there is no unit for {shown}, and the values are not plainly SI. "
            f'Put it in the heading, as in "T [C]", or give it, as in {flags} (units=).'
        )
    return values


def _decimal_mark(sheet: Sheet, column: Column, cells: Cells, in_file: set[str]) -> str:
    marks = cells.marks - {"?"} or in_file
    if len(marks) == 1:
        return min(marks)
    doubtful = cells.doubtful
    point_is_usual = sheet.dialect is None or sheet.dialect.separator != ";"
    if doubtful and (marks or "," in doubtful or not point_is_usual):
        raise InputError(
            f"{sheet.name}, column {column.heading(sheet)!r}: the mark in {doubtful} may be "
            "decimal or may group thousands. Give the decimal mark with --decimal (decimal=)."
        )
    return "."


def cell_problems(sheet: Sheet, column: Column, values: np.ndarray, problems: np.ndarray) -> None:
    """Give each row whose cell is no number, and that has no problem yet, its reason."""
    cells, heading = sheet.columns[column.position], column.heading(sheet)
    for row in np.flatnonzero(np.isnan(values) & (problems == "")).tolist():
        text = as_text(cells[row]).strip()
        what = f"holds {text!r:.40}, which is not a number" if text else "is empty"
        problems[row] = f"Column {heading!r} {what}."


def ragged_rows(sheet: Sheet) -> np.ndarray:
    """A reason for each row that has more cells than the header; otherwise an empty string."""
    problems = np.full(len(sheet.rows), "", dtype=object)
    for column in sheet.columns[sheet.width :]:
        problems[[bool(cell.strip()) for cell in column]] = (
            f"The row has more cells than the header's {sheet.width}. "
            "Does a number or a text hold the separator, as with a decimal comma?"
        )
    return problems
