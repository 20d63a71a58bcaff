"""Classify the test matrix of Christians-Lupi and others, and print h with and without the blend.

The time fraction is flowmap's own estimate, unpublished and uncalibrated.
"""

import numpy as np

import flowmap as fm

r22 = fm.saturation("R22", T=313.15)
G, x = np.arange(250, 651, 100)[:, None], np.linspace(0.05, 0.65, 7)

plain = fm.condensation(r22, D=8.38e-3, G=G, x=x, dT=4)
blended = fm.condensation(r22, D=8.38e-3, G=G, x=x, dT=4, time_fraction="estimate")

table = plain.to_frame()[["G", "x", "regime", "h"]]
table = table.assign(tf_estimate=blended.time_fraction.ravel(), h_blended=blended.h.ravel())
print("R22 at 40 °C in 8.38 mm, dT = 4 K. G is in kg/m²s and h in W/m²K.")
print("The time fraction is flowmap's own estimate, unpublished and uncalibrated.")
print(
    table.round({"x": 2, "h": 0, "tf_estimate": 2, "h_blended": 0}).to_string(
        index=False, na_rep=""
    )
)
