"""Writing files so that nothing is lost."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def is_stream(path: Path) -> bool:
    special = path.exists() and not (path.is_file() or path.is_dir())
    return special or path.as_posix().startswith(("/dev/std", "/dev/fd/"))


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes its place only when the block ends without an error.

    A pipe or a device cannot be replaced, and is itself the draft.
    """
    direct = is_stream(path)
    path = path if direct else path.resolve()
    draft = path if direct else path.with_name(f".{path.name[:80]}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        if direct:
            return
        if path.exists():
            draft.chmod(path.stat().st_mode)
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(f"{path} cannot be written: {error.strerror or error}.") from None
    finally:
        if not direct and os.path.lexists(draft):
            draft.unlink()
