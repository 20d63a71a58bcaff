"""One call of a kernel, with its arguments matched by name. It is checked when it is made."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flowmap_kernels.engine.jit import KERNELS, Function

OPTIONAL = float | None


class Search(NamedTuple):
    """What a kernel runs before it answers again, when its status is UNSETTLED.

    `step` gives the next state, and is repeated while the state's last field is positive. Both it
    and the kernel take the state's fields by name. Where the state alone gives the answer, the
    step `after` takes the place of the kernel's second run.
    """

    step: "Step"
    start: tuple[float, ...]
    usual_steps: int = 0  # for each point; 0 if few points need any
    after: "Step | None" = None


@dataclass(frozen=True)
class Step:
    """A parameter is a number, a float that may be None, or a NamedTuple of floats, each of whose
    fields is an argument. The result is a float called `name`, or a NamedTuple of floats and ints.

    With a `wrapper`, the call is `wrapper(function, *helpers, …, options)`. The wrapper gives the
    function its first `passed` arguments itself, and the rest as `options`.
    """

    function: Function
    wrapper: Function | None = None
    helpers: tuple[Function, ...] = ()
    passed: int = 4
    search: Search | None = None
    wide: bool = False  # see `buffer.widen`; only for a function with no loop and no library call
    name: str = "value"

    def __post_init__(self) -> None:
        for function in self.functions:
            if function not in KERNELS:
                raise TypeError(f"{function.__name__} must be marked with @kernel.")
        for name, kind in (*self._leading.items(), *self._options.items()):
            if kind not in (float, int, OPTIONAL) and set(_fields(kind).values()) != {float}:
                raise self._fault(f"{name} must be a float, float | None or a NamedTuple of floats")
        if not self.outputs or not set(self.outputs.values()) <= {float, int}:
            raise self._fault("it must return a float, or a NamedTuple of floats and ints")
        if self.search and "status" not in self.outputs:
            raise self._fault("it must return a status, by which it asks for its search")
        if self.search and len(self.search.start) != len(self.search.step.outputs):
            raise self._fault("its search must return the fields that it starts from")

    def _fault(self, rule: str) -> TypeError:
        return TypeError(f"The kernel {self.function.__name__}: {rule}.")

    @property
    def functions(self) -> tuple[Function, ...]:
        return (*filter(None, [self.wrapper]), self.function, *self.helpers)

    @cached_property
    def _leading(self) -> dict[str, object]:
        if self.wrapper is None:
            return dict(_parameters(self.function))
        return dict(_parameters(self.wrapper)[1 + len(self.helpers) : -1])

    @cached_property
    def _options(self) -> dict[str, object]:
        return dict(_parameters(self.function)[self.passed :] if self.wrapper else ())

    @cached_property
    def arguments(self) -> dict[str, bool]:
        """Each argument that comes from outside, and whether it is required."""
        found = dict(self.search.step.arguments) if self.search else {}
        for name, kind in (*self._leading.items(), *self._options.items()):
            for field in _fields(kind) or (name,):
                found[field] = found.get(field, False) or kind != OPTIONAL
        return {name: needed for name, needed in found.items() if name not in self.searched}

    @cached_property
    def searched(self) -> tuple[str, ...]:
        return tuple(self.search.step.outputs) if self.search else ()

    @cached_property
    def _returns(self) -> object:
        return inspect.get_annotations(self.wrapper or self.function).get("return")

    @cached_property
    def outputs(self) -> Mapping[str, object]:
        return {self.name: float} if self._returns is float else _fields(self._returns)

    def source(self, result: str, known: dict[str, str], refer: Callable[[object], str]) -> str:
        """The statement that assigns the call to `result`.

        `known` has the source of each name, and gains the outputs. `refer` names a Python object.
        """
        for name in self.arguments.keys() - known.keys():
            if self.arguments[name]:
                raise self._fault(f"nothing gives its argument {name}")

        def read(name: str, kind: object) -> str:
            if fields := _fields(kind):
                return f"{refer(kind)}({', '.join(known[field] for field in fields)})"
            return known.get(name, "None")

        callee, *given = map(refer, self.functions)
        given += [read(*parameter) for parameter in self._leading.items()]
        if self.wrapper:
            given.append(f"({''.join(f'{read(*option)}, ' for option in self._options.items())})")
        known |= {n: result if self._returns is float else f"{result}.{n}" for n in self.outputs}
        return f"{result} = {callee}({', '.join(given)})"


def _parameters(function: Function) -> list[tuple[str, object]]:
    return [(p.name, p.annotation) for p in inspect.signature(function).parameters.values()]


def _fields(kind: object) -> dict[str, object]:
    is_record = isinstance(kind, type) and issubclass(kind, tuple)
    return dict(kind.__annotations__) if is_record else {}
