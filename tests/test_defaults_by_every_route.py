"""With no model named, every route takes the tube's models, and gives one h and one regime."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

import flowmap as fm
import flowmap.jit
from flowmap.explorer.scene import Scene
from flowmap.explorer.settings import DEFAULTS, Calls
from support.defaults import TUBES, expected, seeded_tubes

T, Q, G = 283.15, 1.2e4, 150.0
CASES = [
    ("R134a", "condensation", None),
    ("R134a", "boiling", None),
    ("R744", "boiling", None),
    ("R134a", "condensation", "fins"),
    ("R134a", "condensation", "tape"),
    ("R134a", "boiling", "fins"),
]


def names(value, count):
    return list(np.broadcast_to(value, count))


@pytest.mark.parametrize(("fluid", "mode", "tube"), CASES)
def test_arrays_scalars_and_tables(run, request, fluid, mode, tube):
    if (mode, tube) != ("condensation", None):  # one case shows it for machine code
        request.getfixturevalue("uncompiled")
    (D, angle), sat, function = seeded_tubes(1, 80), fm.saturation(fluid, T=T), getattr(fm, mode)
    x = np.random.default_rng(2).uniform(0.05, 0.98, 80)
    wanted = [expected(mode, fluid, *each, tube) for each in zip(D, angle, strict=True)]
    flow = dict(D=D, G=G, x=x, inclination_deg=angle)
    point = flow | {"enhancement": TUBES[tube]}
    of_map = {"q": Q} if mode == "boiling" else {}

    found = function(sat, **point, q=Q)
    pattern = fm.classify(sat, **point, mode=mode, **of_map)
    friction = fm.pressure_gradient(sat, **point, **of_map)
    assert names(found.model, 80) == [each.h for each in wanted]
    assert names(found.map_model, 80) == names(pattern.model, 80) == [each.map for each in wanted]
    assert names(friction.model, 80) == [each.friction for each in wanted]
    assert_array_equal(found.regime, pattern.regime)
    assert_array_equal(fm.compare(sat, mode=mode, **point, q=Q).regime, found.regime)
    sharp = fm.regime_probabilities(sat, **point, mode=mode, **of_map, blur=0, samples=1)
    assert_array_equal(sharp.regime, found.regime)

    void = fm.void_fraction(sat, **flow)
    for k, each in enumerate(wanted):
        one = dict(D=float(D[k]), G=G, x=float(x[k]), inclination_deg=float(angle[k]))
        alone = function(sat, **one, enhancement=TUBES[tube], q=Q)
        named = function(sat, **one, enhancement=TUBES[tube], q=Q, model=each.h, map_model=each.map)
        assert alone.h == named.h == found.h[k] and alone.in_range == found.in_range[k]
        assert alone.regime == named.regime == found.regime[k]
        assert void[k] == fm.void_fraction(sat, **one, model=each.void)

    table = pd.DataFrame(flow).assign(fluid=fluid, T=T, q=Q)
    scores = fm.assess(table.assign(h=found.h), mode=mode, enhancement=TUBES[tube])
    assert next(s for s in scores if s["model"] == "default")["mad"] < 1e-9
    if tube is None:
        table.to_csv("tubes.csv", index=False)
        rows = run(f"classify tubes.csv --mode {mode} --json").json
        assert rows["h"] == approx(found.h) and rows["dpdz"] == approx(friction.dpdz)
        assert rows["regime"] == list(found.regime)
        assert (rows["model"], rows["map_model"]) == (list(found.model), list(found.map_model))


@pytest.mark.parametrize(("fluid", "mode"), [case[:2] for case in CASES[:3]])
@pytest.mark.parametrize(("D", "angle"), [(0.5e-3, 0), (2e-3, 90), (8e-3, -5), (30e-3, 90)])
def test_the_routes_of_one_tube(run, request, fluid, mode, D, angle):
    is_compiled = D == 8e-3  # one tube shows it for machine code
    if not is_compiled:
        request.getfixturevalue("uncompiled")
    sat, function, wanted = (
        fm.saturation(fluid, T=T),
        getattr(fm, mode),
        expected(mode, fluid, D, angle),
    )
    tube = {"D": D, "inclination_deg": angle}
    found = function(sat, **tube, G=G, x=0.4, q=Q)
    answer = (wanted.h, wanted.map, approx(found.h), found.regime)

    hx = fm.Exchanger(fluid, mode=mode, **tube, wall=fm.HeatFlux(Q))
    rated = hx.rate(L=2 * D, m_dot=G * np.pi * D**2 / 4, T_sat_in=T, x_in=0.4)
    at_inlet = {name: column[0] for name, column in rated.profile.items()}
    assert (rated.model, rated.map_model, at_inlet["h"], at_inlet["regime"]) == answer
    assert rated.friction_model == wanted.friction
    assert at_inlet["void_fraction"] == approx(fm.void_fraction(sat, **tube, G=G, x=0.4))

    line = f"point {fluid} -T {T} -D {D} -G {G} -x 0.4 -q {Q} --mode {mode} --inclination {angle}"
    shown = run(f"{line} --json").json
    assert (shown["model"], shown["map_model"], shown["h"], shown["regime"]) == answer
    assert shown["dpdz_gravity"] == approx(fm.gravity_gradient(sat, **tube, G=G, x=0.4))

    texts = dict(fluid=fluid, mode=mode, T=10, D=D * 1e3, inclination=angle, G=G, x=0.4)
    scene = Scene(
        Calls.of(DEFAULTS | {n: str(v) for n, v in texts.items()} | {"drive": "q", "value": "12"})
    )
    assert (scene.heat.model, scene.map.model, scene.heat.h, scene.regime) == answer

    compiled = flowmap.jit.scalar(function, sat, given="q", **tube)
    h, code = compiled(flowmap.jit.state(sat), D, G, 0.4, Q)
    assert h == (found.h if is_compiled else approx(found.h, rel=1e-10))
    assert code == (255 if wanted.map == "barnea" else found.regime_code)


def test_a_sweep_names_its_models_and_has_every_models_values():
    D, angles = [1e-3, 2e-3, 8e-3], [90.0, 0.0]
    grid = dict(T=313.15, D=D, G=[200, 300], x=0.5, dT=4, inclination_deg=angles)
    swept = fm.sweep(fm.condensation, fluid=["R134a", "R22"], **grid).sel(fluid="R22", G=300)
    found = fm.condensation(
        fm.saturation("R22", T=313.15), D=np.c_[D], G=300, x=0.5, dT=4, inclination_deg=angles
    )
    assert_array_equal(swept.model, found.model)
    assert_allclose(swept.h_shear, found.h_shear)
    assert np.isnan(found.h_shear).tolist() == [[True, True], [True, True], [True, False]]


def test_each_pipe_of_a_line_has_its_own_models():
    pipes = [(1e-3, 0), (8e-3, 45), (30e-3, 0), (8e-3, -45)]
    parts = [fm.Pipe(L=0.1, D=D, inclination_deg=angle) for D, angle in pipes]
    rated = fm.Line("R134a", parts).rate(m_dot=5e-4, T_sat_in=300, x_in=0.1)
    wanted = [expected("condensation", "R134a", *pipe) for pipe in pipes]
    assert rated.friction_model == tuple(each.friction for each in wanted)
    assert rated.void_model == tuple(each.void for each in wanted) and rated.map_model == "barnea"


def test_a_fit_is_of_the_rows_default_model():
    runs = dict(
        fluid="R134a", T=313.15, G=300, x=[0.2, 0.4, 0.6, 0.8], dT=4, h=[3e3, 4e3, 5e3, 6e3]
    )
    assert fm.calibrate(runs | {"D": 1e-3}, mode="condensation").model == "kim_mudawar"
    steep = runs | {"D": 8e-3, "inclination_deg": -90}
    assert fm.calibrate(steep, mode="condensation", model="default").model == "shah_2016"
    with pytest.raises(fm.InputError, match="different default models: kim_mudawar and thome"):
        fm.calibrate(runs | {"D": [1e-3, 1e-3, 8e-3, 8e-3]}, mode="condensation")
