"""The Brier score and the calibration error, by hand and on other people's observations."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import flowmap as fm
from flowmap import catalogue
from support import DATA, needs_data
from validation import reliability

SEEN = dict(fluid="R22", T=313.15, D=8e-3, G=500)


def steps(x):
    return np.where(x > 0.5, "annular", "slug")


def score_of(table, **arguments):
    ranking = fm.assess(table, mode="condensation", also=[steps], **arguments)
    return next(score for score in ranking if score["model"] == "steps")


def test_a_sharp_map_scores_twice_its_misses():
    table = dict(SEEN, x=[0.2, 0.4, 0.6, 0.8], regime=["I", "A", "A", "mist"])
    score = score_of(table, blur=0)
    assert (score["hit_rate"], score["brier"], score["calibration_error"]) == (0.75, 0.5, 0.25)
    assert "brier" not in score_of(table)


def test_a_tables_uncertainty_counts():
    table = dict(SEEN, x=[0.6, 0.4], u_x=0.1, regime=["A", "A"])
    p = norm.cdf(1)
    score = score_of(table, blur=0)
    assert score["brier"] == approx((2 * (1 - p) ** 2 + 2 * p**2) / 2, abs=0.005)
    assert score["calibration_error"] == approx(p - 0.5, abs=0.005)


def test_an_observed_transition_accepts_both_sides():
    table = dict(SEEN, x=[0.45, 0.55], regime="I/A")
    assert score_of(table, probabilities=True)["brier"] == approx(0)


def test_the_plot_gains_a_reliability_diagram(close_figures):
    table = dict(SEEN, x=[0.2, 0.4, 0.6, 0.8], regime=["I", "A", "A", "A"])
    ranking = fm.assess(table, mode="condensation", probabilities=True)
    last = ranking.plot().axes[-1]
    assert last.get_title() == f"{ranking[0]['model']}: Brier score {ranking[0]['brier']:.3f}"
    assert "borrowed" in repr(ranking) and "Brier score" in ranking.to_latex()


def test_probabilities_are_refused_for_h():
    with pytest.raises(fm.InputError, match="for observed regimes"):
        fm.assess(dict(SEEN, x=0.5, dT=4, h=[3e3]), mode="condensation", measured="h", blur=0.2)


@needs_data
def test_the_default_blur_is_called_known_where_it_comes_true():
    scores = {score["model"]: score for _, score in reliability.scores(DATA)}
    assert scores["barnea"]["n"] == 8212
    assert scores["barnea"]["brier"] <= 0.30
    reliable = {name for name, score in scores.items() if score["calibration_error"] <= 0.05}
    assert "barnea" in reliable
    assert reliable == {name for name, entry in catalogue.JOBS["map"].items() if entry.blur_holds}
