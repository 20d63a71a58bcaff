"""What mypy makes of a user's script."""

import re
import subprocess
import sys

from support import ROOT

RIGHT = """import numpy as np
import flowmap as fm

def duty(result: fm.Condensation, area: float) -> float:
    return result.h * result.dT * area

sat = fm.saturation("R134a", T=313.15)
h: float = fm.condensation(sat, D=8e-3, G=300, x=0.5, dT=5, time_fraction="estimate").h
many = fm.boiling(sat, D=8e-3, G=[[100], [200.0]], x=np.linspace(0, 1, 5), q=1e4)
print(many.h[many.regime == "annular"].mean(), many.in_range.all())
entry: fm.Model = fm.models("map")[0]
print(fm.classify(sat, D=0.01, G=300, x=0.5, q=0, mode="boiling").x_di, fm.flow_map(sat, D=0.01))
"""
SLIPS = [
    'fm.classify(sat, D=0.01, G=300, x=0.5, mode="boilng")',
    "fm.condensaton(sat, D=0.01, G=300, x=0.5, dT=5)",
    "fm.condensation(sat, D={}, G=300, x=0.5, dT=5)",
    'fm.condensation(sat, D="8 mm", G=300, x=0.5, dT=5)',
    'fm.size_tube("R22", mode="boilng", D=0.01, x_in=0, x_out=1, wall=fm.HeatFlux(1e4))',
]


def test_the_right_lines_pass_and_each_slip_is_caught(tmp_path):
    (tmp_path / "script.py").write_text(RIGHT + "\n".join(SLIPS))
    options = [
        "--strict",
        "--follow-imports=silent",
        f"--cache-dir={ROOT / '.mypy_cache' / 'user'}",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "script.py"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    lines = {int(line) for line in re.findall(r"script.py:(\d+): error", done.stdout)}
    first = RIGHT.count("\n") + 1
    assert lines == set(range(first, first + len(SLIPS))), done.stdout
