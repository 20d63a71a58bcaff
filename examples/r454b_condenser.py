"""Size a water-cooled R454B condenser, and rate it with warmer water. Draws r454b_condenser.png."""

from dataclasses import replace
from typing import Any

import flowmap as fm

water = fm.SecondaryFluid(
    T_in=303.15, capacity_rate=0.15 * 4180, h_outer=7000, D_outer=9.52e-3, k_wall=390
)
inlet: dict[str, Any] = {"mode": "condensation", "T": 318.15, "D": 8e-3, "m_dot": 0.018, "x_in": 1}

tube = fm.size_tube("R454B", **inlet, x_out=0, wall=water)
print(tube)
tube.plot().savefig("r454b_condenser.png")

summer = fm.rate_tube("R454B", **inlet, L=tube.length, wall=replace(water, T_in=308.15))
print(f"With water at 35 °C: x_out = {summer.x_out:.2f}, and a duty of {summer.duty:.0f} W.")
