"""Run a user's function, and then the compiled tests of its inputs, its value and its range."""

import ctypes
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import nan, prod
from typing import Any

import numpy as np

from flowmap._shared.types import Real
from flowmap.catalogue.own import OwnEntry
from flowmap.predict.arguments import OPTIONS
from flowmap.predict.own_function import evaluate
from flowmap.predict.runner import Arrays, Runner
from flowmap.properties.state_data import PACKED, PROPERTIES, Kind, StateData
from flowmap_kernels.engine import buffer, jit
from flowmap_kernels.engine.buffer import LOOP, STRIDE, Floats
from flowmap_kernels.engine.program import Program

BLOCK = 2**16  # points; NumPy's temporary arrays then stay in the processor's cache
_LOOP = ctypes.CFUNCTYPE(None, ctypes.POINTER(ctypes.c_double), ctypes.c_int64)


class OwnRunner(Runner):
    def __init__(self, entry: OwnEntry, program: Program, names: Sequence[str]) -> None:
        super().__init__(program, (*names, "given"))
        self.entry = entry
        self._tests = Runner(replace(program, outputs=()), (*names, "given"))

    def over(
        self, data: StateData, arguments: Mapping[str, Real], shape: tuple[int, ...]
    ) -> tuple[Arrays, int]:
        if prod(shape) <= BLOCK:
            value = evaluate(self.entry, data, arguments, shape)
            value = value if np.ndim(value) else float(value)
        else:
            value, rows = np.empty(shape), max(1, BLOCK // prod(shape[1:]))
            for start in range(0, shape[0], rows):
                block = slice(start, start + rows)

                def part(v: Any, block: slice = block) -> Any:
                    if isinstance(v, dict):
                        return {name: part(option) for name, option in v.items()}
                    along = type(v) is np.ndarray and v.ndim == len(shape) and len(v) > 1
                    return v[block] if along else v

                own = data.moved(part), part(dict(arguments)), value[block].shape
                value[block] = evaluate(self.entry, *own)
            if not self.entry.own_map:  # the value is the function's, and needs no second copy
                outputs, raised = self._tests.over(data, {**arguments, "given": value}, shape)
                return outputs | {"value": value}, raised
        return super().over(data, {**arguments, "given": value}, shape)


class Callback:
    """A loop for compiled code, which calls the function for one point and then its own loop.

    An exception cannot pass through that code. It waits in `error`, and the value is NaN.
    """

    def __init__(self, runner: OwnRunner, kind: Kind, options: Mapping[str, Any]) -> None:
        self.entry, self.kind, self.options = runner.entry, kind, options
        self.error: BaseException | None = None
        loop = runner.loop()
        self.table, self._names = loop.table().copy(), loop.names[len(PROPERTIES) : -1]
        self._given = loop.rows["given"] * STRIDE
        address = int(self.table[LOOP])
        self._own: Any
        if jit.interpreting():
            self._own, buffer.interpreted_loops[id(self)] = buffer.interpreted_loops[address], self
            self.table[LOOP] = id(self)
        else:
            self._own, self._pointer = _LOOP(address), _LOOP(self)
            self.table[LOOP] = ctypes.cast(self._pointer, ctypes.c_void_p).value

    def __call__(self, work: Floats, count: int) -> None:
        value = nan
        try:
            if self.error is None:
                numbers, fields = work[0 : self._given : STRIDE], len(PROPERTIES)
                data = StateData(self.kind, bytearray(PACKED.pack(*numbers[:fields])))
                arguments: dict[str, Any] = dict(zip(self._names, numbers[fields:], strict=True))
                arguments[OPTIONS] = self.options
                value = evaluate(self.entry, data, arguments, ())
        except BaseException as error:
            self.error = error
        work[self._given] = value
        self._own(work, count)
