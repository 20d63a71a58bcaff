"""The `kernel` decorator, and the choice between compiling and interpreting.

A kernel stays a plain Python function. Numba is imported, and told of the kernels, only when
something is first compiled.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import ModuleType
from typing import Any, TypeVar

Function = Callable[..., Any]
F = TypeVar("F", bound=Function)

# No fastmath: every variant of a loop, vectorised or not, then gives the same bits.
OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
KERNELS: dict[Function, bool] = {}  # and whether each is inlined

_interpret = ContextVar("interpret", default=False)
asked_to_interpret = _interpret.get


def interpreting() -> bool:
    """Whether kernels run as Python: inside `interpreted`, or by Numba's own settings."""
    return _interpret.get() or bool(_numba().config.DISABLE_JIT)


@cache
def _numba() -> ModuleType:
    import numba

    numba.config.reload_config()
    return numba


def hold_across_fork(lock: "threading.RLock") -> None:
    """Have a fork wait for `lock`: a child would otherwise inherit it, held for ever."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(
            before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
        )


def kernel(function: F) -> F:
    """Let compiled code call `function`. It is inlined, so that loops over it can vectorise."""
    KERNELS[function] = True
    return function


def routine(function: F) -> F:
    """As `kernel`, but not inlined: for large functions that are called from several places."""
    KERNELS[function] = False
    return function


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as Python. For a few points that is quicker than importing Numba."""
    token = _interpret.set(True)
    try:
        yield
    finally:
        _interpret.reset(token)
