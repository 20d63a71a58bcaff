"""The loop of one model, written from its signature and compiled.

A loop is specialised in two ways. Arguments that are absent are compiled as None, so that an
unused option costs nothing. And where all points share one state and tube, those are read before
the loop, so that the compiler computes their groups once.
"""

import hashlib
import inspect
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from flowmap_kernels.answer import Answer
from flowmap_kernels.engine import jit, layout
from flowmap_kernels.engine.layout import FIRST_OUTPUT, FLOW, PER_POINT, ROW, STRIDE
from flowmap_kernels.maps import holding
from flowmap_kernels.state import State

Function = Callable[..., Any]


@dataclass(frozen=True, eq=False)
class Kernel:
    """A function of a `State` and named floats.

    With a `job`, the call is `job(function, *helpers, s, …, options)`. The job passes the
    function its first `passed` arguments itself, and the rest as `options`.
    """

    function: Function
    job: Function | None = None
    helpers: tuple[Function, ...] = ()
    passed: int = 4
    wide: bool = False  # see `layout.widen`; only for a function with no loop and no library call

    @cached_property
    def leading(self) -> tuple[str, ...]:
        if self.job is None:
            return _parameters(self.function)[1:]
        return _parameters(self.job)[2 + len(self.helpers) : -1]

    @cached_property
    def options(self) -> tuple[str, ...]:
        return () if self.job is None else _parameters(self.function)[self.passed :]

    @cached_property
    def arguments(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.leading + self.options))

    @cached_property
    def rows(self) -> dict[str, int]:
        own = [name for name in self.arguments if name not in ROW]
        rows = {name: ROW[name] for name in State._fields + self.arguments if name in ROW}
        rows.update(zip(own, range(len(ROW), FIRST_OUTPUT)[: len(own)], strict=True))
        return rows

    @cached_property
    def _returns(self) -> dict[str, type]:
        kind = Answer if self.job else inspect.get_annotations(self.function)["return"]
        return {} if kind is float else inspect.get_annotations(kind)

    @cached_property
    def values(self) -> tuple[str, ...]:
        """The names of the outputs that are floats. They come first."""
        return tuple(name for name, kind in self._returns.items() if kind is float) or ("value",)

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return tuple(name for name, kind in self._returns.items() if kind is int)

    @cached_property
    def holds(self) -> bool:
        """Whether it may answer UNSETTLED, to ask for the search in `holding`."""
        return "G_wavy_low" in self.arguments

    def state(self, read: Callable[[str], str]) -> str:
        return f"State({', '.join(map(read, State._fields))})"

    def call(self, read: Callable[[str], str]) -> str:
        """The source of one call, where `read` gives the source of each argument."""
        arguments = ", ".join([self.state(read), *map(read, self.leading)])
        if self.job is None:
            return f"function({arguments})"
        helpers = "".join(f"helper{k}, " for k in range(len(self.helpers)))
        options = "".join(f"{read(option)}, " for option in self.options)
        return f"job(function, {helpers}{arguments}, ({options}))"

    def scope(self) -> dict[str, Any]:
        """The names that `call` uses."""
        names = {"__name__": __name__, "State": State, "function": self.function, "job": self.job}
        return names | {f"helper{k}": helper for k, helper in enumerate(self.helpers)}

    def source(self, name: str, given: frozenset[str], varying: frozenset[str]) -> str:
        before: list[str] = []

        def read(argument: str) -> str:
            if argument not in given and argument not in State._fields:
                return "None"
            start = self.rows[argument] * STRIDE
            if argument in varying:
                return f"work[{start} + i]"
            before.append(f"    the_{argument} = work[{start}]")
            return f"the_{argument}"

        outputs = [f"out[{k}]" for k in range(len(self._returns))] or ["out"]
        stores = [
            f"        work[{(FIRST_OUTPUT + k) * STRIDE} + i] = {output}"
            for k, output in enumerate(outputs)
        ]
        body = f"        out = {self.call(read)}"
        return "\n".join(
            [
                f"def {name}(work, n):",
                *before,
                "    for i in range(n):",
                body,
                *stores,
                *["    widen()"] * self.wide,
            ]
        )


SEARCH = Kernel(holding.step, wide=True)


def _parameters(function: Function) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def python_loop(kernel: Kernel, given: frozenset[str], varying: frozenset[str]) -> Function:
    """The loop as a Python function, with a name that no other variant has."""
    functions = (kernel.function, kernel.job or kernel.function, *kernel.helpers)
    identity = [f"{f.__module__}.{f.__name__}" for f in functions]
    identity.append(kernel.source("loop", given, varying))
    name = f"{kernel.function.__name__}_{hashlib.sha256(repr(identity).encode()).hexdigest()[:10]}"
    scope = kernel.scope() | {"widen": layout.widen}
    # Numba caches only functions that have a file, so the loop claims this one.
    exec(compile(kernel.source(name, given, varying), __file__, "exec"), scope)
    return scope[name]


SIGNATURE = "void(CPointer(float64), int64)"


@cache
def _address(
    kernel: Kernel, given: frozenset[str], varying: frozenset[str], interpret: bool
) -> int:
    loop = python_loop(kernel, given, varying)
    if interpret:
        layout.interpreted_loops[id(loop)] = loop
        return id(loop)
    return jit.callback(loop, SIGNATURE).address


def variant(
    kernel: Kernel, given: Set[str], arrays: Set[str]
) -> tuple[frozenset[str], frozenset[str]]:
    """The arguments that are present, and those that the loop reads afresh at each point.

    The second set is rounded up to one of three, so that few variants are ever compiled.
    """
    present = frozenset(given | {*holding.Search._fields}).intersection(kernel.arguments)
    arrays = arrays & kernel.rows.keys()
    varying = next((v for v in (FLOW, PER_POINT) if arrays <= v), frozenset(kernel.rows))
    return present, varying & {*present, *State._fields}


def address(kernel: Kernel, given: Set[str], arrays: Set[str] = frozenset()) -> int:
    """Where `layout.call` finds the loop for the `given` arguments, of which some are `arrays`."""
    return _address(kernel, *variant(kernel, given, arrays), jit.interpreting())
