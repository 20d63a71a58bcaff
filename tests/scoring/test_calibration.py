"""Fitting a model to measurements."""

import pickle

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from flowmap.scoring import fitting
from support import DATA, needs_data
from support.own_models import POINT, film, mine, runs


def test_calibrate_recovers_the_parameters():
    table = runs(C=0.04)
    fit = fm.calibrate(
        table, mode="condensation", model=mine, parameters=["C", "n"], group="series"
    )
    assert all(
        abs(fit.parameters[k] - v) < 3 * fit.errors[k] for k, v in {"C": 0.04, "n": 0.8}.items()
    )
    assert fit.determined and 0.03 < fit.mad < 0.05 < fit.mad_before
    sat = fm.saturation("R22", T=303.15)
    again = fm.condensation(
        sat, **POINT | {"G": [300, 900]}, dT=4, model=pickle.loads(pickle.dumps(fit))
    )
    assert again.h[0] == approx(mine(sat, **POINT, **fit.parameters))
    assert list(again.in_range) == [True, False]
    assert (
        fm.assess(table, mode="condensation", also=[mine, fit])[0]["model"] == "mine (calibrated)"
    )


def test_parameters_that_cannot_be_told_apart():
    def product(G, a=3.0, b=2.0):
        return a * b * G

    with pytest.warns(fm.RangeWarning, match="cannot be told apart"):
        fit = fm.calibrate(runs(), mode="condensation", model=product, parameters=["a", "b"])
    assert not fit.determined


@pytest.mark.parametrize("drive", ["dT", "q"])
@pytest.mark.parametrize(
    ("mode", "model"), [("condensation", "thome"), ("boiling", "wojtan"), ("condensation", film)]
)
def test_a_factor_is_on_the_result_and_works_from_either_drive(mode, model, drive, uncompiled):
    table = runs(model, 0, 30, drive, mode)
    fit = fm.calibrate(table.assign(h=1.3 * table.h), mode=mode, model=model)
    assert fit.parameters == approx({"factor": 1.3}) and fit.mad < 1e-6
    sat, point = fm.saturation("R22", T=303.15), table[["D", "G", "x"]]
    found = getattr(fm, mode)(sat, **point, **table[[drive]], model=fit)
    other = {"q": found.q} if drive == "dT" else {"dT": found.dT}
    assert found.h == approx(1.3 * table.h.to_numpy())
    assert getattr(fm, mode)(sat, **point, **other, model=fit).h == approx(found.h)


def test_a_factor_on_friction_and_a_built_in_option():
    table, sat = (
        runs("kandlikar", 0, 30, "q", "boiling", fluid_factor=3),
        fm.saturation("R22", T=303.15),
    )
    fit = fm.calibrate(table, mode="boiling", model="kandlikar", parameters="fluid_factor")
    point = table[["D", "G", "x"]]
    assert fm.boiling(sat, **point, q=table.q, model=fit).h == approx(table.h.to_numpy())
    dpdz = 0.8 * fm.pressure_gradient(sat, **point, model="friedel").dpdz
    fit = fm.calibrate(table.assign(dpdz=dpdz), mode="boiling", model="friedel")
    assert fm.pressure_gradient(sat, **point, model=fit).dpdz == approx(dpdz)


@needs_data
def test_leaving_out_whole_series_is_the_harder_test():
    file = DATA / "ammonia_boiling.csv"
    found, named = (fm.calibrate(file, mode="boiling", group=g) for g in (None, ["G", "q"]))
    assert found.parameters == named.parameters and found.mad == approx(named.mad)
    assert (found.mad_before, found.mad) == approx((0.37, 0.46), abs=0.01)


R22 = fm.saturation("R22", T=303.15)


def test_a_fold_learns_nothing_from_the_rows_that_it_leaves_out():
    def scaled(G, x, D, C=20.0, m=0.0):
        return C * G * x**0.5 * (D / 8e-3) ** m

    table = runs(scaled, noise=0, size=40).assign(D=np.resize([8e-3, 4e-3], 40))
    table["h"] = scaled(table.G, table.x, table.D, C=25, m=-0.5)
    fit = fm.calibrate(table, mode="condensation", model=scaled, parameters=["C", "m"], group="D")
    assert fit.parameters == approx({"C": 25, "m": -0.5})
    # At 8 mm alone m has no effect and stays 0, so each 4 mm point is missed by 1 − 2^−0.5.
    assert fit.mad > (1 - 2**-0.5) / 2


