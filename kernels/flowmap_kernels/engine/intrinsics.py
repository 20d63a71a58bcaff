"""The few machine instructions that Numba does not offer."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic, overload

from flowmap_kernels import maths
from flowmap_kernels.engine import buffer
from flowmap_kernels.engine.jit import OPTIONS

DOUBLE, INT64 = ir.DoubleType(), ir.IntType(64)
# The doubles in four vectors.
LANES = buffer.MOST_LANES if "+avx512f" in get_host_cpu_features() else buffer.MOST_LANES // 2


def _llvm_function(name: str, count: int) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(DOUBLE, [DOUBLE] * count)
        return builder.call(builder.module.declare_intrinsic(name, [DOUBLE], kind), arguments)

    return types.float64(*[types.float64] * count), generate


@intrinsic
def fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, in one instruction on a CPU that has it and in two on any other."""
    return _llvm_function("llvm.fmuladd", 3)


@intrinsic
def _sqrt(typing: Any, x: Any) -> Any:
    return _llvm_function("llvm.sqrt", 1)


@intrinsic
def to_bits(typing: Any, x: Any) -> Any:
    return types.int64(types.float64), lambda _, builder, __, a: builder.bitcast(a[0], INT64)


@intrinsic
def from_bits(typing: Any, bits: Any) -> Any:
    return types.float64(types.int64), lambda _, builder, __, a: builder.bitcast(a[0], DOUBLE)


@intrinsic
def _call(typing: Any, address: Any, work: Any, n: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[1])(context, builder, arguments[1]).data
        kind = ir.FunctionType(ir.VoidType(), [data.type, INT64])
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), [data, arguments[2]])

    return types.void(types.int64, work, types.int64), generate


@intrinsic(prefer_literal=True)
def on_stack(typing: Any, size: Any) -> Any:
    """A pointer to `size` doubles in the caller's frame."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.goto_entry_block():
            return builder.alloca(DOUBLE, size.literal_value)

    return types.CPointer(types.float64)(size), generate


@intrinsic
def _widen(typing: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        module, blocks = builder.module, builder.function.blocks
        width = module.add_metadata(["llvm.loop.vectorize.width", ir.IntType(32)(LANES)])
        loop = module.add_metadata([width, width])
        loop.operands = (loop, width)  # LLVM wants a loop's identity to begin with itself
        for k, block in enumerate(blocks):
            jump = block.terminator
            if jump is not None and any(target in blocks[1 : k + 1] for target in jump.operands):
                jump.set_metadata("llvm.loop", loop)

    return types.void(), generate


_shared_arrays: list[np.ndarray] = []  # machine code may read them for as long as the process runs


def array_in_memory(array: np.ndarray) -> Callable[[], np.ndarray]:
    """A function by which compiled code gets `array` itself, and no frozen copy of it.

    Numba sees that its address holds in this process alone, and so never caches such code on disk.
    """
    _shared_arrays.append(array)
    pointer, shape = types.CPointer(numba.from_dtype(array.dtype)), array.shape

    @intrinsic
    def address(typing: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            raw = context.add_dynamic_addr(builder, array.ctypes.data, info="flowmap")
            return builder.bitcast(raw, context.get_value_type(pointer))

        return pointer(), generate

    if numba.config.DISABLE_JIT:
        return lambda: array
    return numba.njit(lambda: numba.carray(address(), shape))


def implement(function: Any, implementation: Any) -> None:
    """Have compiled code run `implementation` wherever it calls `function`."""
    options = {"forceinline": True, **OPTIONS}
    overload(function, jit_options=options, strict=False)(lambda *_: implementation)


def _whole_vectors(n: int) -> int:
    """A few points more cost less than a remainder that is taken one point at a time."""
    return n if n < 3 else (n + LANES - 1) // LANES * LANES


implement(buffer.whole_vectors, _whole_vectors)
overload(buffer.widen, inline="always")(lambda: lambda: _widen())
implement(maths.sqrt, lambda x: _sqrt(x))


@overload(buffer.call, jit_options={"forceinline": True, **OPTIONS}, strict=False)
def _call_either(loop: Any, work: Any, n: Any) -> Any:
    if isinstance(loop, types.Integer):
        return lambda loop, work, n: _call(loop, work, n)
    return lambda loop, work, n: loop(work, n)
