"""A program as an ordinary Numba function of one point, for other people's compiled code.

The loop is compiled into the function, and not called by its address, so that the user's own code
can be cached on disk.
"""

from collections.abc import Mapping

from flowmap_kernels.engine import compiler
from flowmap_kernels.engine.buffer import size_of
from flowmap_kernels.engine.jit import Function, kernel
from flowmap_kernels.engine.loop import Loop
from flowmap_kernels.engine.point import outputs_of
from flowmap_kernels.engine.program import Program
from flowmap_kernels.engine.search import answer


def scalar_function(
    program: Program, in_array: tuple[str, ...], free: tuple[str, ...], fixed: Mapping[str, float]
) -> Function:
    """`f(state, *free)` → the first float and code. The array `state` holds `in_array`."""
    import numba
    import numpy as np

    from flowmap_kernels.engine.intrinsics import on_stack

    loop = Loop(program, (*in_array, *free, *fixed), frozenset(), stride=1)
    functions, table = [kernel(function) for function in loop.functions()], loop.described()
    sources = [*(f"state[{k}]" for k in range(len(in_array))), *free, *map(repr, fixed.values())]
    size = size_of(table)
    room = f"zeros({size})" if numba.config.DISABLE_JIT else f"carray(on_stack({size}), {size})"
    lines = [
        f"def scalar(state, {', '.join(free)}):",
        f"work = {room}",
        *(f"work[{row}] = {source}" for row, source in enumerate(sources)),
        "answer(loop, search, after, table, work)",
        "return outputs_of(table, work)[:2]",
    ]
    main, search, after = (*functions, functions[0], functions[0])[:3]
    scope = {"loop": main, "search": search, "after": after, "table": table, "answer": answer}
    scope |= {"outputs_of": outputs_of, "zeros": np.zeros, "carray": numba.carray}
    scope |= {"on_stack": on_stack, "__name__": __name__}
    exec("\n    ".join(lines), scope)
    compiler.register_kernels()
    return numba.njit(error_model="numpy")(scope["scalar"])
