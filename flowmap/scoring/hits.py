"""How often a map gives the regime that was observed."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from flowmap._shared.regime import Regime
from flowmap.tables.points import Points
from flowmap.tables.regime_labels import regimes_named

# Maps and observers divide the flow differently, so `hit_rate` counts in four classes.
CLASSES = (Regime.stratified, Regime.intermittent, Regime.annular, Regime.bubbly)
_CLASS_OF = {
    Regime.stratified_wavy: Regime.stratified,
    Regime.slug: Regime.intermittent,
    Regime.slug_stratified_wavy: Regime.intermittent,
    Regime.churn: Regime.intermittent,
    Regime.plug: Regime.intermittent,
    Regime.mist: Regime.annular,
    Regime.dryout: Regime.annular,
}
KINDS_OF_INTERMITTENT = frozenset({Regime.slug, Regime.plug, Regime.churn})

Confusion = dict[str, dict[str, int]]  # observed → predicted → count


class Observations(NamedTuple):
    """`named` has the regimes of each distinct label, and `label` each row's place in that list."""

    named: list[tuple[Regime, ...]]
    label: np.ndarray


class Hits(NamedTuple):
    rate: float
    fine_rate: float
    confusion: Confusion
    observed_kinds: frozenset[Regime]  # which of slug, plug and churn were observed,
    predicted_kinds: frozenset[Regime]  # and predicted


def observations_of(points: Points) -> Observations:
    """A row whose label names no regime is marked as unusable."""
    label, texts = pd.factorize(points.columns["regime"], use_na_sentinel=False)
    texts = [str(text).strip() for text in texts]
    named = [regimes_named(text) for text in texts]
    unknown = np.flatnonzero(np.array([not regimes for regimes in named])[label])
    advice = (
        "must be a name such as annular, slug, SW or DB, or a transition such as I/A; "
        "--labels 1=SS,3=A (labels=) explains codes."
    )
    points.blame(unknown, [f"regime = {texts[k]!r:.40}: {advice}" for k in label[unknown]])
    return Observations(named, label)


def class_of(regime: Regime) -> Regime:
    return _CLASS_OF.get(regime, regime)


def accepted_for(observed: tuple[Regime, ...]) -> tuple[Regime, ...]:
    """The regimes that agree with an observation, which may be a transition between two."""
    return (*observed, Regime.transition) if len(observed) == 2 else observed


def _same(one: Regime, other: Regime) -> bool:
    """`intermittent` leaves its kind open, so it matches each of them."""
    if Regime.intermittent in (one, other):
        return class_of(one) == class_of(other)
    return one == other


def count_hits(observations: Observations, codes: np.ndarray) -> Hits:
    """`codes` are those of the predicted regimes, and NaN in the rows that do not count.

    An observed transition is a hit for either of its regimes, and for `transition`. In the
    confusion matrix it then counts as the class that was predicted, and otherwise as its first.
    """
    rows = pd.DataFrame({"label": observations.label, "code": codes}).dropna()
    pairs = [
        (observations.named[label], list(Regime)[int(code)], int(count))
        for (label, code), count in rows.value_counts().items()
    ]
    gives_transition = any(predicted == Regime.transition for _, predicted, _ in pairs)
    classes = (*CLASSES, Regime.transition) if gives_transition else CLASSES
    confusion = {str(row): {str(column): 0 for column in classes} for row in classes}
    hits = fine_hits = 0
    for observed, predicted, count in pairs:
        accepted = accepted_for(observed)
        is_hit = class_of(predicted) in map(class_of, accepted)
        hits += count * is_hit
        fine_hits += count * any(_same(predicted, regime) for regime in accepted)
        confusion[class_of(predicted if is_hit else observed[0])][class_of(predicted)] += count
    return Hits(
        hits / len(rows),
        fine_hits / len(rows),
        confusion,
        KINDS_OF_INTERMITTENT.intersection(r for observed, _, _ in pairs for r in observed),
        KINDS_OF_INTERMITTENT.intersection(predicted for _, predicted, _ in pairs),
    )


def without_empty_classes(confusion: Confusion) -> Confusion:
    """Without the rows of what was never observed, and the columns of what was never predicted."""
    columns = [name for name in confusion if any(row[name] for row in confusion.values())]
    return {
        observed: {name: row[name] for name in columns}
        for observed, row in confusion.items()
        if any(row.values())
    }
