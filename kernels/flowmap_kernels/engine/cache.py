"""Where compiled kernels and property tables are kept."""

import hashlib
import logging
import os
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

SOURCES = Path(__file__).parents[1]


def root() -> Path:
    chosen = os.environ.get("FLOWMAP_CACHE_DIR")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("flowmap")


def writable_folder(*parts: str) -> Path | None:
    """A folder in the cache, or None if that cannot be written."""
    folder = root().joinpath(*parts)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        report_unwritable(root())
        return None
    return folder


@cache
def report_unwritable(folder: Path) -> None:
    logging.getLogger("flowmap").warning(
        "flowmap cannot write to its cache, %s, so each run builds and compiles afresh. "
        "Set FLOWMAP_CACHE_DIR to a folder that it can write to",
        folder,
    )


@cache
def source_hash(folder: Path) -> str:
    """A short digest of every Python file below `folder`."""
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
