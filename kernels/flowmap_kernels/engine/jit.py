"""The `kernel` decorator, and the settings that decide between compiling and interpreting.

A kernel stays a plain Python function. Numba is imported, and told of the kernels, only when
something is first compiled.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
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


class BadSetting(ValueError):
    """An environment variable has a value with no meaning."""


@cache
def setting() -> str:
    """`always` or `never`, if the user has fixed whether to compile; otherwise `auto`."""
    value = os.environ.get("FLOWMAP_COMPILE") or "auto"
    if value.lower() not in ("auto", "always", "never"):
        raise BadSetting(f"FLOWMAP_COMPILE = {value!r}: must be always, never or auto.")
    return value.lower()


def numba_is_disabled() -> bool:
    """By its own settings. This imports it, and so is asked last."""
    return bool(_numba().config.DISABLE_JIT)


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
    """As `kernel`, but not inlined: for large functions that are called from several places.

    Neither it nor what it calls may make or return an array. Numba then counts no references to
    the arrays that it is given, which would cost more than many a model does.
    """
    KERNELS[function] = False
    return function


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as Python, whatever is in the cache."""
    token = _interpret.set(True)
    try:
        yield
    finally:
        _interpret.reset(token)


def few_points() -> AbstractContextManager[None]:
    """For a command that is over before Numba would be imported, even with a full cache."""
    return nullcontext() if setting() == "always" else interpreted()
