"""`blend="everywhere"`: a given time fraction applies in every regime."""

import numpy as np
import pytest
from pytest import approx

import flowmap as fm
from support import R22

GRID = dict(D=8.38e-3, G=np.geomspace(25, 1400, 20)[:, None], x=np.linspace(0.05, 0.95, 10))


@pytest.mark.parametrize("drive", [{"dT": 4}, {"q": 1e4}])
def test_h_is_the_blend_in_every_regime(drive):
    c = fm.condensation(R22, **GRID, **drive, time_fraction=0.3, blend="everywhere")
    assert {"stratified", "stratified_wavy", "intermittent", "annular", "mist"} <= {*c.regime.flat}
    assert c.h == approx(0.3 * c.h_shear + 0.7 * c.h_grav) and np.all(c.time_fraction == 0.3)


def test_its_ends_are_the_published_model_in_annular_and_stratified_flow():
    plain = fm.condensation(R22, **GRID, dT=4)
    for tf, regime in ((1, "annular"), (0, "stratified")):
        ends = fm.condensation(R22, **GRID, dT=4, time_fraction=tf, blend="everywhere")
        assert ends.h[plain.regime == regime] == approx(plain.h[plain.regime == regime])


def test_the_default_leaves_other_regimes_alone():
    plain, blended = (fm.condensation(R22, **GRID, dT=4, time_fraction=tf) for tf in (None, 0.3))
    assert np.array_equal(plain.h != blended.h, plain.regime == "intermittent")


def test_a_point_outside_the_measured_ones_is_flagged_in_any_regime():
    measured = fm.TimeFractionMap(G=[300, 300, 400], x=[0.1, 0.3, 0.2], tf=[0.2, 0.5, 0.5])
    annular = dict(D=8.38e-3, G=400, x=0.8, dT=4, time_fraction=measured)
    assert fm.condensation(R22, **annular).in_range
    assert not fm.condensation(R22, **annular, blend="everywhere").in_range


@pytest.mark.parametrize(
    ("tf", "message"), [("estimate", "for a measured time fraction"), (None, "needs time_fraction")]
)
def test_it_needs_a_measured_time_fraction(tf, message):
    with pytest.raises(fm.InputError, match=message):
        fm.condensation(R22, **GRID, dT=4, time_fraction=tf, blend="everywhere")
