"""A sheet's columns as SI numbers, and the rows that have none."""

from math import inf

import numpy as np

from flowmap._shared.errors import InputError, listed
from flowmap._shared.units import Conversion, conversion
from flowmap.lab.cells import Cells
from flowmap.lab.columns import Column
from flowmap.lab.sheet import Sheet, as_text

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
