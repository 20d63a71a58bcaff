"""`read_points`: a laboratory's table as operating points."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from flowmap import catalogue
from flowmap._shared.errors import InputError, did_you_mean, one_of
from flowmap._shared.numbers import single
from flowmap._shared.quantities import quantity
from flowmap._shared.types import Mode, Source
from flowmap.lab.columns import Column, identify, same_heading
from flowmap.lab.headings import MEASURED, QUANTITIES, TEXT, read_heading, split_unit
from flowmap.lab.opening import open_sheet
from flowmap.lab.points import Points, drives
from flowmap.lab.sheet import Sheet
from flowmap.lab.values import cell_problems, ragged_rows, read_numbers
from flowmap.properties.names import find

Table: TypeAlias = Source | pd.DataFrame | Mapping[str, Any]

# Each quantity, and those that can stand in for it.
_STAND_INS = {"T": ("p",), "G": ("m_dot", "j_l", "j_v"), "x": ("j_l", "j_v"), "dT": ("T_wall",)}


@dataclass
class Reading:
    """How to read a file. `supplied` has one value for each quantity that the file lacks."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    sheet: str | int | None = None
    decimal: str | None = None
    supplied: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.supplied = {name: value for name, value in self.supplied.items() if value is not None}
        for name in (*self.columns, *self.units, *self.supplied):
            if name not in QUANTITIES:
                raise InputError(
                    f"{name} is not a table's quantity.{did_you_mean(name, QUANTITIES)} "
                    f"They are {', '.join(QUANTITIES)}."
                )
        if self.decimal is not None:
            one_of("decimal", self.decimal, ".,")

    def read(
        self, source: Source, mode: str, measured: tuple[str, ...] = MEASURED
    ) -> tuple[Points, Sheet]:
        """The points, with those of the `measured` columns that the file has, and its cells."""

        @cache
        def recognise(cell: str) -> bool:
            named = self.columns.values()
            return bool(read_heading(cell).names) or any(
                same_heading(text, name) for name in named for text in (cell, split_unit(cell)[0])
            )

        sheet = open_sheet(source, recognise, self.sheet)
        found, remarks = identify(sheet, self._wanted(measured), self.columns, self.units)
        for name, others in _STAND_INS.items():
            if name in found and name != "T" and (name != "G" or "x" in found):
                found = {n: c for n, c in found.items() if n not in others or n in self.columns}
        self._check_against(sheet, found)

        numeric = [column for column in found.values() if column.name not in TEXT]
        numbers = read_numbers(sheet, numeric, self.decimal)
        values = {column.name: v for column, v in zip(numeric, numbers, strict=True)}
        problems = ragged_rows(sheet)
        ragged = problems != ""
        unused = drives(mode, values)[1:]
        for column in numeric:
            values[column.name][ragged] = np.nan
            spare = column.name in unused or (column.name == "p" and "T" in values)
            if column.name not in MEASURED and not spare:
                cell_problems(sheet, column, values[column.name], problems)
        for name in found.keys() & set(TEXT):
            values[name] = np.array(sheet.text(found[name].position), dtype=object)
        report = {name: _account(sheet, column) for name, column in found.items()}
        value: Any
        for name, value in self.supplied.items():
            value = find(value).name if name == "fluid" and not isinstance(value, str) else value
            constant = (
                value
                if name in TEXT
                else single(name, value, low=0, ends="[" + quantity(name).ends[1])
            )
            values[name] = np.full(len(problems), constant, dtype=object if name in TEXT else float)
            report[name] = "given for all rows"

        points = Points(sheet.name, values, problems, sheet.rows, report)
        points.remarks += remarks
        points.positions = {column.position for column in found.values()}
        return points.complete(mode), sheet

    def _wanted(self, measured: tuple[str, ...]) -> set[str]:
        """Naming the column of a quantity, or of its stand-in, rules out the other."""
        wanted = {name for name in QUANTITIES if name not in MEASURED or name in measured}
        for name, others in _STAND_INS.items():
            if name in self.columns:
                wanted -= set(others)
            elif self.columns.keys() & set(others):
                wanted.discard(name)
        return wanted

    def _check_against(self, sheet: Sheet, found: dict[str, Column]) -> None:
        for name in self.supplied:
            rivals = {name, *_STAND_INS.get(name, ()), *(["T"] if name == "p" else [])}
            for rival in rivals & found.keys():
                raise InputError(
                    f"{name} is given for all rows, but {sheet.name} has its own column "
                    f"{found[rival].heading(sheet)!r}. Leave out one of the two."
                )
        for name in self.units.keys() - found.keys() - set(MEASURED):
            raise InputError(f"A unit is given for {name}, but {sheet.name} has no such column.")


def _account(sheet: Sheet, column: Column) -> str:
    text = f"column {column.heading(sheet)!r}"
    if column.name in TEXT or not (column.unit or quantity(column.name).unit):
        return text
    return f"{text}, in {column.unit or quantity(column.name).unit + ' (no unit in its heading)'}"


def read_points(
    path: Source,
    *,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    mode: Mode = "condensation",
    **supplied: Any,
) -> pd.DataFrame:
    """Read a laboratory's table: CSV, TSV or a workbook.

    Parameters:
        path: the file.
        columns, units, sheet, decimal: settle a file that has two readings, as in
            `columns={"T": "Tsat [C]"}` and `units={"T": "C"}`.
        mode: says on which side of the fluid a wall temperature lies.
        supplied: what the file lacks, in SI, such as `fluid="R134a"` or `D=8e-3`.

    Returns:
        A DataFrame in SI, under flowmap's names, and then the file's other columns as they were.
        `file_row` is each row's place in the file, and `problem` says why a cell could not be read.
        `frame.attrs["columns"]` tells how each column was read.

    Example:
        >>> import io
        >>> fm.read_points(io.StringIO("D [mm];x\\n8,5;0,3")).D.tolist()
        [0.0085]
    """
    reading = Reading(columns or {}, units or {}, sheet, decimal, supplied)
    points, cells = reading.read(path, one_of("mode", mode, catalogue.MODES))
    table: dict[str, Any] = {
        name: points.columns[name] for name in QUANTITIES if name in points.columns
    }
    if "fluid" in table:
        table["fluid"] = table["fluid"].copy()
        for rows, sat in points.groups:
            table["fluid"][rows] = sat.fluid or table["fluid"][rows]
    ours = {"file_row": points.rows, "problem": points.problems}
    for position, heading in enumerate(cells.header):
        if heading.strip() and position not in points.positions:
            while heading in table or heading in ours or heading in QUANTITIES:
                heading += "_"
            table[heading] = list(cells.columns[position])
    frame = pd.DataFrame(table | ours)
    frame.attrs = {"columns": points.report, "remarks": points.remarks}
    if points.report.get("dT", "").startswith("from T_wall"):
        frame.attrs["dT_from_wall_in"] = mode
    return frame


def points_of(table: Table, mode: str) -> Points:
    """The points of a file, or of a table in SI such as `read_points` gives."""
    if isinstance(table, pd.DataFrame | Mapping):
        return Points.of_frame(table, mode)
    return Reading().read(table, mode)[0]
