"""Each quick way gives what the long way does."""

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from flowmap.tables import points

pytestmark = pytest.mark.filterwarnings("ignore::flowmap.RangeWarning")
G, X = np.random.default_rng(0).uniform([[20], [0.01]], [[1400], [0.99]], (2, 20_000))


@pytest.mark.parametrize(
    ("fluid", "T", "D"), [("R134a", 313, 8e-3), ("R410A", 338, 4e-3), ("Ammonia", 260, 0.02)]
)
@pytest.mark.parametrize("moves", [{}, {"wavy_factor": 2.5, "mist_factor": 0.5}])
def test_a_points_regime_agrees_with_both_of_its_held_curves(fluid, T, D, moves):
    at = fm.classify(fm.saturation(fluid, T=T), D=D, G=G, x=X, **moves)
    expected = np.where(
        at.G_wavy > G, "stratified_wavy", np.where(at.G_mist > G, "annular", "mist")
    )
    held = (at.x_IA < X) & (at.G_strat <= G)
    assert (at.regime[held] == expected[held]).all()


@pytest.mark.parametrize(
    ("fluid", "D"), [("R290", 8e-3), ("R454B", 6e-3), ("CO2", 5e-3), ("R134a", 1e-3)]
)
@pytest.mark.parametrize("dT", [0.05, 3, 12])
def test_the_flux_found_on_a_wet_wall_gives_its_dT_and_its_regime(fluid, D, dT):
    sat = fm.saturation(fluid, T=275)
    found = fm.boiling(sat, D=D, G=G, x=X, dT=dT, invalid="nan")
    back = fm.boiling(sat, D=D, G=G, x=X, q=found.q, invalid="nan")
    wet = ~np.isin(found.regime, ["dryout", "mist", "invalid"])
    wet &= found.in_range | (dT < 5) | (D > 2e-3)  # in a small channel the flux may be capped
    assert wet.any() and np.abs(back.dT[wet] / dT - 1).max() < 1e-10
    assert (back.regime[wet] == found.regime[wet]).all()


@pytest.mark.parametrize("fluid", ["R32", "R407C"])
def test_condensation_given_q_gives_back_its_dT(fluid):
    sat, dT = fm.saturation(fluid, T=310), np.geomspace(1e-3, 90, len(G))
    q = fm.condensation(sat, D=0.01, G=G / 5, x=X, dT=dT).q
    assert np.abs(fm.condensation(sat, D=0.01, G=G / 5, x=X, q=q).dT / dT - 1).max() < 1e-12


def test_a_table_in_blocks_is_the_same_table(run, tmp_path, monkeypatch):
    rows = [
        f"{fluid},{T},{D},0.01,0.5,4"
        for T in (30, 40, 400)
        for D in (1, 8)
        for fluid in ("R32", "R22", "R0")
    ]
    (tmp_path / "in.csv").write_text("\n".join(["fluid,T [C],D [mm],m_dot [kg/s],x,dT [K]", *rows]))
    whole = run("classify in.csv --json")
    monkeypatch.setattr(points, "BLOCK", 2)
    in_blocks = run("classify in.csv --json")
    assert in_blocks.json == whole.json and whole.json["regime"].count("invalid") == 10
    expected = fm.condensation(fm.saturation("R32", T=303.15), D=8e-3, m_dot=0.01, x=0.5, dT=4)
    assert whole.json["h"][3] == approx(expected.h)


@pytest.mark.parametrize(("fluid", "D"), [("R290", 8e-3), ("CO2", 5e-3)])
def test_a_long_step_in_mist_passes_over_no_smaller_flux(fluid, D):
    sat, flow = fm.saturation(fluid, T=275), {"D": D, "G": G[:2000], "x": X[:2000]}
    found = fm.boiling(sat, **flow, dT=12)
    in_mist = found.regime == "mist"
    smaller = fm.boiling(sat, **flow, q=found.q * np.geomspace(1e-3, 0.999, 300)[:, None])
    assert in_mist.sum() > 200 and smaller.dT[:, in_mist].max() < 12
    assert fm.boiling(sat, **flow, q=found.q).dT[in_mist] == approx(12, rel=1e-10)
