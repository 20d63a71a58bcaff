"""Programs and files from the releases that this folder pins keep working."""

import json
import shutil

import pytest
import xarray as xr
from pytest import approx

import flowmap as fm
import released
import released_d1942bd

FOLDER = released.HERE
INTERFACE = json.loads((FOLDER / "interface.json").read_text())
VALUES = json.loads((FOLDER / "values.json").read_text())
SECOND_INTERFACE = json.loads((FOLDER / "interface_d1942bd.json").read_text())
SECOND_VALUES = json.loads((FOLDER / "values_d1942bd.json").read_text())
MODELS = VALUES["models"] | SECOND_VALUES["models"]
each_release = pytest.mark.parametrize(
    "interface", [INTERFACE, SECOND_INTERFACE], ids=["e606603", "d1942bd"]
)
# A blend's components were mixed at equal reduced temperature, which put σ up to 32% too high.
CORRECTED = {
    f"{blend} {name}"
    for blend in ("R454B", "R32/R134a (30/70)")
    for name in ("mu_l", "mu_v", "k_l", "sigma")
}
# It was that of a stratified level in every regime: 0.10 where slug flow has about 0.35.
CORRECTED_IN_MODELS = {"map taitel_dukler ": {"smooth void_fraction"}}
# Their constructors take private objects, so no program could call them.
ONLY_RETURNED = {"Assessment", "Calibration", "Comparison", "ExchangerResult", "TubeResult"}


def assert_still_callable(name, old, new):
    by_place = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
    assert new[: len(by_place)] == by_place, name
    # A parameter that was required may have gained a default.
    kept = [*new, *([*p[:2], q[2]] for p in new for q in old if q[0] == p[0] and "_empty" in q[2])]
    assert [p for p in old if p not in kept and not p[1].startswith("VAR")] == [], name
    assert {p[1] for p in old} <= {p[1] for p in new}, name
    added = [p for p in new if p not in old and not p[1].startswith("VAR")]
    assert [p for p in added if "_empty" in p[2]] == [], name


@each_release
def test_names_and_signatures(interface):
    today = released.signatures()
    for name, old in interface["signatures"].items():
        if name in ONLY_RETURNED:
            assert name in today
        else:
            assert_still_callable(name, old, today[name])


@each_release
def test_no_attribute_is_gone(interface):
    today = released.attributes(released_d1942bd.objects())
    for name, old in interface["attributes"].items():
        # `TubeResult.of` took the solver's private objects, so no program could call it.
        assert set(old) - {"of"} <= set(today[name]), name


@each_release
def test_no_flag_is_gone(interface):
    today = released.flags()
    for name, old in interface["flags"].items():
        assert set(old) <= set(today[name]), name


@pytest.mark.parametrize("line", SECOND_INTERFACE["json"])
def test_json_keys(line, tmp_path):
    old = {*INTERFACE["json"].get(line, ()), *SECOND_INTERFACE["json"][line]}
    assert old <= set(released.json_keys(line, tmp_path))


def test_the_tespy_components_interface():
    old, today = SECOND_INTERFACE["tespy"], released_d1942bd.tespy_interface()
    assert_still_callable("TubeExchanger", old["signature"], today["signature"])
    assert today["attributes"] == old["attributes"]


def same(today, old, rel, corrected=frozenset()):
    for name in old.keys() - corrected:
        exact = name.endswith("regime")
        assert today[name] == (old[name] if exact else approx(old[name], rel, nan_ok=True)), name


@pytest.mark.parametrize("case", MODELS)
def test_each_models_values(case):
    corrected = CORRECTED_IN_MODELS.get(case, set())
    same(released.model_values(*case.split(" ")), MODELS[case], 1e-6, corrected)


def test_properties_means_and_the_rig_file():
    today = released.other_values()
    same(today, VALUES["others"], 1e-6, CORRECTED)
    same(today, SECOND_VALUES["blends"], 1e-6)


def test_tubes():
    same(released.tube_values(), VALUES["tubes"], 1e-3)  # the release's own accuracy


@pytest.mark.parametrize("part", released_d1942bd.VALUES)
def test_the_second_releases_values(part):
    # A shooting or a fit ends within its own tolerance, which another processor may shift.
    same(released_d1942bd.VALUES[part](), SECOND_VALUES[part], 1e-5)


def meanings(attrs):
    """With each code's meaning as an item of its own, since later releases may add codes."""
    attrs = dict(attrs)
    codes = zip(attrs.pop("flag_values", ()), attrs.pop("flag_meanings", "").split(), strict=True)
    return attrs | dict(codes)


def test_a_stored_sweep_opens_whole_and_equals_todays(tmp_path):
    shutil.unpack_archive(FOLDER / "sweep.zarr.zip", tmp_path)
    stored = xr.open_zarr(tmp_path, consolidated=False)
    today = fm.sweep(fm.condensation, **released.SWEEP)
    assert stored.attrs["format"] == 1 and stored.attrs.items() <= today.attrs.items()
    xr.testing.assert_allclose(stored, today[list(stored)], rtol=1e-6)
    for name in stored.variables:
        assert meanings(stored[name].attrs).items() <= meanings(today[name].attrs).items()
