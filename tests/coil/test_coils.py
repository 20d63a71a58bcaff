import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI
from pytest import approx

import flowmap as fm
from flowmap.coil.result import coil_result
from flowmap_kernels.moist_air import most_water
from support import ROOT
from support.coils import AIR, INLET, coil, seeded
from validation import coils as published

pytestmark = pytest.mark.filterwarnings("ignore::flowmap.RangeWarning")


def rows_of(name):
    return [row for _, row in pd.read_csv(ROOT / "tests" / "checks" / name).iterrows()]


def of_row(row, mode="boiling", **more):
    sizes = {n: row[n] for n in ("wave_deg", "louver_height", "louver_pitch") if row[n] > 0}
    fins = fm.PlateFins(
        row.fin, pitch=row.fin_pitch, thickness=row.fin_thickness, k=row.k_fin, **sizes
    )
    shape = {n: row[n] for n in ("rows", "tubes_per_row", "tube_length", "D", "D_outer", "k_wall")}
    shape |= {"transverse_pitch": row.Pt, "row_pitch": row.Pl, "fins": fins}
    air = fm.Air(T=row.T_air, RH=row.RH, p=row.p_air, volume_flow=row.V_air)
    return fm.Coil("R290", mode=mode, **shape, **more), air


def test_the_air_side_meets_its_table():
    for row in rows_of("coil_air_side.csv"):
        made, air = of_row(row)
        expected = row["area":].to_dict()
        assert {n: getattr(made.air_side(air), n) for n in expected} == approx(expected, rel=1e-6)


@pytest.mark.parametrize("counterflow", [True, False])
def test_a_coil_at_one_temperature_meets_its_table(counterflow):
    def perfect(sat, D, G, x):
        return 4e7 + 0 * x

    for row in rows_of("coil_at_one_temperature.csv"):
        mode = "boiling" if row.T_wall < row.T_air else "condensation"
        made, air = of_row(row, mode, model=perfect, pressure_drop=False, counterflow=counterflow)
        found = made.rate(air=air, m_dot=1.0, T_sat_in=row.T_wall, x_in=0.5).to_dict()
        for name, expected in row["duty":].items():
            assert found[name] == approx(expected, rel=2e-4, abs=1e-9), name


@pytest.mark.parametrize("T", [274, 293, 313])
def test_moist_air_agrees_with_coolprop(T):
    air, state = fm.Air(T=T, RH=0.7, volume_flow=1), ("T", T, "P", 101325, "R", 0.7)
    assert approx(HAPropsSI("W", *state), rel=0.0013) == air.W
    assert air.m_dot == approx(1 / HAPropsSI("Vda", *state), rel=0.0013)
    assert air.i == approx(HAPropsSI("H", *state), abs=32)


def test_energy_and_water_balance_in_seeded_coils(monkeypatch):
    # The outlet's air is derived from the duty. Only the path has the air that the rows hand on.
    paths = []

    def keeping_the_path(problem, path, *others):
        paths.append(path)
        return coil_result(problem, path, *others)

    monkeypatch.setattr("flowmap.coil.coil.coil_result", keeping_the_path)
    refused = wet = 0
    for seed in range(200):
        made, rating = seeded(seed)
        try:
            r, air = made.rate(**rating), rating["air"]
        except fm.InputError as error:
            assert "the pressure runs out" in str(error)
            refused += 1
            continue
        out, profile = r.air_out, r.to_frame()
        assert air.m_dot * abs(air.i - out.i) == approx(r.m_dot * abs(r.i_out - r.i_in), rel=1e-3)
        assert r.condensate == approx(air.m_dot * (air.W - out.W), abs=1e-12) and r.condensate >= 0
        assert HAPropsSI("W", "T", max(out.T, 273.2), "P", air.p, "R", 1) * 1.002 >= out.W
        assert out.RH <= 1 and r.sensible > 0 and r.sensible + r.latent == approx(r.duty)
        assert profile["T_secondary"][profile["row"] == 1].to_numpy() == approx(air.T)
        path = paths.pop()
        assert air.m_dot * abs(air.i - path.leaving[-1, 0]) == approx(r.duty, rel=1e-3)
        on_fins = path["water"][-1] * made._circuit.circuits
        if all(W < 0.999 * most_water(i, air.p) for i, W in path.leaving):
            assert r.condensate == approx(on_fins, rel=1e-3, abs=1e-9)
        else:  # mixing behind a row may add fog
            assert r.condensate > 0.999 * on_fins - 1e-9
        wet += r.condensate > 0
    assert refused < 15 and wet > 50


@pytest.mark.parametrize(("mode", "T_sat"), [("boiling", 285), ("condensation", 312)])
def test_one_dry_row_is_cross_flow(mode, T_sat):
    made, air = coil(mode=mode, rows=1), fm.Air(T=299, RH=0.1, volume_flow=0.42)
    side, tubes = made.air_side(air), 16 * 0.7
    resistance = np.log(9.3 / 8.6) / (2 * np.pi * 390)
    resistance += tubes / (side.h * side.area * side.surface_efficiency)
    capacity = side.m_air * (1006 + 1860 * air.W) / tubes
    wall = fm.CrossFlow(T_in=299, capacity_rate_per_m=capacity, conductance_per_m=1 / resistance)
    inlet = {"m_dot": 0.012, "T_sat_in": T_sat, "x_in": 0.4}
    plain = fm.Exchanger("R290", mode=mode, D=8.6e-3, circuits=2, wall=wall).rate(L=5.6, **inlet)
    r = made.rate(air=air, **inlet)
    assert (r.duty, r.charge, r.air_out.T) == approx(
        (plain.duty, plain.charge, plain.T_secondary_out)
    )


