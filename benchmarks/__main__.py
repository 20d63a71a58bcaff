"""Run every benchmark, and rewrite the tables in docs/performance.md and the README."""

import os
import platform
import re
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from benchmarks import processes, speed
from validation.pages import rewrite, table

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


def hardware() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(
        f"{p} {version(p)}" for p in ("numba", "numpy", "ht", "fluids", "CoolProp", "pandas")
    )
    return (
        f"Measured on {os.cpu_count()} cores of {name[1] if name else platform.machine()}, "
        f"{platform.system()}, with Python {platform.python_version()}, {packages}."
    )


def main() -> None:
    rows = []
    for row in chain(speed.rows(), processes.start_up(), processes.large_files()):
        speed_up = row.theirs / row.ours
        times = (duration(row.ours), duration(row.theirs), ratio(speed_up))
        rows.append(
            (
                row.work,
                row.peer,
                *times,
                ratio(row.target),
                "yes" if speed_up >= row.target else "**no**",
            )
        )
        print(" | ".join(rows[-1]), flush=True)
    times_table = table(["work", "peer", "flowmap", "peer's time", "ratio", "target", "met"], rows)
    memory_table = table(["work", "peak memory", "target", "met"], processes.memory())
    print(memory_table)
    rewrite("docs/performance.md", "benchmarks", f"{hardware()}\n\n{times_table}\n\n{memory_table}")
    headlines = [(*rows[k][:2], rows[k][4]) for k in HEADLINES]
    rewrite("README.md", "benchmarks", table(["work", "peer", "ratio"], headlines))


if __name__ == "__main__":
    main()
