"""Where compiled kernels and property tables are kept."""

import hashlib
import os
import tempfile
from functools import cache
from pathlib import Path

import platformdirs


def preferred_root() -> Path:
    chosen = os.environ.get("FLOWMAP_CACHE_DIR")
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("flowmap")


def writable_folder(*parts: str) -> Path | None:
    """A folder in the cache or, if that is read-only, among the temporary files."""
    for root in (preferred_root, _private_temporary_root):
        try:
            folder = root().joinpath(*parts)
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _private_temporary_root() -> Path:
    user = os.getuid() if hasattr(os, "getuid") else None
    root = Path(tempfile.gettempdir()) / f"flowmap-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    status = root.lstat()
    # Machine code is loaded from here, so nobody else may be able to write to it.
    if user is not None and (status.st_uid != user or status.st_mode & 0o077):
        raise PermissionError(root)
    return root


@cache
def source_hash(folder: Path) -> str:
    """A short digest of every Python file below `folder`."""
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
