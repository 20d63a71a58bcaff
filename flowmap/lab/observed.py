"""Observed regimes, in their usual spellings."""

import numpy as np
import pandas as pd

from flowmap._shared.regime import Regime
from flowmap.lab.headings import letters

_SPELLINGS = {
    Regime.stratified: "s ss st strat stratifiedsmooth smoothstratified smooth fullystratified",
    Regime.stratified_wavy: "sw w wavy wave wavystratified stratifiedwave stratwavy",
    Regime.intermittent: "i int plug eb elongatedbubble slugplug plugslug",
    Regime.annular: "a an ann annularmist wavyannular annularwavy annulardispersed",
    Regime.mist: "m mf misty spray",
    Regime.bubbly: "b db bubble dispersedbubble dispersedbubbly",
    Regime.slug: "sl",
    Regime.slug_stratified_wavy: "slugsw slugwavy ssw",
    Regime.dryout: "d do",
}
_REGIMES = {
    spelling: regime
    for regime, others in _SPELLINGS.items()
    for spelling in (letters(regime), *others.split())
}

# Maps and observers divide the flow differently, so hits are counted in these four classes.
CLASSES = ("stratified", "intermittent", "annular", "bubbly")
CLASS_OF = {
    **{name: name for name in CLASSES},
    "stratified_wavy": "stratified",
    "slug": "intermittent",
    "slug_stratified_wavy": "intermittent",
    "mist": "annular",
    "dryout": "annular",
}


def observed_regimes(labels: np.ndarray) -> np.ndarray:
    """Each label's `Regime`. One that we do not know stays as it is."""
    codes, texts = pd.factorize(labels)
    known = [_REGIMES.get(letters(str(t)).removesuffix("flow"), str(t).strip()) for t in texts]
    return np.array(known, dtype=object)[codes]


def classes_of(regimes: np.ndarray) -> np.ndarray:
    """The place in `CLASSES` of each regime, and −1 for anything else."""
    codes, names = pd.factorize(regimes)
    return np.array([CLASSES.index(CLASS_OF[n]) if n in CLASS_OF else -1 for n in names])[codes]
