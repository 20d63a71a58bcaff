"""Read an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from itertools import islice
from typing import Any

from flowmap._shared.errors import InputError, listed
from flowmap.lab.delimited import no_header
from flowmap.lab.sheet import (
    HEADER_WITHIN,
    MAX_COLUMNS,
    MAX_UNPACKED,
    Percent,
    Recogniser,
    Sheet,
    check_size,
    find_header,
    make_sheet,
)


def read_workbook(name: str, data: bytes, recognise: Recogniser, sheet: str | int | None) -> Sheet:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED:
            raise InputError(
                f"{name} unpacks to {size / 1e6:,.0f} MB; the limit is "
                f"{MAX_UNPACKED / 1e6:,.0f} MB. Save the sheet as CSV."
            )
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            page = _choose(name, book.worksheets, recognise, sheet)
            rows = _cells(name, page, None)
        _fill_merged(rows, archive.read(page._worksheet_path))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
        raise InputError(f"{name} is not a readable .xlsx workbook ({error!s:.80}).") from None
    score, start = find_header(rows, recognise)
    label = f"{name}, sheet {page.title!r}"
    if not score:
        raise no_header(label, " ".join(str(cell) for row in rows[:3] for cell in row if cell))
    return make_sheet(label, rows, start, None)


def _cells(name: str, page: Any, most: int | None) -> list[list[Any]]:
    page.reset_dimensions()  # the stated ones are often wrong
    rows = []
    for cells in islice(page.iter_rows(), most):
        row = [_value(cell) for cell in cells]
        while row and row[-1] is None:
            row.pop()
        check_size(name, 0, len(row))
        rows.append(row)
    return rows


def _value(cell: Any) -> Any:
    number = type(cell.value) in (int, float)
    percent = number and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    return Percent(cell.value) if percent else cell.value


def _choose(name: str, pages: list[Any], recognise: Recogniser, sheet: str | int | None) -> Any:
    titles = [page.title for page in pages]
    if sheet is not None:
        for number, page in enumerate(pages):
            if sheet == number or str(sheet).casefold() == page.title.casefold():
                return page
        raise InputError(f"{name} has no sheet {sheet!r}; it has {listed(map(repr, titles))}.")
    pages = [page for page in pages if page.sheet_state == "visible"] or pages
    scores = [find_header(_cells(name, page, HEADER_WITHIN), recognise)[0] for page in pages]
    tables = [
        page for page, score in zip(pages, scores, strict=True) if score >= min(3, max(scores))
    ]
    if len(tables) > 1 and max(scores):
        raise InputError(
            f"{name} has a table on the sheets {listed(repr(page.title) for page in tables)}. "
            f"Choose one, as in --sheet {tables[0].title!r} (sheet=)."
        )
    return tables[0]


def _fill_merged(rows: list[list[Any]], xml: bytes) -> None:
    """Repeat a cell that is merged downwards. One merged across is a title, and stays single."""
    from openpyxl.utils.cell import range_boundaries

    for span in re.findall(rb'<(?:\w+:)?mergeCell ref="([A-Z0-9:]+)"', xml):
        column, top, _, bottom = range_boundaries(span.decode())
        if top > len(rows) or column > min(len(rows[top - 1]), MAX_COLUMNS):
            continue
        for row in filter(None, rows[top:bottom]):
            row.extend([None] * (column - len(row)))
            row[column - 1] = rows[top - 1][column - 1]
