"""Ranking models, and fitting the time fraction."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import flowmap as fm
from support import DATA, needs_data


@needs_data
@pytest.mark.parametrize(
    ("name", "mode", "figure", "expected"),
    [
        (
            "r134a_boiling",
            "boiling",
            "mad",
            {
                "kattan": 11.0,
                "liu_winterton": 13.9,
                "jung": 15.3,
                "wattelet": 11.7,
                "wojtan": 12.5,
                "kandlikar": 15.6,
                "gungor_winterton": 21.9,
                "shah_1982": 24.9,
            },
        ),
        (
            "minichannel_pressure_gradient",
            "condensation",
            "mad",
            {
                "muller_steinhagen_heck": 13.7,
                "lockhart_martinelli": 43.3,
                "friedel": 68.2,
                "xu_fang": 15.0,
                "kim_mudawar": 19.3,
                "gronnerud": 78.1,
                "moreno_quiben": 124.2,
            },
        ),
        (
            "ammonia_boiling",
            "boiling",
            "mad",
            {"wojtan": 37.2, "gungor_winterton": 63.3, "shah_1982": 71.2, "wattelet": 182.5},
        ),
        (
            "air_water_pressure_gradient",
            "adiabatic",
            "mad",
            {
                "kim_mudawar": 12.3,
                "muller_steinhagen_heck": 16.4,
                "xu_fang": 18.3,
                "gronnerud": 28.2,
            },
        ),
        (
            "air_water_regimes",
            "adiabatic",
            "hit_rate",
            {"taitel_dukler": 86.5, "barnea": 88.3, "mandhane": 83.2},
        ),
        ("air_water_regimes_inclined", "adiabatic", "hit_rate", {"barnea": 82.0}),
    ],
)
def test_other_peoples_measurements(name, mode, figure, expected, uncompiled):
    scores = {s["model"]: 100 * s[figure] for s in fm.assess(DATA / f"{name}.csv", mode=mode)}
    assert list(scores.values()) == sorted(scores.values(), reverse=figure == "hit_rate")
    assert {model: scores[model] for model in expected} == approx(expected, abs=1)


@needs_data
def test_the_later_annular_level():
    best = fm.assess(DATA / "air_water_regimes.csv", mode="adiabatic", annular_level=0.35)[0]
    assert best["hit_rate"] == approx(0.906, abs=0.01)


def synthetic(n=200, seed=0, noise=0.05, a=1.8, b=0.7):
    random = np.random.default_rng(seed)
    table = {
        "D": 8.38e-3,
        "G": random.uniform(250, 650, n),
        "x": random.uniform(0.05, 0.65, n),
        "dT": 4.0,
    }
    c = fm.condensation(
        fm.saturation("R22", T=313.15), **table, time_fraction=fm.TimeFractionEstimate(a, b)
    )
    measured = {
        "h": c.h * random.normal(1, noise, n),
        "tf": np.clip(c.time_fraction + random.normal(0, noise / 2, n), 0, 1),
    }
    return pd.DataFrame({"fluid": "R22", "T": 313.15, **table, **measured})


def test_the_statistics_by_their_definitions(close_figures):
    table = synthetic(4).assign(G=[100, 400, 400, 400], x=[0.5, 0.2, 0.7, 0.8], q=1.0)
    thome = fm.condensation(fm.saturation("R22", T=313.15), D=8.38e-3, G=table.G, x=table.x, dT=4).h
    found = fm.assess(table.assign(h=thome / [1.1, 0.75, 1.4, 0.95]), mode="condensation")
    score = next(s for s in found if s["model"] == "thome")
    assert [score[k] for k in ("n", "mad", "bias", "within_20", "within_30")] == approx(
        [4, 0.2, 0.05, 0.5, 0.75]
    )
    assert score["by_regime"]["annular"]["bias"] == approx(0.175)
    assert list(found.to_frame().mad) == sorted(s["mad"] for s in found)
    assert "condensation uses dT" in repr(found) and len(found.plot().axes) == len(found) == 13


def test_regimes_in_their_usual_spellings(close_figures):
    table = synthetic(6).assign(G=[20, 100, 400, 400, 1400, 400], x=[0.5, 0.5, 0.2, 0.8, 0.9, 0.8])
    table["regime"] = ["Stratified-Wavy", "SS", "slug flow", "I", "ANNULAR", "foam"]
    found = fm.assess(table, mode="condensation", measured="regime")
    score = next(s for s in found if s["model"] == "el_hajal")
    assert (score["n"], score["hit_rate"], score["confusion"]["intermittent"]["annular"]) == (
        5,
        0.8,
        1,
    )
    assert any("foam" in note for note in found.notes) and found.plot().axes


def test_models_that_cannot_run_are_listed_with_the_reason(uncompiled):
    table = synthetic(10).assign(fluid="R32", T=283.15)
    found = fm.assess(table, mode="boiling")
    assert "fluid_factor" in found.skipped["kandlikar"] and "psi" in found.skipped["witczak"]
    assert "kandlikar" not in fm.assess(table, mode="boiling", fluid_factor=3.3).skipped
    with pytest.raises(fm.InputError, match="time_fraction"):
        fm.assess(table, mode="boiling", time_fraction=0.5)


@pytest.mark.parametrize("measured", ["h", "tf"])
@pytest.mark.parametrize("seed", range(5))
def test_the_fit_recovers_a_and_b(measured, seed):
    fit = fm.fit_time_fraction(synthetic(400, seed), measured=measured)
    assert abs(fit.a - 1.8) < 3 * fit.a_error and abs(fit.b - 0.7) < 3 * fit.b_error
    assert fit.determined and fit.mad_after < fit.mad_before


def test_a_fit_from_arrays_can_be_passed_as_the_time_fraction():
    table, sat = synthetic(noise=0), fm.saturation("R22", T=313.15)
    points = {name: table[name] for name in ("D", "G", "x", "dT")}
    fit = fm.fit_time_fraction(sat, **points, h=table.h)
    assert fm.condensation(sat, **points, time_fraction=fit).h == approx(table.h.to_numpy())


def test_data_that_cannot_determine_the_two():
    one_point = synthetic(30).assign(G=300, x=0.3, h=np.linspace(2000, 2200, 30)).drop(columns="tf")
    with pytest.warns(fm.RangeWarning, match="cannot determine"):
        assert not fm.fit_time_fraction(one_point).determined
    with pytest.raises(fm.InputError, match="0 of 30 points are in intermittent flow"):
        fm.fit_time_fraction(one_point.assign(x=0.8))
