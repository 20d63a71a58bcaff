"""The four factors on El Hajal's boundaries, on the map and in all that follows it."""

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from flowmap.maps.flow_map import traced_of
from support import R22, check_table

MOVES = dict(strat_factor=1.3, wavy_factor=0.75, mist_factor=0.85, x_IA_factor=0.8)
GRID = dict(D=8.38e-3, G=np.geomspace(20, 1500, 60)[:, None], x=np.linspace(0.02, 0.98, 49))


def test_the_check_table():
    rows, sat = check_table("more_maps")
    point = {name: rows[name].to_numpy() for name in ("D", "G", "x")}
    assert list(fm.classify(sat, **point, **MOVES).regime) == list(rows.el_hajal_moved)
    assert list(fm.condensation(sat, **point, dT=4, **MOVES).regime) == list(rows.el_hajal_moved)


def test_factors_of_1_change_nothing():
    ones = dict.fromkeys(MOVES, 1)
    plain, moved = (fm.condensation(R22, **GRID, dT=4, **given) for given in ({}, ones))
    assert np.array_equal(plain.regime_code, moved.regime_code)
    assert moved.h == approx(plain.h, rel=1e-6)


@pytest.mark.parametrize("model", ["el_hajal", "liebenberg"])
def test_each_factor_multiplies_its_own_line(model):
    point = dict(D=8.38e-3, G=200, x=0.15, model=model)
    plain, moved = fm.classify(R22, **point), fm.classify(R22, **point, **MOVES)
    for line, factor in zip(("G_strat", "G_wavy", "G_mist", "x_IA"), MOVES.values(), strict=True):
        assert getattr(moved, line) == approx(factor * getattr(plain, line))
    assert fm.classify(R22, **point, **MOVES | {"x_IA_factor": 9}).x_IA == 0.99


def test_h_and_the_blend_follow_the_moved_map():
    point = dict(D=8.38e-3, G=180, x=0.3, dT=4)
    assert fm.condensation(R22, **point).regime == "stratified_wavy"
    moved = fm.condensation(R22, **point, **MOVES)
    assert moved.regime == "intermittent" and moved.h == approx(moved.h_shear)
    blended = fm.condensation(R22, **point, **MOVES, time_fraction=0.25)
    assert blended.h == approx(0.25 * moved.h_shear + 0.75 * moved.h_grav)


def test_a_tube_turns_annular_at_the_moved_line():
    tube = dict(mode="condensation", T=313.15, D=8e-3, G=400, x_in=0.9, x_out=0.1)
    wall = fm.WallTemperature(305)
    profile = fm.size_tube("R22", **tube, wall=wall, pressure_drop=False, **MOVES).profile
    x_IA = fm.classify(fm.saturation("R22", T=313.15), D=8e-3, G=400, x=0.5).x_IA
    assert profile["x"][profile["regime"] == "intermittent"].max() == approx(0.8 * x_IA, abs=2e-3)


def test_contours_of_h_follow_the_map_under_them():
    traced = traced_of(fm.flow_map(R22, D=8e-3, **MOVES))
    assert traced.arguments_for_h({"dT": 4}) == {"dT": 4, **MOVES}
    assert traced.arguments_for_h({"model": "shah_1979"}) == {"model": "shah_1979"}


def test_the_factors_do_not_push_the_title_off_the_picture(close_figures):
    ax = fm.flow_map(R22, D=8e-3, **{name: 1.01 * v for name, v in MOVES.items()}).plot()
    ax.figure.canvas.draw()
    title = ax.title.get_window_extent()
    assert "wavy_factor = 0.7575" in ax.get_title() and 0 < title.x0 < title.x1 < ax.figure.bbox.x1


def test_a_factor_must_be_positive():
    with pytest.raises(fm.InputError, match="wavy_factor = 0: must be above 0"):
        fm.classify(R22, D=8e-3, G=200, x=0.5, **MOVES | {"wavy_factor": 0})
