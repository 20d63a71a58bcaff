"""Interpret a loop on Python's own floats, which is about twice as quick as on NumPy's.

Python raises where NumPy and compiled code give infinity or NaN, as for 1/0. Such a
point is run again on NumPy's floats.
"""

import math
from collections.abc import Callable
from types import FunctionType, ModuleType, SimpleNamespace

from flowmap_kernels import maths
from flowmap_kernels.engine.buffer import Floats

_PACKAGE = "flowmap_kernels"


def _log(x: float) -> float:
    """Kernels often compute a branch that they then do not take, so these two must not raise."""
    if x > 0:
        return math.log(x)
    return -math.inf if x == 0 else math.nan


def _sqrt(x: float) -> float:
    return math.sqrt(x) if x >= 0 else math.nan


# Each function's twin, which calls the twins of the others.
_twins: dict[object, Callable[..., object]] = {
    maths.exp: math.exp,
    maths.log: _log,
    maths.sqrt: _sqrt,
    maths.cbrt: math.cbrt,
    maths.sin: math.sin,
    maths.arccos: math.acos,
}


def on_plain_floats(loop: Callable[[Floats, int], None]) -> Callable[[Floats, int], None]:
    """A loop writes a point's outputs last, so one that has raised has changed nothing."""
    quick = _twin(loop)

    def run(work: Floats, count: int) -> None:
        cells = work.data
        for column in range(count):
            try:
                quick(cells[column:], 1)
            except (ArithmeticError, ValueError):
                loop(work[column:], 1)

    return run


def _twin(function: Callable[..., object]) -> Callable[..., object]:
    if function not in _twins:
        assert isinstance(function, FunctionType)
        names, scope = function.__code__.co_names, dict(function.__globals__)
        # It is entered first, since a field that it reads may have the name of one of its callers.
        _twins[function] = FunctionType(
            function.__code__, scope, None, function.__defaults__, function.__closure__
        )
        scope.update({name: _for_twins(scope[name], names) for name in scope.keys() & names})
    return _twins[function]


def _for_twins(thing: object, names: tuple[str, ...]) -> object:
    """What stands for a global of a function that uses these `names`."""
    if isinstance(thing, FunctionType) and thing.__module__.startswith(_PACKAGE):
        return _twin(thing)
    if isinstance(thing, ModuleType) and thing.__name__.startswith(_PACKAGE):
        used = {name: value for name, value in vars(thing).items() if name in names}
        return SimpleNamespace(**{name: _for_twins(value, ()) for name, value in used.items()})
    return thing
