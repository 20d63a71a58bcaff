"""Time this checkout's calls against another's, in turn: `python -m benchmarks.against FOLDER`.

Each group of cases runs in a new process, first there and then here, and again. A call's best time
in each checkout counts.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from benchmarks.speed import GROUPS
from validation.pages import ROOT

ROUNDS = 4  # a shared machine can be slower by half for a whole round
_SCRIPT = """
import json, sys, warnings
import numpy as np
from benchmarks import speed
warnings.simplefilter("ignore")
group = getattr(speed, sys.argv[1], None)  # an older checkout may lack it
rows = group() if group else []
print(json.dumps({row.work: np.min(row.ours) for row in rows}))
"""


def times_in(checkout: Path, group: str) -> dict[str, float]:
    """In s, by the work's name. The checkout's own sources come before any that are installed."""
    sources = os.pathsep.join([str(checkout), str(checkout / "kernels")])
    done = subprocess.run(
        [sys.executable, "-c", _SCRIPT, group],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": sources},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)


def main(other: Path, groups: list[str]) -> None:
    known = [group.__name__ for group in GROUPS]
    if unknown := [group for group in groups if group not in known]:
        sys.exit(f"There is no group {unknown[0]}. The groups are {', '.join(known)}.")
    print("time here over time there")
    for group in groups or known:
        runs = [(times_in(other, group), times_in(ROOT, group)) for _ in range(ROUNDS)]
        for work in (work for work in runs[0][0] if work in runs[0][1]):
            there = min(theirs[work] for theirs, _ in runs)
            here = min(ours[work] for _, ours in runs)
            print(f"{here / there:.2f}  {work}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
