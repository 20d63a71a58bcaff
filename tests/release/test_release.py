"""Programs that follow the manual keep working, and stored files keep opening."""

import json
import shutil

import interface
import pytest
import xarray as xr

import flowmap as fm

SNAPSHOT = json.loads(interface.SNAPSHOT.read_text())


def test_every_call_can_still_be_made():
    today = interface.signatures()
    for name, old in SNAPSHOT["signatures"].items():
        new = today[name]
        assert new["by_place"][: len(old["by_place"])] == old["by_place"], name
        for parameter, default in old["defaults"].items():
            assert default in (new["defaults"][parameter], interface.REQUIRED), (name, parameter)
        required = {p for p, default in new["defaults"].items() if default == interface.REQUIRED}
        assert required <= set(old["defaults"]), name


@pytest.mark.parametrize("part", ["attributes", "flags"])
def test_nothing_is_gone(part, compiled_as_for_users):
    today = getattr(interface, part)()
    for name, old in SNAPSHOT[part].items():
        assert set(old) <= set(today[name]), name


@pytest.mark.parametrize("line", SNAPSHOT["json"])
def test_no_json_key_is_gone(line, tmp_path):
    assert set(SNAPSHOT["json"][line]) <= set(interface.json_keys(line, tmp_path))


def test_a_stored_rig_file_reduces_every_run_of_its_log():
    runs = json.loads(interface.command("reduce log.csv --rig rig.toml --json"))
    logged = (interface.HERE / "log.csv").read_text().strip().splitlines()
    assert len(runs["h"]) == len(logged) - 1
    assert all(h > 0 for h in runs["h"])


def meanings(attrs):
    """With each code's meaning as an item of its own, since later releases may add codes."""
    attrs = dict(attrs)
    codes = zip(attrs.pop("flag_values", ()), attrs.pop("flag_meanings", "").split(), strict=True)
    return attrs | dict(codes)


def test_a_stored_sweep_opens_whole_and_means_what_todays_does(tmp_path):
    shutil.unpack_archive(interface.HERE / "sweep.zarr.zip", tmp_path)
    stored = xr.open_zarr(tmp_path, consolidated=False)
    grid = dict(fluid=["R134a", "R290"], T=313.15, D=8e-3, G=[100, 400], x=[0.3, 0.6, 0.2], dT=5)
    today = fm.sweep(fm.condensation, **grid)
    assert stored.attrs["format"] == 1 and stored.attrs.items() <= today.attrs.items()
    xr.testing.assert_allclose(stored, today[list(stored)], rtol=1e-6)
    for name in stored.variables:
        assert meanings(stored[name].attrs).items() <= meanings(today[name].attrs).items()


@pytest.mark.parametrize("name", ["h", "map", "tf"])
def test_a_stored_fit_opens_whole(name, tmp_path):
    path = interface.HERE / f"fit_of_{name}.json"
    fm.load_fit(path).save(tmp_path / "again.json")
    stored, again = (json.loads(file.read_text()) for file in (path, tmp_path / "again.json"))
    assert stored["format"] == 1 and stored | {"flowmap": fm.__version__} == again


def test_a_stored_fit_of_h_means_what_it_did():
    fit, r22 = fm.load_fit(interface.HERE / "fit_of_h.json"), fm.saturation("R22", T=313.15)
    point = dict(D=8e-3, G=[300, 900], x=0.5, dT=4)
    found = fm.condensation(r22, **point, model=fit)
    assert found.h == pytest.approx(fit.parameters["factor"] * fm.condensation(r22, **point).h)
    assert found.in_range.tolist() == [True, False]
