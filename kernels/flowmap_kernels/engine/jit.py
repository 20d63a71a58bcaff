"""The `kernel` decorator, and compilation with a disk cache that cannot go stale.

A kernel stays a plain Python function. Numba is imported, and told of the kernels, only when
something is first compiled.
"""

import logging
import os
import shutil
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from flowmap_kernels.engine.cache import source_hash, writable_folder

F = TypeVar("F", bound=Callable[..., Any])

# No fastmath: every variant of a loop, vectorised or not, then gives the same bits.
OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
SOURCES = Path(__file__).parents[1]

_interpret = ContextVar("interpret", default=os.environ.get("NUMBA_DISABLE_JIT", "0") != "0")
_waiting: list[tuple[Callable[..., Any], bool]] = []
_compiled: dict[str, Any] = {}
_lock = threading.RLock()
interpreting = _interpret.get


def hold_across_fork(lock: Any) -> None:
    """Have a fork wait for `lock`: a child would otherwise inherit it, held for ever."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(
            before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
        )


hold_across_fork(_lock)


def kernel(function: F) -> F:
    """Let compiled code call `function`. It is inlined, so that loops over it can vectorise."""
    _waiting.append((function, True))
    return function


def routine(function: F) -> F:
    """As `kernel`, but not inlined: for large functions that are called from several places."""
    _waiting.append((function, False))
    return function


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as Python. For a few points that is quicker than importing Numba."""
    token = _interpret.set(True)
    try:
        yield
    finally:
        _interpret.reset(token)


def register_kernels() -> None:
    """Make every kernel defined so far callable from Numba."""
    with _lock:
        from numba.extending import register_jitable

        import_module("flowmap_kernels.engine.intrinsics")
        import_module("flowmap_kernels.engine.polynomials")
        while _waiting:
            function, inline = _waiting.pop()
            register_jitable(forceinline=inline, **OPTIONS)(function)


def compiled(function: F, signature: str) -> F:
    """`function` as machine code that releases the GIL, or as it is when interpreting."""
    if interpreting():
        return function
    name = function.__name__
    return _compiled.get(name) or _compile(name, "njit", function, signature, nogil=True)


def callback(function: Callable[..., Any], signature: str) -> Any:
    """`function` as a `numba.cfunc`, which compiled code can call by its address."""
    return _compile(function.__name__, "cfunc", function, signature)


def _compile(name: str, decorator: str, function: Any, signature: str, **options: Any) -> Any:
    with _lock:
        if name in _compiled:
            return _compiled[name]
        import numba

        register_kernels()
        # Numba notices edits to a cached function's own file only, hence the hash of them all.
        version = f"{source_hash(SOURCES)}-{numba.__version__}-{sys.implementation.cache_tag}"
        folder = writable_folder("kernels", version, name)
        if folder is None or not any(folder.rglob("*.nbc")):
            logging.getLogger("flowmap").info("Compiling kernels (first use only)")

        def build(cache: bool) -> Any:
            wrap = getattr(numba, decorator)
            return wrap(signature, cache=cache, error_model="numpy", **options)(function)

        users_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(folder)
        try:
            _compiled[name] = build(cache=folder is not None)
        except Exception:
            if folder is None:
                raise
            # A damaged cache file or a full disk. A fault in the kernel is raised again.
            shutil.rmtree(folder, ignore_errors=True)
            _compiled[name] = build(cache=False)
        finally:
            numba.config.CACHE_DIR = users_folder
        return _compiled[name]
