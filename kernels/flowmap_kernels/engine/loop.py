"""A program's loop over the work buffer, written from its steps and compiled.

A loop is specialised in two ways. Arguments that are absent are compiled as None, so that an
unused option costs nothing. And those that all points share are read before the loop, so that
the compiler computes their groups once.
"""

import hashlib
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

from flowmap_kernels.engine import buffer, compiler, jit, payoff
from flowmap_kernels.engine.buffer import STRIDE, Floats
from flowmap_kernels.engine.plain_floats import on_plain_floats
from flowmap_kernels.engine.program import Program
from flowmap_kernels.engine.step import Step

SIGNATURE = "void(CPointer(float64), int64)"


class Loop:
    """`names` are the inputs, in the order of their rows. The `varying` ones differ by point."""

    def __init__(
        self, program: Program, names: tuple[str, ...], varying: frozenset[str], stride: int
    ) -> None:
        self.program, self.names, self.stride = program, names, stride
        self.first = first = program.steps[0]
        self.rows = {name: row for row, name in enumerate((*names, *first.searched))}
        self.varying = varying.intersection(names).union(first.searched)
        sizes = [len(names), len(first.searched), 1, len(program.values), len(program.codes), 1]
        self.parts = np.cumsum(sizes).tolist()
        self._scope: dict[str, Any] = {"__name__": __name__, "widen": buffer.widen}
        self._tables: dict[bool, Floats] = {}

    def source(self, first: Step | None = None) -> str:
        """The program, or the same with another `first` step."""
        known, first = {name: name for name in self.rows}, first or self.first
        steps, tests = (first, *self.program.steps[1:]), self.program.tests
        body = [step.source(f"out{k}", known, self._refer) for k, step in enumerate(steps)]
        body.append("flags = 0.0")
        for bit, bands in enumerate(tests):
            if left := " | ".join(band.left_by(known[band.name]) for band in bands):
                body.append(f"flags += ({left}) * {2.0**bit}")
        outputs = [known[name] for name in (*self.program.values, *self.program.codes)]
        outputs += ["flags", "out0.status" if self.first.search else "0.0"]
        body += [f"{self._cell(self.parts[2] + k)} = {out}" for k, out in enumerate(outputs)]
        return self._around(body, first.wide)

    def search_source(self) -> str:
        """One step of the search. A point whose search has ended keeps its state."""
        assert self.first.search
        step, fields = self.first.search.step, self.first.searched
        body = [step.source("new", {name: name for name in self.rows}, self._refer)]
        body += [
            f"{self._cell(self.rows[name])} = new.{name} if {fields[-1]} > 0 else {name}"
            for name in fields
        ]
        return self._around(body, step.wide)

    def _cell(self, row: int) -> str:
        return f"work[{row * self.stride} + i]"

    def _around(self, body: list[str], wide: bool) -> str:
        rows = self.rows.items()
        shared = [f"{n} = work[{row * self.stride}]" for n, row in rows if n not in self.varying]
        own = [f"{n} = {self._cell(row)}" for n, row in rows if n in self.varying]
        lines = [*shared, "for i in range(count_):", *(f"    {line}" for line in own + body)]
        # With a stride of 1 there is a single point, and LLVM would say that it cannot widen.
        if wide and self.stride > 1:
            lines.append("widen()")
        return "\n    ".join(["def loop(work, count_):", *lines])

    def _refer(self, thing: Any) -> str:
        name = thing.__name__
        while name in self.rows or self._scope.setdefault(name, thing) is not thing:
            name += "_"
        return name

    def functions(self) -> list[Callable[[Floats, int], None]]:
        """The loop, its search and what follows that, as far as it has them. Each is under a name
        that no other has."""
        sources, search = [self.source()], self.first.search
        if search:
            sources.append(self.search_source())
        if search and search.after:
            sources.append(self.source(search.after))
        homes = sorted((n, getattr(thing, "__module__", "")) for n, thing in self._scope.items())
        made = []
        for source in sources:
            digest = hashlib.sha256(repr((source, homes)).encode()).hexdigest()[:10]
            name, scope = f"{self.first.function.__name__}_{digest}", dict(self._scope)
            # Numba caches only functions that have a file, so the loop claims this one.
            exec(compile(source.replace("loop", name, 1), __file__, "exec"), scope)
            made.append(scope[name])
        return made

    def described(self, loop: int = 0, search: int = 0, after_search: int = 0) -> Floats:
        """The table that `buffer` describes."""
        start = self.first.search.start if self.first.search else ()
        moving = [*sorted(self.rows[name] for name in self.varying), self.parts[1]]
        addresses = loop, search, after_search or loop
        return np.array([*addresses, self.stride, *self.parts, *start, *moving], float)

    @cached_property
    def _functions(self) -> list[Callable[[Floats, int], None]]:
        return self.functions()

    def pays(self, points: int) -> bool:
        """Whether to run it as machine code, with `points` to come."""
        if True in self._tables:
            return not jit.asked_to_interpret()
        steps = self.first.search.usual_steps if self.first.search else 0
        return payoff.pays(self._functions, points * (1 + steps))

    def count(self, points: int) -> None:
        payoff.count(self._functions[0], points)

    def table(self, compiled: bool) -> Floats:
        """The same, with the addresses of this loop in one of its two forms."""
        if compiled not in self._tables:
            address = _machine_address if compiled else self._interpreted_address
            self._tables[compiled] = self.described(*map(address, self._functions))
        return self._tables[compiled]

    def _interpreted_address(self, function: Callable[[Floats, int], None]) -> int:
        """Each step of a search counts as a point."""
        run = on_plain_floats(function)

        def counted(work: Floats, points: int) -> None:
            self.count(points)
            run(work, points)

        buffer.interpreted_loops[id(counted)] = counted
        return id(counted)


def _machine_address(function: Callable[[Floats, int], None]) -> int:
    return compiler.address_of(function, SIGNATURE)


@cache
def loop_of(program: Program, names: tuple[str, ...], varying: frozenset[str]) -> Loop:
    return Loop(program, names, varying, STRIDE)
