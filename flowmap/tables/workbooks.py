"""Read a workbook: .xlsx with openpyxl, which knows cells' formats, and others with calamine."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import TYPE_CHECKING

from flowmap._shared.errors import InputError, listed
from flowmap.tables.layout import (
    HEADER_WITHIN,
    Percent,
    Row,
    Sheet,
    Wanted,
    check_size,
    make_sheet,
    no_header,
)

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

MAX_UNPACKED, MAX_CELLS = 500_000_000, 50_000_000


# In a number format: quoted and escaped text, padding to a character's width, fill, and brackets.
_LITERALS = r'"[^"]*"|[\\_*].|\[[^\]]*\]'


class Formula(str):
    """A formula whose value the workbook does not store."""


@contextmanager
def _parsing(name: str) -> Iterator[None]:
    """Around the libraries' own work. They pass on whatever their XML and zip readers raise."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that are skipped
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name} is not a readable workbook ({error!s:.80}).") from error


def read_workbook(name: str, data: bytes, wanted: Wanted, sheet: str | int | None) -> Sheet:
    from python_calamine import (
        MergedCellsNotSupported,
        SheetTypeEnum,
        SheetVisibleEnum,
        load_workbook,
    )

    with _parsing(name):
        members = zipfile.ZipFile(io.BytesIO(data)).infolist() if data[:2] == b"PK" else []
        if (size := sum(member.file_size for member in members)) > MAX_UNPACKED:
            raise InputError(
                f"{name} unpacks to {size / 1e6:,.0f} MB; the limit is "
                f"{MAX_UNPACKED / 1e6:,.0f} MB. Save the sheet as CSV."
            )
        book = load_workbook(io.BytesIO(data))
        is_xlsx = any(member.filename.endswith("workbook.xml") for member in members)
        formatted = _with_formats(name, data, book.sheet_names) if is_xlsx else None

    def cells(title: str, most: int | None) -> list[Row]:
        with _parsing(name):
            if formatted:
                return _xlsx_rows(name, formatted[title], most, data)
            page = book.get_sheet_by_name(title, load_merged_cells=False)
            return page.to_python(skip_empty_area=False, nrows=most)

    pages = [page for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet]
    shown = [page.name for page in pages if page.visible == SheetVisibleEnum.Visible]
    titles = [page.name for page in pages]
    title = _choose(name, titles, shown, sheet, lambda t: wanted.find(cells(t, HEADER_WITHIN))[0])
    rows, label = cells(title, None), f"{name}, sheet {title!r}"
    score, start = wanted.find(rows)
    if not score:
        raise no_header(label, " ".join(str(cell) for row in rows[:3] for cell in row if cell))
    merged = []
    with _parsing(name), suppress(MergedCellsNotSupported):  # as in an .ods file
        merged = book.get_sheet_by_name(title, load_merged_cells=True).merged_cell_ranges
    # A cell that is merged downwards is repeated. One merged across is a title, and stays single.
    for (top, column), (bottom, _) in merged:
        if top < len(rows) and column < len(rows[top]):
            for row in filter(None, rows[top + 1 : bottom + 1]):
                row.extend([None] * (column + 1 - len(row)))
                row[column] = rows[top][column]
    found = make_sheet(label, rows, start, wanted, None)
    found.knows_percent = formatted is not None
    return found


def _with_formats(name: str, data: bytes, titles: list[str]) -> "Workbook | None":
    """None for a workbook that only calamine reads: Strict Open XML, or one with odd styles."""
    import openpyxl

    with suppress(ValueError, TypeError, KeyError):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        if book.sheetnames == titles:
            return book
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        pages = (archive.read(member) for member in archive.namelist() if "worksheets/" in member)
        if _asks_to_be_computed(data) and any(re.search(rb"<(\w+:)?f[ >]", p) for p in pages):
            raise InputError(
                f"{name} has formulas that were never computed. Open it and save it again."
            )
    return None


def _xlsx_rows(name: str, page: "ReadOnlyWorksheet", most: int | None, data: bytes) -> list[Row]:
    import openpyxl

    page.reset_dimensions()  # the stated ones are often wrong
    rows, valueless, width = list[Row](), set(), 0
    # A program that cannot compute stores 0 for every formula, and asks for them to be computed.
    no_values = (None, 0) if _asks_to_be_computed(data) else (None,)
    for cells in islice(page.iter_rows(), most):
        row = [_value(cell) for cell in cells]
        valueless |= {
            (c.row, c.column)
            for c in cells
            if c.value in no_values and c.data_type == "n" and hasattr(c, "row")
        }
        while row and row[-1] is None:
            row.pop()
        rows.append(row)
        check_size(name, len(rows), width := max(width, len(row)))
        if row and width * len(rows) > MAX_CELLS:
            raise InputError(f"{name} spans over {MAX_CELLS:,} cells, the limit. Save it as CSV.")
    if valueless and most is None:
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[page.title]
        formulas.reset_dimensions()
        for cell in (cell for cells in formulas.iter_rows() for cell in cells):
            if cell.data_type == "f" and (cell.row, cell.column) in valueless:
                row = rows[cell.row - 1]
                row.extend([None] * (cell.column - len(row)))
                row[cell.column - 1] = Formula(getattr(cell.value, "text", cell.value))
    return rows


def _asks_to_be_computed(data: bytes) -> bool:
    """openpyxl cannot tell: it takes `fullCalcOnLoad` as set where a workbook does not name it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        name = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
        return bool(re.search(rb"fullCalcOnLoad=[\"'](1|true)", archive.read(name)))


def _value(cell: "ReadOnlyCell") -> object:
    number = type(cell.value) in (int, float)
    percent = number and "%" in re.sub(_LITERALS, "", cell.number_format or "")
    return Percent(cell.value) if percent else cell.value


def _choose(
    name: str,
    titles: list[str],
    shown: list[str],
    sheet: str | int | None,
    score: Callable[[str], float],
) -> str:
    if sheet is not None:
        loose = [t for t in titles if t.strip().casefold() == str(sheet).strip().casefold()]
        if matches := [t for k, t in enumerate(titles) if sheet in (k, t)] + loose:
            return matches[0]
        raise InputError(f"{name} has no sheet {sheet!r}; it has {listed(map(repr, titles))}.")
    scores = {title: score(title) for title in shown or titles}
    tables = [title for title in scores if scores[title] >= min(3, max(scores.values()))]
    if not tables:
        raise InputError(f"{name} has no sheet of cells.")
    if len(tables) > 1 and max(scores.values()):
        raise InputError(
            f"{name} has a table on the sheets {listed(map(repr, tables))}. "
            f"Choose one, as in --sheet {tables[0]!r} (sheet=)."
        )
    return tables[0]
