"""Rewrite the generated parts of a Markdown page."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from flowmap._shared.files import atomic

ROOT = Path(__file__).parents[1]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def with_part(page: str, name: str, text: str) -> str:
    """The page, with `text` between the two comments that mark the part `name`."""
    start = f"<!-- generated: {name} -->"
    new, count = re.subn(
        rf"{start}.*?(?=<!-- end -->)", lambda _: f"{start}\n{text}\n", page, flags=re.S
    )
    if count != 1:
        raise ValueError(f"The page must have one {start}")
    return new


def rewrite(path: str, name: str, text: str) -> None:
    new = with_part((ROOT / path).read_text("utf-8"), name, text)
    with atomic(ROOT / path) as draft:
        draft.write_text(new, "utf-8")
    print(f"Rewrote {name} in {path}")
