"""`flowmap signals`, from a folder of traces to a table that `assess` reads."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from support.signals import synthetic, write_csv, write_tdms

RUN = synthetic(0.4, seconds=15)
METHOD = "--channel light --band 20,400 --window 50ms --gravity calm.csv --shear wild.tdms"


@pytest.fixture
def signals(run):
    Path("day 1").mkdir()
    write_csv("day 1/a.csv", RUN.trace.values, sep=";", decimal=",")
    write_csv("calm.csv", synthetic(0, seconds=3).trace.values)
    write_tdms("wild.tdms", synthetic(1, seconds=3).trace.values)
    return lambda line: run(f"signals {line}")


def test_one_trace(signals):
    done = signals(f"'day 1/a.csv' {METHOD} --json")
    assert done.json["tf"] == approx(RUN.tf, abs=0.03) and "Rate: 2000 Hz, from" in done.err
    assert f"{done.json['tf']:.5g}" in signals(f"'day 1/a.csv' {METHOD}").out
    steady = signals("calm.csv --band 0.02,0.4kHz --window 0.05 --json")
    assert steady.json["tf"] is None and "seems steady" in steady.err


def test_a_table_keeps_its_columns_its_dialect_and_its_bad_runs(signals, run):
    Path("day 1/runs.csv").write_text(
        "Tests of Monday\nFile;G;x;h;note\na.csv;400;0,25;2400;=fine\nlost.csv;400;0,3;2500;\n"
        ";400;0,35;2600;\n..\\wild.tdms;400;0,7;4000;\n"
    )
    done = signals(f"'day 1/runs.csv' {METHOD} -o measured.csv --plots plots/monday")
    assert done.code == 0 and "4 runs: 2 measured, 2 not" in done.err
    table = pd.read_csv("measured.csv", sep=";", decimal=",")
    assert list(table)[:7] == ["File", "G", "x", "h", "note", "tf", "u_tf"]
    assert table.tf[[0, 3]].tolist() == approx([RUN.tf, 1], abs=0.03) and table.note[0] == "'=fine"
    assert "lost.csv cannot be read" in table.note_new[1] and "no file" in table.note_new[2]
    assert {path.name for path in Path("plots/monday").iterdir()} == {"a.png", "wild.png"}

    rows = "--fluid R22 -T 40C -D 8.38mm --dT 4"
    ranking = run(f"assess measured.csv --mode condensation {rows} --json").json
    assert {score["model"]: score["n"] for score in ranking}["thome + tf"] == 4


def test_without_a_band_it_draws_the_spectra_and_says_what_to_choose(signals):
    drawn = signals("calm.csv --plots plots")
    assert drawn.code == 0 and "Choose the band" in drawn.out and Path("plots/calm.png").exists()
    for line in ("calm.csv", "calm.csv --plots plots -o measured.csv"):
        refused = signals(line)
        assert refused.code and "Choose the band" in refused.err
    assert not Path("measured.csv").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o calm.csv", "never overwritten"),
        ("-o 'day 1/a.csv'", "never overwritten"),
        ("--plots calm.csv", "a folder of its own"),
        ("--band 20", "--band 20: must be"),
        ("--window 5kg", "not a unit of window"),
        ("--region 1,2", "--region 1,2: must be"),
        ("--channel dark", "no column 'dark'"),
    ],
)
def test_mistakes(signals, flags, message):
    Path("runs.csv").write_text("file\nday 1/a.csv\n")
    refused = signals(f"runs.csv {METHOD} {flags}")
    assert refused.code == 2 and message in refused.err


def test_a_table_with_no_usable_run_is_an_error(signals):
    Path("runs.csv").write_text("file,rate\nlost.csv,1\ngone.csv,2\n")
    refused = signals(f"runs.csv {METHOD} -o measured.csv")
    assert refused.code == 2 and "No run is usable. lost.csv" in refused.err
