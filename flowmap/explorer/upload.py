"""A table that the visitor has loaded. It is kept whole, and placed anew on each map."""

import io
from typing import NamedTuple

from flowmap._shared.errors import InputError, collect_warnings
from flowmap.explorer.wording import about_a_table
from flowmap.properties.state import Saturation
from flowmap.tables.marks import DRAWN, Marks, marks_of
from flowmap.tables.points import Points
from flowmap.tables.read_points import Reading

LARGEST_FILE = 140_000_000  # bytes; on its way it grows by a third
MOST_DRAWN = 20_000


class Placed(NamedTuple):
    marks: Marks | None
    notes: list[str]


class Upload:
    def __init__(self, name: str, contents: bytes) -> None:
        self.name, self._contents = name, contents
        self._by_mode: dict[str, Points] = {}  # a wall's temperature is judged by the mode

    def _points(self, mode: str) -> Points:
        if mode not in self._by_mode:
            file = io.BytesIO(self._contents)
            file.name = self.name
            self._by_mode[mode] = Reading().read(file, mode, DRAWN)[0]
        return self._by_mode[mode]

    def placed(self, mode: str, sat: Saturation, D: float) -> Placed:
        with collect_warnings() as doubts:
            try:
                points = self._points(mode)
                marks = marks_of(points, sat, D)
            except InputError as error:
                return Placed(None, [about_a_table(str(error))])
        count = len(marks["x"])
        step = -(-count // MOST_DRAWN)
        some = f", of which one in {step} is drawn" if step > 1 else ""
        notes = [f"{count} points from {self.name}{some}.", *map(about_a_table, doubts)]
        return Placed({name: column[::step] for name, column in marks.items()}, notes)
