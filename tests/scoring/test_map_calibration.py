"""Maps that are fitted to synthetic observations, and then stand where a map does."""

import pickle

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from flowmap.maps.flow_map import traced_of
from support.observations import observed

R22 = fm.saturation("R22", T=313.15)
MOVED = {"wavy_factor": 0.75, "x_IA_factor": 0.8}
FIT = dict(mode="condensation", measured="regime", group="series")


def steps(x, at=0.5):
    return np.where(x > at, "annular", "intermittent")


@pytest.fixture(scope="module")
def fit():
    return fm.calibrate(observed(400, 0.15, **MOVED), **FIT, model="el_hajal", parameters=[*MOVED])


def test_both_factors_and_the_blur_come_back(fit):
    assert fit.parameters == approx(MOVED, rel=0.08) and fit.blur == approx(0.15, rel=0.4)
    assert fit.determined and fit.n == 400 and "cross-validated" in repr(fit)
    assert fit.hit_rate > fit.hit_rate_before + 0.05 and fit.brier < fit.brier_before


def test_a_fit_stands_for_a_map_with_its_blur_and_its_range(fit):
    points = dict(D=8.38e-3, G=np.array([[150], [400]]), x=np.linspace(0.1, 0.9, 17))
    moved = fm.classify(R22, **points, **fit.parameters)
    assert np.any(moved.regime != fm.classify(R22, **points).regime)
    for model in (fit, pickle.loads(pickle.dumps(fit))):
        assert np.array_equal(fm.classify(R22, **points, model=model).regime, moved.regime)
    beside_h = fm.condensation(R22, **points, dT=4, map_model=fit)
    assert np.array_equal(beside_h.regime, moved.regime)

    found = fm.regime_probabilities(R22, **points, model=fit)
    given = fm.regime_probabilities(R22, **points, **fit.parameters, blur=fit.blur)
    assert found.blur_known and found.of["annular"] == approx(given.of["annular"])
    with pytest.warns(fm.RangeWarning, match="G"):
        assert not fm.classify(R22, D=8.38e-3, G=900, x=0.5, model=fit).in_range


def test_a_fitted_map_is_drawn_and_h_follows_it(fit):
    traced = traced_of(fm.flow_map(R22, D=8.38e-3, model=fit))
    assert traced.arguments_for_h({"dT": 4}) == {"dT": 4, **fit.parameters}
    assert "calibrated" in traced.title_without((), "smooth")


def test_the_unmoved_maps_own_labels_give_no_gain_and_an_unseen_line_is_named():
    with pytest.warns(UserWarning, match="do not determine mist_factor = 1:"):
        fit = fm.calibrate(observed(120, 0), **FIT, parameters=["x_IA_factor", "mist_factor"])
    assert fit.hit_rate <= fit.hit_rate_before == 1 and not fit.determined
    assert fit.parameters["x_IA_factor"] == approx(1, rel=0.05)


def test_the_blur_alone():
    fit = fm.calibrate(observed(400, 0.4), **FIT)
    assert fit.parameters == {} and fit.blur == approx(0.4, rel=0.3)
    assert fit.hit_rate == fit.hit_rate_before


def test_a_users_function():
    fit = fm.calibrate(observed(100, 0.1, model=steps, at=0.3), **FIT, model=steps, parameters="at")
    assert fit.parameters["at"] == approx(0.3, abs=0.03)
    assert fm.classify(R22, D=8.38e-3, G=300, x=0.4, model=fit).regime == "annular"


def test_a_series_that_is_left_out_teaches_the_fit_nothing():
    """Two observers put the line at 0.3 and at 0.7. Each one's fit fails the other in between."""
    table = observed(80, 0).assign(series=lambda t: t.series % 2)
    table["regime"] = steps(table.x, np.where(table.series, 0.7, 0.3))
    with pytest.warns(UserWarning):
        fit = fm.calibrate(table, **FIT, model=steps, parameters="at")
    assert fit.hit_rate == approx(1 - table.x.between(0.3, 0.7).mean(), abs=0.08)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameters": ["wavy"]}, "has no option wavy.*wavy_factor"),
        ({"model": "thome"}, "thome"),
        ({"group": "fluid"}, "none can be left out"),
        ({"measured": None}, "regime"),
        ({"time_fraction": 0.5}, "cannot use time_fraction"),
    ],
)
def test_what_cannot_be_fitted_is_refused(changes, message):
    with pytest.raises(fm.InputError, match=message):
        fm.calibrate(observed(20, 0), **FIT | changes)


def test_too_few_rows():
    with pytest.raises(fm.InputError, match="at least 10"):
        fm.calibrate(observed(9, 0), **FIT)