def test_the_time_fractions_folds_start_afresh_too(monkeypatch):
    starts, search = [], fitting.least_squares

    def watched(residuals, start, *arguments, **keywords):
        starts.append(tuple(start))
        return search(residuals, start, *arguments, **keywords)

    monkeypatch.setattr(fitting, "least_squares", watched)
    point = {"D": 8e-3, "G": np.linspace(350, 600, 12), "x": 0.2}
    tf = fm.condensation(R22, **point, dT=4, time_fraction=fm.TimeFractionEstimate(2, 0.5))
    assert fm.fit_time_fraction(R22, **point, tf=tf.time_fraction).a == approx(2)
    assert len(starts) == 22 and len(set(starts)) == 2


def of_both(q, dT):
    return 30 * q**0.5 * dT**-0.1


@pytest.mark.parametrize("drive", ["dT", "q"])
@pytest.mark.parametrize(
    ("mode", "settings"),
    [
        ("condensation", {"model": of_both}),
        ("boiling", {"model": of_both}),
        ("condensation", {"glide_correction": False}),
        ("boiling", {"glide_correction": False}),
        ("condensation", {"model": "cavallini_2006", "C_T": 2.0}),
        ("condensation", {}),
    ],
)
def test_a_fit_replays_its_own_data(mode, settings, drive, uncompiled):
    sat, predict = fm.saturation("R454C", T=293.15), getattr(fm, mode)
    point = dict(runs(size=12, drive=drive)[["D", "G", "x", drive]].items())
    h = 1.3 * predict(sat, **point, **settings).h
    fit = fm.calibrate(point | {"fluid": "R454C", "T": 293.15, "h": h}, mode=mode, **settings)
    assert predict(sat, **point, model=fit).h == approx(h, rel=1e-7)


def test_a_fit_without_the_time_fraction_that_it_was_made_with_is_flagged():
    table = runs("thome", noise=0, size=20, time_fraction=0.4)
    fit = fm.calibrate(table, mode="condensation", time_fraction=0.4)
    point = {"model": fit, **table[["D", "G", "x", "dT"]]}
    assert fm.condensation(R22, **point, time_fraction=0.4).in_range.all()
    with pytest.warns(fm.RangeWarning, match="time_fraction that it was fitted with is not given"):
        assert not fm.condensation(R22, **point).in_range.any()


def test_a_column_of_inclinations_counts_as_a_setting_does():
    table = runs(size=12)
    assert fm.calibrate(table.assign(inclination_deg=60), mode="condensation").model == "shah_2016"
    assert fm.calibrate(table, mode="condensation", inclination_deg=60).model == "shah_2016"


@pytest.mark.parametrize("code", [99999999, 9.9e37])
@pytest.mark.parametrize("measured", ["h", "dpdz"])
def test_a_loggers_code_is_no_measurement(measured, code):
    table = runs(size=12).rename(columns={"h": measured})
    spoilt = table.assign(**{measured: table[measured].where(table.index != 3, code)})
    with pytest.warns(fm.RangeWarning, match="row 3: .*logger's code"):
        fit = fm.calibrate(spoilt, mode="condensation")
    assert fit.parameters == approx(fm.calibrate(table.drop(3), mode="condensation").parameters)
    assert fm.assess(spoilt, mode="condensation")[0]["n"] == 11


def test_a_parameter_whose_first_step_would_leave_the_domain():
    def bent(G, x, C=20.0, b=0.0):
        return C * G * x**0.5 * (1 + b * G**2)

    table = runs(bent, noise=0, size=30, C=25, b=-1.5e-6)
    fit = fm.calibrate(table, mode="condensation", model=bent, parameters=["C", "b"])
    assert fit.parameters == approx({"C": 25, "b": -1.5e-6}, rel=1e-6)
    assert fit.determined and fit.mad < 1e-6


def test_a_fold_that_has_no_value_at_a_point_is_no_determined_fit():
    def shifted(x, C=4e3, x0=0.0):
        return C * np.sqrt(x - x0)

    table = runs(size=10).assign(x=np.linspace(0.3, 0.8, 10))
    table["h"] = shifted(table.x, x0=0.25)
    table.loc[0, ["x", "h"]] = 0.2, 500.0  # below the x0 that all other rows give
    with pytest.warns(fm.RangeWarning, match="has no value at 1 of the points"):
        fit = fm.calibrate(table, mode="condensation", model=shifted, parameters=["C", "x0"])
    assert not fit.determined and 0.1 <= fit.mad < 1


def test_a_search_that_ends_at_the_edge_of_the_domain():
    def capped(G, C=10.0):
        return G * np.where(C > 12, np.nan, C)

    with pytest.warns(fm.RangeWarning, match="stopped at the edge"):
        fit = fm.calibrate(
            runs(lambda G: 20 * G), mode="condensation", model=capped, parameters="C"
        )
    assert not fit.determined and fit.parameters["C"] == approx(12, rel=1e-3)
