"""How well a map's probabilities come true."""

from typing import NamedTuple

import numpy as np

from flowmap._shared.regime import Regime
from flowmap.predict.sampling import REGIMES
from flowmap.scoring.hits import Observations, accepted_for, class_of

BIN_EDGES = (0.6, 0.7, 0.8, 0.9)
_CLASSES = tuple(dict.fromkeys(map(class_of, REGIMES)))
_IN_CLASS = np.array([[class_of(regime) == name for regime in REGIMES] for name in _CLASSES], float)


class Bin(NamedTuple):
    """The rows of about the same confidence."""

    n: int
    confidence: float  # their mean
    came_true: float  # the share of them whose likeliest class was observed


class Reliability(NamedTuple):
    brier: float
    calibration_error: float
    bins: list[Bin]


class Forecast:
    """Each row's probabilities, summed by class, against its observation.

    The classes that an observed transition accepts count as one. `shares` has a row for each of
    `REGIMES`, and is NaN in the columns that do not count.
    """

    def __init__(self, observations: Observations, shares: np.ndarray) -> None:
        accepted = np.array([_accepted(named) for named in observations.named])[observations.label]
        by_class = _IN_CLASS @ shares
        self._of_observed = (by_class * accepted.T).sum(axis=0)
        self._of_others = by_class * ~accepted.T

    def brier(self) -> np.ndarray:
        """Each row's Σ (P − [observed])²."""
        return (1 - self._of_observed) ** 2 + (self._of_others**2).sum(axis=0)

    def reliability(self) -> Reliability:
        used = ~np.isnan(self._of_observed)
        observed, rival = self._of_observed[used], self._of_others[:, used].max(axis=0)
        confidence, came_true = np.maximum(observed, rival), observed > rival
        place = np.digitize(confidence, BIN_EDGES)
        bins = [
            Bin(int(rows.sum()), float(confidence[rows].mean()), float(came_true[rows].mean()))
            for rows in (place == k for k in np.unique(place))
        ]
        error = sum(b.n * abs(b.confidence - b.came_true) for b in bins) / len(confidence)
        return Reliability(float(self.brier()[used].mean()), error, bins)


def _accepted(observed: tuple[Regime, ...]) -> list[bool]:
    classes = set(map(class_of, accepted_for(observed)))
    return [name in classes for name in _CLASSES]
