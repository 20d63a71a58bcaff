"""Run every benchmark, and rewrite the tables in docs/performance.md and the README."""

import compileall
import os
import platform
import re
from collections.abc import Iterable
from importlib.metadata import version
from itertools import chain
from pathlib import Path

import numpy as np

from benchmarks import first_use, processes, speed
from validation.pages import ROOT, rewrite, table

PAGE = "docs/performance.md"
HEADLINES = (0, 1, 2)  # the rows that the README repeats


def duration(seconds: float) -> str:
    scale, unit = next(
        pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= pair[0]
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def ratio(speed_up: float) -> str:
    if speed_up == 1:
        return "no slower"
    return f"{speed_up:.3g}× faster" if speed_up > 1 else f"{1 / speed_up:.3g}× slower"


def spread(speed_ups: np.ndarray) -> str:
    """The least and the greatest of the rounds, in the same sense as their median."""
    if not np.ndim(speed_ups):
        return ""
    each = speed_ups if np.median(speed_ups) >= 1 else 1 / speed_ups
    return f" ({each.min():.3g}–{each.max():.3g})"


def hardware() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    name = re.search(r"model name\s*: (.*)", processor)
    vectors = "with" if "avx512f" in processor else "without"
    packages = ", ".join(
        f"{p} {version(p)}" for p in ("numba", "numpy", "ht", "fluids", "CoolProp", "pandas")
    )
    return (
        f"Measured on {os.cpu_count()} cores of {name[1] if name else platform.machine()} "
        f"{vectors} AVX-512, {platform.system()}, "
        f"with Python {platform.python_version()}, {packages}."
    )


def measured(found: Iterable[speed.Row], missed: list[str]) -> list[tuple[str, ...]]:
    """The rows as text. `missed` gains a line for each that is slower than it should be."""
    rows: list[tuple[str, ...]] = []
    for row in found:
        each = np.divide(row.theirs, row.ours)
        speed_up = float(np.median(each))
        times = (duration(float(np.median(own))) for own in (row.ours, row.theirs))
        rows.append((row.work, row.peer, *times, ratio(speed_up) + spread(each)))
        print(" | ".join(rows[-1]), flush=True)
        if speed_up < row.target:
            missed.append(f"{row.work}: {ratio(speed_up)}, against a limit of {ratio(row.target)}")
    return rows


def main() -> None:
    for sources in ("flowmap", "kernels"):  # an installation has its bytecode too
        compileall.compile_dir(ROOT / sources, quiet=1)
    missed: list[str] = []
    cold = [(work, ours, times) for work, _, ours, _, times in measured(first_use.rows(), missed)]
    rewrite(PAGE, "first_use", table(["work", "time", f"over {first_use.PEER}"], cold))

    rows = measured(chain(speed.rows(), processes.start_up(), processes.large_files()), missed)
    memory = list(processes.memory())
    missed += [f"{use.work}: {use.peak}" for use in memory if not use.is_within_limit]
    times_table = table(["work", "peer", "flowmap", "peer's time", "ratio"], rows)
    memory_table = table(["work", "peak memory"], [(use.work, use.peak) for use in memory])
    print(memory_table)
    rewrite(PAGE, "benchmarks", f"{hardware()}\n\n{times_table}\n\n{memory_table}")
    headlines = [(*rows[k][:2], rows[k][4]) for k in HEADLINES]
    rewrite("README.md", "benchmarks", table(["work", "peer", "ratio"], headlines))
    print("Missed:", *missed or ["none"], sep="\n  ")


if __name__ == "__main__":
    main()
