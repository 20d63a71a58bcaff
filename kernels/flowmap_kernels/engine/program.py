"""What is computed at each point: steps in turn, and then tests that raise flags."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from flowmap_kernels.engine.step import Step

MOST_TESTS = 32


class Band(NamedTuple):
    """The values that an argument, or a step's output, may have. NaN passes unless `strict`."""

    name: str
    low: float = -inf
    high: float = inf
    strict: bool = False

    def left_by(self, value: str) -> str:
        """The source of the condition that `value` is outside."""
        ends = [(sign, end) for sign, end in (("<", self.low), (">", self.high)) if abs(end) < inf]
        parts = [f"({value} {sign} {float(end)!r})" for sign, end in ends]
        return " | ".join(parts + [f"({value} != {value})"] * self.strict) or "False"


@dataclass(frozen=True)
class Program:
    """A later step may read an earlier one's outputs. Only the first may have a search.

    Bit k of a point's `flags` is set if it leaves any band of `tests[k]`.
    """

    steps: tuple[Step, ...]
    outputs: tuple[str, ...]  # those that are kept
    tests: tuple[tuple[Band, ...], ...] = ()

    def __post_init__(self) -> None:
        if len(self.tests) > MOST_TESTS:
            raise TypeError(f"A program has room for {MOST_TESTS} tests.")

    def _outputs_of(self, kind: type) -> tuple[str, ...]:
        kinds = {name: kind for step in self.steps for name, kind in step.outputs.items()}
        return tuple(name for name in self.outputs if kinds[name] is kind)

    @cached_property
    def values(self) -> tuple[str, ...]:
        return self._outputs_of(float)

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return self._outputs_of(int)
