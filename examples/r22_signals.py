"""Repeat the study of Christians-Lupi and others on their R22 test matrix, with synthetic data.

The traces and the "measured" h are both made from a time fraction that is invented here. So this
shows the way from signals to a parity plot, and is no evidence for the blend.
"""

import numpy as np
import pandas as pd
from matplotlib import pyplot
from matplotlib.figure import Figure

import flowmap as fm

RATE, SECONDS = 2000, 30
CYCLE = 0.6  # s, the mean time from one slug to the next
D, DT = 8.38e-3, 4.0


def synthetic_light(tf: float, random: np.random.Generator, name: str = "") -> fm.Trace:
    """A drifting brightness, whose noise is four times as strong while the wall is sheared."""
    time = np.arange(RATE * SECONDS) / RATE
    stays = random.gamma(4, CYCLE / 4, (100, 2)) * [1 - tf, tf]  # under gravity, and in shear
    sheared = np.searchsorted(stays.cumsum(), time, side="right") % 2 == 1
    drift = 3 + 0.5 * np.sin(2 * np.pi * 0.7 * time) + 0.02 * time
    return fm.Trace(drift + random.normal(0, np.where(sheared, 0.4, 0.1)), RATE, name, "V")


def synthetic_runs(random: np.random.Generator) -> pd.DataFrame:
    """The test matrix, with a time fraction that rises with x and G, and its h with 3% of noise."""
    G, x = (a.ravel() for a in np.meshgrid(np.arange(250, 651, 100), np.linspace(0.05, 0.65, 7)))
    true_tf = 1 - np.exp(-((x * G / 110) ** 1.5))
    r22 = fm.saturation("R22", T=313.15)
    h = fm.condensation(r22, D=D, G=G, x=x, dT=DT, time_fraction=true_tf, blend="everywhere").h
    runs = pd.DataFrame({"fluid": "R22", "T": 313.15, "D": D, "G": G, "x": x, "dT": DT})
    return runs.assign(h=h * random.normal(1, 0.03, len(runs)), true_tf=true_tf)


def measured_runs() -> pd.DataFrame:
    random = np.random.default_rng(0)
    runs = synthetic_runs(random)
    stratified, annular = synthetic_light(0, random), synthetic_light(1, random)
    runs["tf"] = [
        fm.measure_time_fraction(
            synthetic_light(tf, random),
            band=(20, 400),
            window=0.05,
            gravity=stratified,
            shear=annular,
        ).tf
        for tf in runs["true_tf"]
    ]
    return runs


def draw_on_the_map(runs: pd.DataFrame, figure: Figure) -> None:
    """As in the paper's Fig. 3."""
    measured = fm.TimeFractionMap(G=runs["G"], x=runs["x"], tf=runs["tf"])
    chart = fm.flow_map(fm.saturation("R22", T=313.15), D=D, G_max=800)
    chart.plot(figure.add_subplot(), points=runs, contours=measured, blend="everywhere")
    figure.supxlabel("The time fractions are from synthetic traces.", fontsize=8.5)


def write_a_few_traces() -> None:
    """For trying the command: two references, and a table of two runs."""
    random = np.random.default_rng(1)
    for name, tf in {"stratified": 0, "annular": 1, "run1": 0.35, "run2": 0.7}.items():
        trace = synthetic_light(tf, random)
        table = {"time [s]": np.arange(len(trace)) / RATE, "light [V]": trace.values.round(4)}
        pd.DataFrame(table).to_csv(f"{name}.csv", index=False)
    runs = {"file": ["run1.csv", "run2.csv"], "G": [350, 450], "x": [0.2, 0.3], "h": [2250, 2800]}
    pd.DataFrame(runs).to_csv("signal_runs.csv", index=False)


if __name__ == "__main__":
    runs = measured_runs()
    print(f"The worst tf is {(runs['tf'] - runs['true_tf']).abs().max():.3f} off the invented one.")

    figure = pyplot.figure(figsize=(7, 5.5), layout="constrained")
    draw_on_the_map(runs, figure)
    figure.savefig("r22_time_fractions.png")

    ranking = fm.assess(runs, mode="condensation", blend="everywhere")
    print(ranking.to_frame().set_index("model").loc[["thome", "thome + tf"], ["n", "mad", "bias"]])
    ranking.plot().savefig("r22_parity.png")
    write_a_few_traces()
    print("Wrote two pictures, four traces and signal_runs.csv. All of it is synthetic.")