def test_the_duty_is_continuous_through_the_first_condensate():
    made, inlet = coil(), INLET | {"m_dot": 0.035, "p_in": 7e5}

    def at(RH):
        return made.rate(air=fm.Air(T=299, RH=RH, volume_flow=0.42), **inlet)

    # Halving keeps the half with the greater rise, and so would close in on any jump.
    low, high = 0.3, 0.55
    assert at(low).condensate == 0 < at(high).condensate
    for _ in range(14):
        middle = (low + high) / 2
        first, second = np.abs(np.diff([at(RH).duty for RH in (low, middle, high)]))
        low, high = (low, middle) if first > second else (middle, high)
    assert at(high).duty == approx(at(low).duty, rel=1e-4)


def test_the_flow_and_the_pressure_are_found():
    found = coil().rate(air=AIR, p_in=6.5e5, x_in=0.2, superheat=6)
    assert coil().rate(air=AIR, **INLET | {"m_dot": found.m_dot}).superheat == approx(6, abs=1e-3)
    condenser, known = coil(mode="condensation"), {"air": AIR, "m_dot": 0.015, "T_in": 345}
    p_in = condenser.rate(**known, subcooling=5).p_in
    assert condenser.rate(**known, p_in=p_in).subcooling == approx(5, abs=1e-3)


def test_counterflow_fins_and_the_factors_act_as_they_should():
    usual = coil().rate(air=AIR, **INLET)
    assert coil(counterflow=False).rate(air=AIR, **INLET).duty < usual.duty
    assert (
        coil(enhancement=fm.MicroFin(2e-4, 60, 18, 48)).rate(air=AIR, **INLET).model != usual.model
    )
    scaled = coil(air_factor=0.5, air_friction_factor=2)
    assert scaled.air_side(AIR).h == approx(coil().air_side(AIR).h / 2)
    r = scaled.rate(air=AIR, **INLET)
    assert r.duty < usual.duty and r.air_pressure_drop == approx(2 * usual.air_pressure_drop)
    assert "Wavy Fin" in fm.cite(usual) and pickle.loads(pickle.dumps(usual)).duty == usual.duty


def test_frost_and_the_fins_range_are_flagged():
    with pytest.warns(fm.RangeWarning, match=r"Frost would form over \S+ of each circuit's 16.8 m"):
        r = coil().rate(
            air=fm.Air(T=276, RH=0.9, volume_flow=0.42), m_dot=0.015, T_sat_in=267, x_in=0.2
        )
    assert not r.in_range and r.frost_length > 1
    with pytest.warns(fm.RangeWarning, match="wavy fins is out of its range: Re is below 300"):
        assert not coil().air_side(fm.Air(T=299, RH=0.5, volume_flow=0.05)).in_range


def test_achps_sample_is_met_as_the_equations_say():
    assert published.achp_evaporator().duty / 10764 == approx(1.010, abs=0.003)
    assert published.achp_condenser().duty / 13348 == approx(0.919, abs=0.003)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (lambda: fm.Air(T=299, RH=60, volume_flow=1), "for 60% pass 0.6"),
        (lambda: fm.Air(T=26, RH=0.6, volume_flow=1), "kelvin"),
        (lambda: coil(transverse_pitch=0.009), "the tubes touch"),
        (lambda: coil(row_pitch=21), "for 21 mm"),
        (lambda: coil(circuits=49), "more circuits than the 48 tubes"),
        (lambda: fm.PlateFins("plain", pitch=1e-3, thickness=2e-3), "thinner than their pitch"),
        (lambda: fm.PlateFins("wavy", pitch=2e-3, thickness=1e-4), "need wave_deg"),
        (lambda: fm.PlateFins("plain", pitch=2e-3, thickness=1e-4, wave_deg=9), "no use"),
        (lambda: coil().rate(air=AIR, **INLET | {"p_in": 15e5}), "the air must be above"),
    ],
)
def test_bad_input_is_named(wrong, message):
    with pytest.raises(fm.InputError, match=message):
        wrong()


def test_the_command_reads_a_released_file(run, tmp_path):
    path = shutil.copy(ROOT / "tests" / "release" / "coil.toml", tmp_path / "coil.toml")
    line = "coil coil.toml --T-air 299 --RH 60% --air-flow 1512m3/h"
    line += " --m-dot 26g/s --p-in 6.5bar --x-in 0.2"
    found, expected = run(f"{line} --json -o profile.csv").json, coil().rate(air=AIR, **INLET)
    assert (found["duty"], found["W_out"]) == approx((expected.duty, expected.air_out.W))
    text = path.read_text()
    for old, new, message in (
        ("format = 1", "format = 2", "reads format = 1"),
        ("rows =", "row =", "Did you mean rows"),
        ('fluid = "R290"', "", "give --fluid"),
    ):
        path.write_text(text.replace(old, new))
        assert message in run(line).err
