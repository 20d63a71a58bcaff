"""Read CSV and its kin, whatever the encoding and the separator."""

import codecs
import csv
import gc
import io
import re
from collections.abc import Iterator
from itertools import islice

from flowmap._shared.errors import InputError
from flowmap.lab.sheet import (
    HEADER_WITHIN,
    Dialect,
    Recogniser,
    Sheet,
    check_size,
    find_header,
    make_sheet,
)

SEPARATORS = ",;\t| "
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def _decode(name: str, data: bytes) -> tuple[str, str, bool]:
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encodings = [_MARKS[mark]] if mark else ["utf-8", "cp1252", "latin-1"]
    start = data[:400]
    if not mark and start.count(0) > len(start) / 3:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in encodings:
        try:
            text = data[len(mark) :].decode(encoding).rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if not re.search(r"[\x00-\x08\x0e-\x19]", text[:100_000]):
            return text, encoding, bool(mark)
    raise InputError(f"{name} is not a table: it is neither text (CSV, TSV) nor an .xlsx workbook.")


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    if separator != " ":
        return csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    # Between spaces, a unit in brackets stays with the name before it.
    cell = re.compile(r'"([^"]*)"|([^\s\[]+(?: ?\[[^\]]*\]| \([^)]*\))?|\S+)')
    return ([a or b for a, b in cell.findall(line)] for line in io.StringIO(text, newline=None))


def read_delimited(name: str, data: bytes, recognise: Recogniser) -> Sheet:
    check_size(name, max(data.count(b"\n"), data.count(b"\r")), 0)
    text, encoding, bom = _decode(name, data)
    if not text.strip():
        raise InputError(f"{name} is empty.")
    sample, found = text[:300_000], []
    for separator in SEPARATORS:
        try:
            rows = list(islice(_rows(sample, separator), HEADER_WITHIN))
        except csv.Error:
            continue
        score, start = find_header(rows, recognise)
        below = next((row for row in rows[start + 1 :] if "".join(row).strip()), [])
        # Any text has spaces, so they separate only where they give the rows the header's width.
        even = len(below) == len(rows[start]) > 1
        if separator != " " or even:
            found.append((score, even, start, separator))
    score, _, start, separator = max(found, key=lambda f: f[:2], default=(0, False, 0, ","))
    if not score:
        first = sample.strip().splitlines()[0]
        check_size(name, 0, max(map(first.count, SEPARATORS[:-1])))
        raise no_header(name, first)

    ending = re.search(r"\r\n|\r|\n", sample)
    dialect = Dialect(encoding, bom, separator, ending[0] if ending else "\n")
    collecting = gc.isenabled()
    gc.disable()  # it would scan the growing list of rows again and again
    try:
        rows = list(_rows(text, separator))
        _check_quotes(name, text, rows)
        return make_sheet(name, rows, start, dialect)
    except csv.Error as error:
        raise InputError(
            f"{name} cannot be read as a table ({error}). Is a quote left open?"
        ) from None
    finally:
        if collecting:
            gc.enable()


def _check_quotes(name: str, text: str, rows: list[list[str]]) -> None:
    """A quote that is never closed would silently swallow every row below it."""
    last = rows[-1][-1] if rows[-1] else ""
    if len(last.strip().splitlines()) > 1 and not text.rstrip().endswith('"'):
        raise InputError(f"{name}, row {len(rows)}: a quote is opened and never closed.")


def no_header(name: str, first: str) -> InputError:
    return InputError(
        f"{name} has no header that names a known column, such as T, D, G or x; it begins "
        f'{first!r:.70}. Add a header, or name the columns, as in --column G="my flux" (columns=).'
    )
