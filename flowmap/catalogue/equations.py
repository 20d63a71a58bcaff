"""A model's equations, from the docstrings of its kernels."""

import inspect

from flowmap.catalogue.entry import Entry
from flowmap_kernels.engine.jit import KERNELS, Function


def _used(function: Function, seen: dict[Function, None]) -> dict[Function, None]:
    """`function`, and all kernels that it calls."""
    seen[function] = None
    for name in function.__code__.co_names:
        called = function.__globals__.get(name)
        if inspect.isfunction(called) and called in KERNELS and called not in seen:
            _used(called, seen)
    return seen


def equations_of(entry: Entry) -> str:
    """Its own, and then those of the parts that it is built from."""
    own, *parts = (inspect.getdoc(kernel) or "" for kernel in _used(entry.step.function, {}))
    return "\n\n".join([own, *(text for text in parts if " = " in text.partition("\n\n")[2])])
