"""A model's equations, from the docstrings of its kernels."""

import inspect
from textwrap import dedent, indent

from flowmap.catalogue.entry import Entry
from flowmap_kernels.engine.jit import KERNELS, Function


def _used(function: Function, seen: dict[Function, None]) -> dict[Function, None]:
    """`function`, and all kernels that it calls, by their names or through their modules."""
    seen[function] = None
    names = function.__code__.co_names
    named = list(map(function.__globals__.get, names))
    named += [
        vars(module).get(name) for module in filter(inspect.ismodule, named) for name in names
    ]
    for called in filter(inspect.isfunction, named):
        if called in KERNELS and called not in seen:
            _used(called, seen)
    return seen


def equations_of(entry: Entry) -> str:
    """Its own, and then those of the parts that it is built from, each under its name."""
    own, *parts = _used(entry.step.function, {})
    texts = [_text(own)]
    texts += [f"[{k.__name__.strip('_')}] {_text(k)}" for k in parts if "\n    " in _text(k)]
    return "\n\n".join(texts)


def _text(kernel: Function) -> str:
    """A docstring's later paragraphs are indented if they hold nothing but equations."""
    first, *rest = (inspect.getdoc(kernel) or "").split("\n\n")
    if len(rest) == 1 and " = " in rest[0]:
        rest = [indent(dedent(rest[0]), "    ")]
    return "\n\n".join([first, *rest])
