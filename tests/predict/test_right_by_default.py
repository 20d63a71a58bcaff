"""What someone gets who names no model. The expected values are model-computed elsewhere."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

import flowmap as fm
from support import AIR_WATER, DATA, FINS, R134A, check_table, needs_data, state
from validation import published

pytestmark = pytest.mark.usefixtures("uncompiled")
COLD = fm.saturation("R134a", T=278.15)


def flow(G, D):
    return G * np.pi * D**2 / 4


def riser(fluid, D, q, **more):
    return fm.Exchanger(fluid, mode="boiling", D=D, wall=fm.HeatFlux(q), inclination_deg=90, **more)


def test_an_inclination_of_zero_is_a_level_tube():
    point = dict(D=8e-3, G=50, x=0.5, dT=4)
    found = fm.condensation(R134A, **point, inclination_deg=0)
    assert found.h == fm.condensation(R134A, **point).h == approx(2073, rel=2e-3)


def test_a_riser_does_not_stratify():
    found = fm.boiling(COLD, D=0.01, G=30, x=0.5, q=5e3, inclination_deg=90)
    assert found.h == approx(1140, rel=0.01) and found.regime == "intermittent"


def test_a_small_channel_does_not_stratify():
    found = fm.boiling(COLD, D=0.5e-3, G=100, x=0.5, q=5e4)
    assert found.h == approx(6600, rel=0.01) and found.regime == "intermittent"


def test_a_steam_tube_below_its_critical_flux_stays_wet():
    rated = riser("water", 0.01, 1e6).rate(L=2, m_dot=flow(2000, 0.01), p_in=70e5, x_in=0)
    assert rated.z_dryout is None and rated.in_range


@pytest.mark.parametrize("model", [None, "liu_winterton"])
def test_a_short_riser_past_its_critical_flux_dries_and_warns(model):
    critical = fm.critical_heat_flux(fm.saturation("R134a", T=323.15), D=0.01, G=200, L=0.1).q
    with pytest.warns(fm.RangeWarning, match="critical heat flux|knows no dryout"):
        rated = riser("R134a", 0.01, 1.48 * critical, model=model).rate(
            L=0.1, m_dot=flow(200, 0.01), T_sat_in=323.15, x_in=0
        )
    assert rated.z_dryout is not None


@pytest.mark.parametrize(
    ("fluid", "T", "G", "L"),
    [("water", 559, 1000, 2), ("R134a", 303, 500, 1), ("R290", 283, 300, 0.5)],
)
def test_a_vertical_exchanger_dries_at_the_critical_flux(fluid, T, G, L):
    critical = fm.critical_heat_flux(fm.saturation(fluid, T=T), D=0.01, G=G, L=L).q
    below, above = (
        riser(fluid, 0.01, share * critical).rate(L=L, m_dot=flow(G, 0.01), T_sat_out=T, x_in=0)
        for share in (0.85, 1.15)
    )
    assert below.z_dryout is None and above.z_dryout < L


def test_the_weight_of_a_slow_riser():
    line = fm.Line("R134a", [fm.Pipe(L=3, D=0.02, inclination_deg=90)])
    at_inlet = 3 * fm.gravity_gradient(COLD, D=0.02, G=20, x=0.1, inclination_deg=90)
    assert at_inlet == approx(20.6e3, rel=0.01)
    rated = line.rate(m_dot=flow(20, 0.02), T_sat_in=278.15, x_in=0.1)
    assert 0.95 * at_inlet < rated.pressure_drop < at_inlet  # it flashes a little as it rises


def test_the_liquid_in_a_cold_plate_boils():
    plate = fm.Exchanger("R134a", mode="boiling", D=1e-3, wall=fm.HeatFlux(2e5))
    rated = plate.rate(L=0.02, m_dot=4e-4, T_sat_in=303.15, T_in=293.15)
    assert rated.profile["dT"].max() == approx(23, abs=1)


def test_co2_vapour_has_about_a_single_phase_coefficient():
    sat = fm.saturation("CO2", T=283.15)
    assert fm.boiling(sat, D=0.01, G=1000, x=1, q=1e4).h == approx(4400, rel=0.01)


def test_mostly_vapour_is_not_bubbly():
    found = fm.classify(fm.saturation("R290", T=318.15), D=4.6e-3, G=600, x=0.5)
    assert found.void_fraction > 0.74 and found.regime == "intermittent"


def test_friction_ends_at_the_vapours_own():
    assert fm.pressure_gradient(R134A, D=0.04, G=600, x=1).dpdz == approx(937, rel=2e-3)


@needs_data
def test_the_critical_flux_of_water_is_unbiased_at_a_low_pressure():
    found = published.critical_flux_deviations(DATA)
    assert abs(found[found.p <= 5e5].deviation.mean()) < 0.04
    assert found.deviation.abs().mean() == approx(0.081, abs=0.003)
    assert found.above_q_low.mean() == approx(0.96, abs=0.005)


@needs_data
@pytest.mark.parametrize(
    ("name", "mode", "dT", "mad"),
    [
        ("condensation", "condensation", 3, 0.098),
        ("boiling_with_dryout", "boiling", None, 0.242),
        ("co2_pressure_gradient", "adiabatic", None, 0.332),
        ("nitrogen_pressure_gradient", "adiabatic", None, 0.125),
    ],
)
def test_the_defaults_on_measurements(name, mode, dT, mad):
    scores = {s["model"]: s for s in fm.assess(DATA / f"{name}.csv", mode=mode, dT=dT)}
    assert scores["default"]["mad"] == approx(mad, abs=0.01)


@needs_data
def test_hold_ups_and_subcooled_walls():
    assert np.abs(published.holdup_deviations(DATA)).mean() == approx(0.145, abs=0.01)
    errors = published.subcooled_wall_errors(DATA)
    assert (np.abs(errors).mean(), errors.mean()) == approx((4.2, 2.0), abs=0.1)


def test_the_check_table_of_upward_flow():
    rows, sat = check_table("upward")
    point = dict(D=rows.D, G=rows.G, x=rows.x)
    found = fm.boiling(sat, **point, q=rows.q, model="liu_winterton_katto")
    assert_allclose(found.h, rows.liu_winterton_katto, rtol=1e-6)
    assert_array_equal(found.regime == "mist", rows.dry_share == 1)
    assert_array_equal(found.regime == "dryout", rows.dry_share.between(0, 1, "neither"))
    assert not found.in_range[rows.dry_share > 0].any()
    assert (np.clip(rows.x, 0.01, 0.99) >= found.x_di)[rows.dry_share > 0].all()
    for angle in (20, 90):
        void = fm.void_fraction(sat, **point, inclination_deg=angle)
        assert_allclose(void, rows[f"void_rouhani_axelsson_at_{angle}"], rtol=1e-6)


@given(st.floats(30, 2000), st.floats(0, 1), st.floats(0.2, 60))
def test_a_riser_given_dT_is_wet_wherever_a_wet_wall_would_be(G, x, dT):
    point = dict(D=0.01, G=G, x=x, inclination_deg=90)
    found = fm.boiling(R134A, **point, dT=dT)
    wet = fm.boiling(R134A, **point, dT=dT, model="liu_winterton", invalid="nan")
    assert fm.boiling(R134A, **point, q=found.q).h == approx(found.h, rel=1e-6)
    if wet.regime not in ("dryout", "mist", "invalid"):
        assert found.h == approx(wet.h, rel=1e-9)


def test_a_small_channel_given_dT_stops_at_the_pools_flux():
    s = fm.saturation("R410A", T=278.15)
    pool = 0.131 * s.rho_v**0.5 * s.h_lv * (9.80665 * (s.rho_l - s.rho_v) * s.sigma) ** 0.25
    with pytest.warns(fm.RangeWarning, match="pool's critical heat flux"):
        found = fm.boiling(s, D=2e-3, G=300, x=0.3, dT=[3, 15, 60])
    assert found.q[0] < pool and found.q[1:] == approx(pool) and found.h[1] == approx(pool / 15)
    assert found.in_range.tolist() == [True, False, False]


def test_a_small_channels_dryout_is_on_its_map():
    point = dict(D=1e-3, G=300, x=0.95, q=2e4)
    found, on_map = fm.boiling(COLD, **point), fm.classify(COLD, **point, mode="boiling")
    assert found.regime == on_map.regime == "dryout" and found.x_di == on_map.x_di < 0.95
    with pytest.raises(fm.InputError, match="pass mode='boiling'"):
        fm.classify(COLD, **point)


def test_what_the_call_gives_comes_first():
    point = dict(D=1e-3, G=300, x=0.3, inclination_deg=60)
    for option in ({"time_fraction": 0.5}, {"wavy_factor": 1.1}):
        found = fm.condensation(R134A, **point, dT=4, **option)
        assert (found.model, found.map_model, found.in_range) == ("thome", "el_hajal", False)
    assert fm.classify(R134A, **point, fixed_G=300).model == "el_hajal"
    assert fm.classify(R134A, **point, fixed_G=300, mode="boiling", q=1e4).model == "wojtan"
    assert fm.pressure_gradient(R134A, **point, roughness=0).model == "muller_steinhagen_heck"
    no_sigma = fm.Saturation(rho_l=1e3, rho_v=10, mu_l=1e-3, mu_v=1e-5)
    assert fm.pressure_gradient(no_sigma, **point).model == "muller_steinhagen_heck"
    port = fm.Rectangle(width=5e-3, height=4e-3)
    assert fm.pressure_gradient(R134A, D=port, G=300, x=0.3).model == "kim_mudawar"


def test_velocities_of_an_unnamed_fluid_are_adiabatic(run):
    point = dict(D=0.05, j_l=0.1, j_v=1)
    assert fm.classify(AIR_WATER, **point).model == "taitel_dukler"
    assert fm.regime_probabilities(AIR_WATER, **point).model == "taitel_dukler"
    assert fm.classify(fm.saturation("R22", T=300), **point).model == "el_hajal"
    own = dict(rho_l=998, rho_v=1.2, mu_l=1e-3, mu_v=1.8e-5, sigma=0.072)
    pd.DataFrame([point | own]).to_csv("air.csv", index=False)
    assert run("classify air.csv --json").json["model"] == ["taitel_dukler"]


def test_a_named_vertical_model_takes_the_tube_as_vertical_but_not_among_others():
    point = dict(D=0.01, G=300, x=0.3, q=1e4)
    assert fm.boiling(COLD, **point, model="liu_winterton_katto").in_range
    table = fm.compare(COLD, mode="boiling", **point).to_frame().set_index("model")
    assert not table.in_range["liu_winterton_katto"]
    tube = dict(mode="boiling", T=278.15, D=0.01, G=300, x_in=0.3, L=1, wall=fm.HeatFlux(1e4))
    assert fm.rate_tube("R134a", **tube, model="liu_winterton_katto").pressure_drop_gravity > 0


MIXED = dict(D=[1e-3, 8e-3, np.nan, 8e-3], G=300, x=0.5, dT=4, inclination_deg=[0, 0, 0, -90])


def test_a_result_of_several_models():
    found = fm.condensation(R134A, **MIXED)
    assert list(found.model) == ["kim_mudawar", "thome", None, "shah_2016"]
    assert list(found.map_model) == ["kim_mudawar", "el_hajal", None, "barnea"]
    assert np.isnan(found.h_shear).tolist() == [True, False, True, True]
    assert found.regime[2] == "invalid" and np.isnan(found.q[2]) and not found.in_range[2]
    assert list(found.to_frame().model[:2]) == list(found.to_xarray().model.values[:2])
    assert_array_equal(pickle.loads(pickle.dumps(found)).h, found.h)
    assert all(name in fm.cite(found) for name in ("Mudawar", "Thome", "Shah"))
    assert "kim_mudawar thome" in repr(found)
    assert fm.condensation(R134A, D=[4e-3, 30e-3, np.nan], G=300, x=0.5, dT=4).model == "thome"


def test_an_error_names_the_place_among_all_points():
    with pytest.raises(fm.InputError, match=r"G\[3\] = -1"):
        fm.condensation(R134A, **MIXED | {"G": [300, 300, 300, -1]})
    with pytest.raises(fm.InputError, match="do not broadcast"):
        fm.condensation(R134A, **MIXED | {"inclination_deg": [0, 90]})
    with pytest.raises(fm.InputError, match="no argument colour"):
        fm.condensation(R134A, **MIXED, colour=1)
    with pytest.raises(fm.InputError, match="D has the shape"):
        fm.flow_map(R134A, D=[1e-3, 8e-3])
    states = fm.saturation("R134a", T=[313, 1000, 313, 313], invalid="nan")
    assert np.isnan(fm.condensation(states, **MIXED).h).tolist() == [False, True, True, False]


def test_several_models_with_labels_fins_blends_and_own_functions():
    D, angle = xr.DataArray([2e-3, 9e-3], dims="tube"), xr.DataArray([0, 5, 90], dims="slope")
    blend = state("R134a_40C", glide=5)
    for settings in ({}, {"enhancement": FINS, "D": D + 5e-3}, {"model": lambda G: 10 * G}):
        point = {"D": D, "G": 300, "x": 0.6, "dT": 3, "inclination_deg": angle} | settings
        found = fm.boiling(blend, **point).to_xarray()
        assert found.h.dims == ("tube", "slope")
        one = {name: float(point[name][-1]) for name in ("D", "inclination_deg")}
        alone = fm.boiling(blend, **point | one)
        assert (found.h[-1, -1], found.regime[-1, -1]) == (alone.h, alone.regime)


def test_an_option_goes_to_the_points_whose_map_has_it():
    point = dict(D=0.05, j_l=0.003, j_v=1, inclination_deg=[0, 1])
    found = fm.classify(AIR_WATER, **point, J_min=0)
    assert found.regime[1] == fm.classify(AIR_WATER, **point, J_min=0, model="barnea").regime[1]
    assert list(found.model) == ["taitel_dukler", "barnea"]
