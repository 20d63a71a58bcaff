"""The time fractions of Li and others' air–water runs, for which no true ones are known."""

from pathlib import Path

import pandas as pd

import flowmap as fm


def time_fractions(folder: Path) -> pd.DataFrame:
    """Each run's regime and tf. The rate is not known, so time is counted in samples."""
    runs = pd.read_csv(folder / "air_water_signals.csv").groupby(["regime", "run"])["ch2"]
    traces = [(regime, fm.Trace(values, rate=1)) for (regime, _), values in runs]
    stratified = [trace for regime, trace in traces if regime == "stratified"]
    annular = [trace for regime, trace in traces if regime == "annular"]
    rows = []
    for regime, trace in traces:
        found = fm.measure_time_fraction(
            trace, band=(0.05, 0.45), window=15, gravity=stratified, shear=annular
        )
        rows.append({"regime": regime, "tf": found.tf})
    return pd.DataFrame(rows)
