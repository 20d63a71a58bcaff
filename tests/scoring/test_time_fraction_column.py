"""A table's `tf` column. In the laboratory file, h is the blend with the row's own tf."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from support import FINS, INPUTS

FILE = INPUTS / "lab" / "time_fraction_column.csv"
TABLE = fm.read_points(FILE, mode="condensation")
R22 = fm.saturation("R22", T=313.15)
# Stratified-wavy, intermittent, intermittent with no tf, and annular with an impossible one.
MIXED = "G,x,tf,h\n250,0.1,0.2,1900\n400,0.3,0.7,2564.2\n400,0.2,,2400\n400,0.8,1.5,4000\n"
ROWS = "--fluid R22 -T 40C -D 8.38mm --dT 4"


def by_name(ranking):
    return {score["model"]: score for score in ranking}


@pytest.mark.parametrize("table", [FILE, TABLE])
def test_the_blend_is_ranked_beside_the_plain_model(table):
    ranking = fm.assess(table, mode="condensation")
    plain = fm.assess(TABLE.drop(columns="tf"), mode="condensation")
    best, *others = ranking
    assert (best["model"], best["n"]) == ("thome + tf", 6) and best["mad"] < 1e-3
    assert others == list(plain) and ranking.median == plain.median
    assert "Christians" in fm.cite(ranking) and "Christians" not in fm.cite(plain)


def test_classify_adds_the_blend_or_uses_it(run):
    added = run("classify lab/time_fraction_column.csv --json").json
    assert added["h_blend"] == approx(TABLE.h.tolist(), rel=1e-3)
    plain = fm.condensation(R22, D=8.38e-3, G=TABLE.G, x=TABLE.x, dT=4)
    assert added["h"] == approx(plain.h.tolist())
    used = run("classify lab/time_fraction_column.csv --time-fraction column --json").json
    assert used["h"] == added["h_blend"] and "h_blend" not in used


def test_rows_where_it_has_no_effect_or_is_missing_are_counted(run):
    Path("mixed.csv").write_text(MIXED)
    done = run(f"classify mixed.csv {ROWS} --json")
    h, blend = done.json["h"], done.json["h_blend"]
    assert blend == [h[0], approx(2564.2, rel=1e-3), None, h[3]]
    assert "At 1 of 2 rows the tf had no effect" in done.err and "blend=everywhere" in done.err
    used = run(f"classify mixed.csv {ROWS} --time-fraction column --json").json
    assert used["h"] == blend and used["note"][2] == "tf is missing."

    ranked = run(f"assess mixed.csv --mode condensation {ROWS} --json")
    scores = by_name(ranked.json)
    assert scores["thome + tf"]["n"] == scores["thome"]["n"] == 4
    for said in ("had no effect", "has the plain h there. The first is row 4", "0.0% with tf"):
        assert said in ranked.err


def test_everywhere_reaches_the_blend_and_leaves_the_plain_model_alone(run):
    Path("mixed.csv").write_text(MIXED)
    plain = run(f"classify mixed.csv {ROWS} --json").json
    done = run(f"classify mixed.csv {ROWS} --option blend=everywhere --json")
    ends = fm.condensation(R22, D=8.38e-3, G=250, x=0.1, dT=4)
    assert done.json["h_blend"][0] == approx(0.2 * ends.h_shear + 0.8 * ends.h_grav)
    assert done.json["h"] == plain["h"] and done.json["h_blend"][3] is None
    assert "no effect" not in done.err

    wavy = dict(fluid="R22", T=313.15, D=8.38e-3, G=250, x=[0.1], dT=4, tf=0.2)
    scores = by_name(
        fm.assess(wavy | {"h": done.json["h_blend"][0]}, mode="condensation", blend="everywhere")
    )
    assert scores["thome + tf"]["mad"] == approx(0) and scores["thome"]["mad"] > 0.02


def test_where_no_model_blends_the_column_is_named_or_refused(run):
    line = "classify lab/time_fraction_column.csv"
    for flags in ("--model shah_1979", "--mode boiling"):
        done = run(f"{line} {flags} --json")
        assert "h_blend" not in done.json and "tf column was not used" in done.err
        assert run(f"{line} {flags} --time-fraction column").code == 2
    finned = fm.assess(FILE, mode="condensation", enhancement=FINS)
    assert "tf column was not used" in repr(finned) and "+ tf" not in repr(finned)
    assert "no column for tf" in run("classify clean.csv --time-fraction column").err
    assert (
        "a table" in run("point R22 -T 40C -D 8mm -G 300 -x 0.3 --dT 4 --time-fraction column").err
    )


def test_a_column_that_only_looks_like_it_loses_no_row(run):
    Path("film.csv").write_text("G,x,TF\n400,0.3,38.5\n")
    done = run(f"classify film.csv {ROWS} --json")
    assert np.isfinite(done.json["h"][0]) and "'TF' was not used" in done.err
