"""Write seen.csv: synthetic flow patterns, as seen by an observer whose lines are not El Hajal's.

That observer puts G_wavy at 0.75 of the map's and x_IA at 0.8, with a blur of 0.15.
"""

import numpy as np
import pandas as pd

import flowmap as fm


def observations(count: int = 120) -> pd.DataFrame:
    random, r22 = np.random.default_rng(0), fm.saturation("R22", T=313.15)
    G = np.exp(random.uniform(np.log(50), np.log(700), count)).round()
    x = random.uniform(0.05, 0.95, count).round(2)

    G_liquid = G * (1 - x) * random.lognormal(0, 0.15, count)
    G_vapour = G * x * random.lognormal(0, 0.15, count)
    G_seen = G_liquid + G_vapour
    seen = fm.classify(
        r22, D=8.38e-3, G=G_seen, x=G_vapour / G_seen, wavy_factor=0.75, x_IA_factor=0.8
    )
    table = pd.DataFrame({"fluid": "R22", "T [K]": 313.15, "D [mm]": 8.38, "G": G, "x": x})
    return table.assign(regime=seen.regime, series=np.arange(count) % 3)


if __name__ == "__main__":
    observations().to_csv("seen.csv", index=False)
    print("Wrote seen.csv, which is synthetic.")
