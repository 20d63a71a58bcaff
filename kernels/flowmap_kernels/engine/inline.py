"""A model as an ordinary Numba function of one point, for other people's compiled code."""

from collections.abc import Mapping
from math import inf
from typing import Any

from flowmap_kernels.answer import UNSETTLED
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.program import Kernel
from flowmap_kernels.maps.holding import lowest
from flowmap_kernels.table import COLUMNS


def scalar_function(kernel: Kernel, fixed: Mapping[str, float], free: tuple[str, ...]) -> Any:
    """`f(state, *free)`, where `state` is an array in the order of the table's columns."""
    import numba

    def read(name: str) -> str:
        if name in COLUMNS and (name != "glide" or name in fixed):
            return f"state[{COLUMNS.index(name)}]"
        if name in (*free, "G_wavy_low", "G_mist_low"):
            return name
        return repr(float(fixed[name])) if name in fixed else "None"

    call = f"out = {kernel.call(read)}"
    lines = [f"def scalar(state, {', '.join(free)}):"]
    lines += [f"{name} = float({name})" for name in free]
    lines += ["G_wavy_low, G_mist_low = inf, inf", call]
    if kernel.holds:
        search = f"lowest({kernel.state(read)}, D, G, x, {read('fixed_G')})"
        lines += [
            "if out.status == UNSETTLED:",
            f"    G_wavy_low, G_mist_low = {search}",
            f"    {call}",
        ]
    scope = kernel.scope() | {"inf": inf, "lowest": lowest, "UNSETTLED": UNSETTLED}
    exec("\n    ".join([*lines, "return out.value, out.regime"]), scope)
    jit.register_kernels()
    return numba.njit(error_model="numpy")(scope["scalar"])
