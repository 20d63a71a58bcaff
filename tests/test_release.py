"""Programs and files from the release in `release/` keep working."""

import json
import shutil

import pytest
import xarray as xr
from pytest import approx

import flowmap as fm
import released

FOLDER = released.HERE / "release"
INTERFACE = json.loads((FOLDER / "interface.json").read_text())
VALUES = json.loads((FOLDER / "values.json").read_text())
# A blend's components were mixed at equal reduced temperature, which put σ up to 32% too high.
CORRECTED = {
    f"{blend} {name}"
    for blend in ("R454B", "R32/R134a (30/70)")
    for name in ("mu_l", "mu_v", "k_l", "sigma")
}


def test_names_and_signatures():
    today = released.signatures()
    for name, old in INTERFACE["signatures"].items():
        new = today[name]
        by_place = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert new[: len(by_place)] == by_place, name
        assert [p for p in old if p not in new and not p[1].startswith("VAR")] == [], name
        assert {p[1] for p in old} <= {p[1] for p in new}, name
        added = [p for p in new if p not in old and not p[1].startswith("VAR")]
        assert [p for p in added if "_empty" in p[2]] == [], name


@pytest.mark.parametrize("kind", ["attributes", "flags"])
def test_nothing_is_gone(kind):
    today = getattr(released, kind)()
    for name, old in INTERFACE[kind].items():
        # `TubeResult.of` took the solver's private objects, so no program could call it.
        assert set(old) - {"of"} <= set(today[name]), name


@pytest.mark.parametrize("line", INTERFACE["json"])
def test_json_keys(line, tmp_path):
    assert set(INTERFACE["json"][line]) <= set(released.json_keys(line, tmp_path))


def same(today, old, rel):
    for name in old.keys() - CORRECTED:
        exact = name.endswith("regime")
        assert today[name] == (old[name] if exact else approx(old[name], rel, nan_ok=True)), name


@pytest.mark.parametrize("case", VALUES["models"])
def test_each_models_values(case):
    same(released.model_values(*case.split(" ")), VALUES["models"][case], 1e-6)


def test_properties_means_and_the_rig_file():
    same(released.other_values(), VALUES["others"], 1e-6)


def test_tubes():
    same(released.tube_values(), VALUES["tubes"], 1e-3)  # the release's own accuracy


def test_a_stored_sweep_opens_whole_and_equals_todays(tmp_path):
    shutil.unpack_archive(FOLDER / "sweep.zarr.zip", tmp_path)
    stored = xr.open_zarr(tmp_path, consolidated=False)
    today = fm.sweep(fm.condensation, **released.SWEEP)
    assert stored.attrs["format"] == 1 and stored.attrs.items() <= today.attrs.items()
    xr.testing.assert_allclose(stored, today[list(stored)], rtol=1e-6)
    for name in stored.variables:
        assert stored[name].attrs == today[name].attrs
