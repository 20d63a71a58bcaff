"""The disk cache of tables: NumPy archives with no pickle, keyed by all that went into them."""

import hashlib
import json
import logging
import re
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tokenize import TokenError
from typing import Any
from zipfile import BadZipFile

import numpy as np

from flowmap._shared.files import atomic
from flowmap_kernels.engine.cache import report_unwritable, root, source_hash, writable_folder
from flowmap_kernels.glide import TERMS
from flowmap_kernels.table import COLUMNS

FORMAT = 1
_UNREADABLE = (OSError, EOFError, KeyError, ValueError, NotImplementedError, BadZipFile, TokenError)

# Facts that JSON can hold, and arrays.
Stored = tuple[dict[str, Any], dict[str, np.ndarray]]


@cache
def _versions() -> str:
    ours = source_hash(Path(__file__).parent), TERMS
    return f"{FORMAT} CoolProp {version('CoolProp')} thermo {version('thermo')} {ours} {COLUMNS}"


def load_or_build(key: str, title: str, build: Callable[[], Stored]) -> Stored:
    """Processes that start together each build the same file, and each write is atomic."""
    identity = f"{key} {_versions()}"
    digest = hashlib.sha256(identity.encode()).hexdigest()[:16]
    name = f"{re.sub(r'[^A-Za-z0-9]+', '_', key).strip('_')[:40]}-{digest}.npz"
    stored = _load(root() / "tables" / name, identity)
    if stored is not None:
        return stored

    logging.getLogger("flowmap").info("Building %s (first use only)", title)
    facts, arrays = build()
    if folder := writable_folder("tables"):
        header = json.dumps({"format": FORMAT, "identity": identity, "facts": facts})
        try:
            with atomic(folder / name) as draft, draft.open("wb") as file:
                np.savez(file, header=np.array(header), allow_pickle=False, **arrays)
        except OSError:
            report_unwritable(root())
    return facts, arrays


def _load(path: Path, identity: str) -> Stored | None:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            arrays = dict(archive)
        header = json.loads(arrays.pop("header").item())
        return (header["facts"], arrays) if header["identity"] == identity else None
    except _UNREADABLE:  # absent or damaged: the archive has checksums
        return None
