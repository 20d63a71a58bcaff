"""The rows of a text file, read a block at a time.

The first block, which holds the head, is read with `csv`. So is any block with a row that needs a
closer look: a blank one, a further header, or one with more or fewer cells. Every other block is
read by Arrow's compiled reader, and stands among the rows as one `PlainRows`.
"""

import csv
import io
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pyarrow as pa

from flowmap._shared.errors import InputError
from flowmap.tables.blocks import Block
from flowmap.tables.layout import PlainRows, Row, check_size
from flowmap.tables.text_column import BlockColumn

HEAD, BLOCK = 300_000, 1 << 19  # bytes: those in which the header is sought, and those of a block
THREADS = 2  # Arrow works without Python's lock
_END_MARK = "\ufdd0"  # no character of any text; it comes back as a row unless a quote is open
_LINE_END = re.compile(rb"\r\n|\r|\n|\Z")


def csv_rows(text: str, separator: str) -> Iterator[list[str]]:
    if separator == " ":
        # Between spaces, a unit in brackets stays with the name before it.
        text = re.sub(r'(?<!\S)[^\s"\[]+(?: ?\[[^\]\n"]*\]| \([^)\n"]*\))(?!\S)', r'"\g<0>"', text)
        text = re.sub(r"(?m)^ +| +(?=\r|$)", "", text.replace("\t", " "))
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator == " ")


def end_of_line(data: bytes, place: int) -> int:
    """Where the next line begins."""
    found = _LINE_END.search(data, place)
    return found.end() if found else len(data)


def rows_of(name: str, data: bytes, separator: str) -> list[Row]:
    """`data` is in UTF-8."""
    cuts = [0, end_of_line(data, HEAD)]
    while cuts[-1] < len(data):
        cuts.append(end_of_line(data, cuts[-1] + BLOCK))
    spans = list(pairwise(cuts))
    with ThreadPoolExecutor(THREADS) as threads:
        blocks = [None, *threads.map(lambda span: _plain_rows(data, span, separator), spans[1:])]

    rows: list[Row] = []
    unfinished, count = "", 0
    for (start, end), plain in zip(spans, blocks, strict=True):
        check_size(name, count, 0)
        if plain is not None and not unfinished:
            rows.append(plain)
            count += plain.count_of_rows
            continue
        text, unfinished = unfinished + data[start:end].decode(), ""
        line_end = "" if text.endswith(("\n", "\r")) else "\n"
        *own, last = csv_rows(text + line_end + _END_MARK, separator)
        if last == [_END_MARK]:
            rows += own
            count += len(own)
        else:  # a quoted cell goes on in the next block
            unfinished = text
    if unfinished:
        own = list(csv_rows(unfinished, separator))
        # A quote that is never closed would silently swallow every row below it.
        if len("".join(own[-1][-1:]).strip().splitlines()) > 1:
            raise InputError(f"{name}, row {count + len(own)}: a quote is opened and never closed.")
        rows += own
    return rows


def _plain_rows(data: bytes, span: tuple[int, int], separator: str) -> PlainRows | None:
    """None unless each line is a row that has as many cells as the first, and a number."""
    start, end = span
    has_quotes = data.find(b'"', start, end) >= 0
    if has_quotes and data.count(b'"', start, end) % 2:
        return None
    if separator == " ":
        if has_quotes or re.compile(rb"[\[(]").search(data, start, end):
            return None
        data = _with_single_spaces(data[start:end])
        start, end = 0, len(data)
    try:
        first = next(csv_rows(data[start : end_of_line(data, start)].decode(), separator), [])
        if not first:
            return None
        block = Block(pa.py_buffer(data).slice(start, end - start), separator, first)
    except (pa.ArrowInvalid, csv.Error):
        return None
    if has_quotes and block.count_of_rows != len(data[start:end].splitlines()):
        return None
    if not block.each_row_has_a_number():
        return None
    columns = [BlockColumn(block, k) for k in range(len(first))]
    return PlainRows(first, list(columns), block.count_of_rows)


def _with_single_spaces(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    for line_end in (b"\r", b"\n"):
        data = data.replace(b" " + line_end, line_end).replace(line_end + b" ", line_end)
    return data.strip(b" ")
