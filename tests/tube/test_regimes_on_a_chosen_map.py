"""A tube's regimes and their lengths, on any map."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from pytest import approx

import flowmap as fm
from support import OPTIONS, TUBES
from support.exchangers import DISCHARGE, condenser, evaporator

FEED = {"m_dot": 0.012, "T_sat_in": 278.15, "x_in": 0.1}


def halves(x, border=0.5):
    return np.where(x < border, "slug", "annular")


def assert_same_numbers(one, other):
    regimes = {"regime", "regime_lengths", "map_model", "map_in_range", "range_notes"}
    for values, others in ((one.to_dict(), other.to_dict()), (one.profile, other.profile)):
        for name in values.keys() - regimes:
            assert_array_equal(values[name], others[name], name)


@pytest.mark.parametrize("map_model", ["taitel_dukler", "el_hajal", halves])
def test_a_condensers_numbers_stay_to_the_last_bit(map_model):
    plain, chosen = (
        condenser(map_model=m).size(**DISCHARGE, subcooling=5) for m in (None, map_model)
    )
    assert_same_numbers(plain, chosen)
    assert sum(chosen.regime_lengths.values()) == approx(plain.zone_lengths["two_phase"], rel=1e-8)
    assert (chosen.regime_lengths == plain.regime_lengths) == (map_model == "el_hajal")
    assert pickle.loads(pickle.dumps(chosen)).map_in_range == chosen.map_in_range


@pytest.mark.parametrize("model", ["wojtan", "wattelet"])
@pytest.mark.parametrize(
    "chosen", [{"map_model": "mandhane"}, {"map_model": "wojtan", "fixed_G": 30}]
)
def test_dryout_stays_where_it_was(model, chosen):
    plain, other = (evaporator(model=model, **m).size(**FEED, superheat=3) for m in ({}, chosen))
    assert plain.z_dryout > 0
    assert_same_numbers(plain, other)


def test_a_boundary_is_located_between_the_rows():
    """The length up to a quality is also that of a tube that is sized for it."""
    hx = condenser(map_model=halves, border=0.37, wall=fm.WallTemperature(310))
    whole, upper = (hx.size(**DISCHARGE, x_out=x) for x in (0.05, 0.37))
    assert list(whole.regime_lengths) == ["annular", "slug"]
    assert whole.regime_lengths["annular"] == approx(upper.zone_lengths["two_phase"], rel=1e-4)


def test_the_lengths_equal_those_of_a_march_that_follows_the_map():
    """On a slope, the march itself stops at each of barnea's boundaries."""
    settings = {"model": "shah_1979", "wall": fm.WallTemperature(310), "inclination_deg": -0.01}
    followed, chosen = (
        condenser(**settings | more).size(**DISCHARGE, x_out=0.01)
        for more in ({}, {"map_model": "barnea", "inclination_deg": -0.00999})
    )
    assert len(followed.regime_lengths) > 1
    assert chosen.regime_lengths == approx(followed.regime_lengths, rel=1e-3)


def test_a_chosen_maps_range_has_its_own_flag():
    tube = dict(mode="condensation", T=313.15, D=8e-3, G=300, x_in=0.9, wall=fm.HeatFlux(2e4))
    with pytest.warns(fm.RangeWarning, match="barnea map is out of its range over 2 of the tube's"):
        found = fm.rate_tube("R22", **tube, L=2, map_model="barnea")
    assert (found.map_model, found.in_range, found.map_in_range) == ("barnea", True, False)
    assert fm.rate_tube("R22", **tube, L=2).map_in_range


def test_a_wrong_map_or_option_is_refused_at_once():
    with pytest.raises(fm.InputError, match="does not fit condensation"):
        condenser(map_model="kattan")
    with pytest.raises(fm.InputError, match="annular_level = 2"):
        condenser(map_model="taitel_dukler", annular_level=2)
    with pytest.raises(fm.InputError, match="No model here has the option fixed_G"):
        condenser(model="shah_1979", map_model="taitel_dukler", fixed_G=300)


@pytest.mark.parametrize(
    "model", fm.models("condensation") + fm.models("boiling"), ids=lambda m: f"{m.job}-{m.name}"
)
def test_every_models_tube_can_be_plotted(model, close_figures, compiled_as_for_users):
    ends = {"x_in": 0.3, "x_out": 0.8} if model.job == "boiling" else {"x_in": 0.8, "x_out": 0.3}
    tube = fm.size_tube(
        "R134a", mode=model.job, T=293.15, D=6e-3, G=300, **ends, wall=fm.HeatFlux(1e4),
        model=model.name, enhancement=TUBES[model.tubes[0]], **OPTIONS.get(model.name, {}),
    )  # fmt: skip
    on_map = tube.plot().axes[-1]
    (path,) = [line for line in on_map.lines if line.get_label().startswith("Path")]
    assert path.get_xdata()[[0, -1]] == approx(list(ends.values()))
