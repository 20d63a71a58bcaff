"""What a newcomer waits for: each case in a new process with an empty cache."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.processes import STATE, python
from benchmarks.speed import Row

PEER = '`python -c "import CoolProp"`'
ROUNDS = 3
POINTS = """
import flowmap as fm
r22 = fm.saturation("R22", T=313.15)
print(fm.condensation(r22, D=8.38e-3, G=[150, 400], x=0.3, dT=4))
print(fm.classify(r22, D=8.38e-3, G=300, x=0.5))
"""
COMPARISON = """
import numpy as np, flowmap as fm
sat, x = fm.saturation("R134a", T=313.15), np.linspace(0.02, 0.98, 50)
print(fm.compare(sat, mode="condensation", D=8e-3, G=300, x=x, dT=5).h_median)
"""
CONDENSER = (
    "exchanger R290 --mode condensation -D 8mm --m-dot 9g/s --T-sat-in 45C --T-in 70C "
    "--subcooling 5K --T-wall 35C"
)
EVAPORATOR = (
    "exchanger R290 --mode boiling -D 8mm --m-dot 7g/s --T-sat-out 0C --x-in 0.25 --superheat 5K "
    "--T-air 12C --capacity-rate-per-m 60 --conductance-per-m 50"
)
# Each one's arguments for Python, and the most that it may take over the peer.
CASES = {
    "a script with a state and a few points": (["-c", POINTS], 2.5),
    "`fm.compare` at 50 qualities": (["-c", COMPARISON], 2.5),
    "`flowmap exchanger`, the README's condenser": (["-m", "flowmap", *CONDENSER.split()], 3),
    "an evaporator, given its outlet's pressure": (["-m", "flowmap", *EVAPORATOR.split()], 7),
    "`flowmap map`": (["-m", "flowmap", "map", *STATE], 4),
}


def _seconds(arguments: list[str]) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        return [python(folder, *arguments, FLOWMAP_CACHE_DIR=folder, FLOWMAP_COMPILE="auto")[0]]


def _explorer() -> list[float]:
    """From the command to a drawn page, and then each switch of mode. The browser is open."""
    from playwright.sync_api import expect, sync_playwright

    line = [sys.executable, "-m", "flowmap", "explore", "--port", "0", "--no-browser"]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        settings = os.environ | {"FLOWMAP_CACHE_DIR": folder, "FLOWMAP_COMPILE": "auto"}
        moments = [time.perf_counter()]
        with subprocess.Popen(
            line, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                assert server.stdout
                page.goto(re.findall(r"http://\S+", server.stdout.readline())[0])
                for mode, sign in (
                    ("", "thome"),
                    ("boiling", "wojtan"),
                    ("adiabatic", "Adiabatic"),
                ):
                    if mode:
                        page.get_by_label("Mode", exact=True).select_option(mode)
                    expect(page.locator(".status")).to_contain_text(sign, timeout=120_000)
                    moments.append(time.perf_counter())
            finally:
                server.terminate()
    return [later - earlier for earlier, later in zip(moments, moments[1:], strict=False)]


def rows() -> Iterator[Row]:
    cases: list[tuple[list[tuple[str, float]], Callable[[], list[float]]]]
    cases = [([(work, most)], partial(_seconds, line)) for work, (line, most) in CASES.items()]
    of_explorer = [("the explorer, from its start to a drawn page", 5.0)]
    of_explorer += [(f"its first switch to {mode} flow", 2.5) for mode in ("boiling", "adiabatic")]
    for works, measure in [*cases, (of_explorer, _explorer)]:
        rounds = [[*measure(), *_seconds(["-c", "import CoolProp"])] for _ in range(ROUNDS)]
        *ours, peer = map(min, zip(*rounds, strict=True))
        for (work, most), seconds in zip(works, ours, strict=True):
            yield Row(work, PEER, seconds, peer, 1 / most)
