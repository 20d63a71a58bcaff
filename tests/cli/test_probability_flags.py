"""`--probabilities` and `--blur`, and a table's `u_x` and `u_G`."""

from pathlib import Path

import pytest
from pytest import approx

import flowmap as fm
from support.observations import observed

R22 = fm.saturation("R22", T=313.15)
POINT = "point R22 -T 40C -D 8mm -G 250 -x 0.45"
ROWS = "--fluid R22 -T 40C -D 8mm"


def annular(**arguments):
    return fm.regime_probabilities(R22, D=8e-3, G=250, x=0.45, **arguments).of["annular"]


def test_a_point_says_how_sure_it_is_and_whence_the_blur(run):
    assert "borrowed" in run(f"{POINT} --probabilities").out
    assert "borrowed" not in run(f"{POINT} --blur 0.2").out
    found = run(f"{POINT} --dT 4 --blur 0.2 --json").json
    assert found["p_annular"] == annular(blur=0.2) and found["blur_known"] is True
    assert "confidence" not in run(f"{POINT} --json").json
    refused = run(f"{POINT} --blur -1")
    assert refused.code and "blur" in refused.err


def test_a_tables_uncertainties_count_and_a_bad_one_loses_its_row(run):
    Path("u.csv").write_text("G,x,u_x,u_G\n250,0.45,0.03,20\n250,0.45,,\n250,0.45,-0.1,5\n")
    found = run(f"classify u.csv {ROWS} --blur 0.1 --json").json
    expected = [annular(blur=0.1, uncertainty={"x": 0.03, "G": 20}), annular(blur=0.1), None]
    assert found["p_annular"] == expected and "u_x" in found["note"][2]
    plain = run(f"classify u.csv {ROWS} --json")
    assert "invalid" not in plain.json["regime"] and "u_x" in plain.err


@pytest.mark.parametrize("header", ["G,x,u_G [m/s]", "G,x,u_G,u_L"])
def test_a_u_G_that_is_a_velocity_stays_unused(run, header):
    Path("u.csv").write_text(f"{header}\n250,0.45,40{',1' * header.count('u_L')}\n")
    done = run(f"classify u.csv {ROWS} --blur 0.1 --json")
    assert done.json["p_annular"] == [annular(blur=0.1)] and "u_G" in done.err


def test_ranking_fitting_and_drawing(run):
    observed(60, 0.2).to_csv("seen.csv", index=False)
    ranking = run("assess seen.csv --mode condensation --probabilities --json").json
    assert all(0 < score["brier"] < 2 for score in ranking)
    fit = run("calibrate seen.csv --mode condensation --measured regime --group series --json").json
    same = fm.calibrate("seen.csv", mode="condensation", measured="regime", group="series")
    assert (fit["blur"], fit["brier"]) == approx((same.blur, same.brier))
    assert run("map R22 -T 40C -D 8.38mm --points seen.csv --blur 0.2 -o sure.svg").code == 0
