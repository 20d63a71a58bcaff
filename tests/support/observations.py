"""Synthetic observations of flow patterns, from a map whose lines are known."""

import numpy as np
import pandas as pd

import flowmap as fm


def observed(n, blur, seed=0, **of_map):
    """R22 condensing in the paper's tube, in four series."""
    random, sat = np.random.default_rng(seed), fm.saturation("R22", T=313.15)
    G, x = np.exp(random.uniform(np.log(50), np.log(700), n)), random.uniform(0.05, 0.95, n)
    liquid, vapour = G * [1 - x, x] * np.exp(blur * random.normal(size=(2, n)))
    seen = fm.classify(sat, D=8.38e-3, G=liquid + vapour, x=vapour / (liquid + vapour), **of_map)
    table = dict(fluid="R22", T=313.15, D=8.38e-3, G=G, x=x, regime=seen.regime.astype(str))
    return pd.DataFrame(table).assign(series=np.arange(n) % 4)
