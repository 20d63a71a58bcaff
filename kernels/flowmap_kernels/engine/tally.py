"""How many points a function has interpreted, in this process and in all earlier ones.

Each function has a file in the cache, to which every process appends its counts as lines. So a
script that is too short to gain from compiling in one run still comes to it over many.
"""

import atexit
from contextlib import suppress
from functools import cache
from pathlib import Path

from flowmap_kernels.engine.cache import SOURCES, root, source_hash, writable_folder

SAVED_EVERY = 500  # points; a notebook's process may be killed, and save nothing at its end


class Tally:
    def __init__(self, name: str) -> None:
        self._place, self._unsaved = ("interpreted", source_hash(SOURCES), name), 0
        self.points = _total_in(root().joinpath(*self._place))
        atexit.register(self.save)

    def add(self, points: int) -> None:
        self.points += points
        self._unsaved += points
        if self._unsaved >= SAVED_EVERY:
            self.save()

    def save(self) -> None:
        *folders, name = self._place
        unsaved, self._unsaved = self._unsaved, 0
        if unsaved and (folder := writable_folder(*folders)):
            with suppress(OSError), (folder / name).open("a") as file:
                file.write(f"{unsaved}\n")


def _total_in(path: Path) -> int:
    try:
        return sum(map(int, path.read_bytes().split()))
    except OSError:
        return 0
    except ValueError:  # it is damaged, and would never count again
        with suppress(OSError):
            path.unlink()
        return 0


tally_of = cache(Tally)
