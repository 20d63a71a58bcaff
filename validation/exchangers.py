"""The single-phase tables against the duties that NIST found from measured states."""

from pathlib import Path

import pandas as pd

import flowmap as fm
from flowmap.properties.sides import enthalpy_at_temperature
from flowmap.properties.state import data_of


def duty_deviations(folder: Path) -> pd.Series:
    """Each run's duty by our enthalpies over NIST's, less 1, by fluid."""
    runs = pd.read_csv(folder / "condenser_duties.csv", index_col="fluid")

    def enthalpies(p: str, T: str) -> pd.Series:
        states = (data_of(fm.saturation(f, p=value)) for f, value in runs[p].items())
        return pd.Series(map(enthalpy_at_temperature, states, runs[T]), runs.index)

    return runs.m_dot * (enthalpies("p_in", "T_in") - enthalpies("p_out", "T_out")) / runs.duty - 1
