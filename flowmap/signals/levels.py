"""The indicator's level in each mode of the flow, from references or from a run by itself.

A steady run has one level, and nothing in it says which. A split would cut its noise in half and
give a believable 0.5, so a run by itself has to pass a test for two levels.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft

from flowmap._shared.types import Floats
from flowmap.signals.indicator import Indicator, mean_square
from flowmap.signals.trace import stays

BLOCKS = 10
LEAST_RATIO = 2.5  # of the levels of "activity"; spiky noise reaches less
LEAST_EXCESS = 1.3  # of its scatter, over that of noise with the same spectrum
LEAST_PASSAGES = 10  # between the quarter points, for "level"


class Levels(NamedTuple):
    low: float
    high: float

    def at(self, share: float) -> float:
        """Linear in the indicator itself. In its logarithm, each burst would grow wider."""
        return self.low + share * (self.high - self.low)


class NoLevels(Exception):
    """The two modes cannot be told apart. The message says why."""


def of_references(gravity: Floats, shear: Floats) -> tuple[Levels, bool]:
    """The medians of their indicators, and whether shear is the high one."""
    shear_is_high = bool(np.median(shear) > np.median(gravity))
    low, high = (gravity, shear) if shear_is_high else (shear, gravity)
    top, bottom = np.percentile(low, 95), np.percentile(high, 5)
    if top >= bottom:
        raise NoLevels(
            f"The references overlap: the lower one's 95th percentile is {top:.3g}, and the higher "
            f"one's 5th is {bottom:.3g}. Try another band or channel, or a longer window."
        )
    return Levels(float(np.median(low)), float(np.median(high))), shear_is_high


def of_activity(indicator: Indicator) -> Levels:
    split = np.exp(np.log(np.percentile(indicator.values, [1, 99])).mean())
    levels = _on_either_side(indicator.values, split)
    if levels.high < LEAST_RATIO * levels.low:
        raise _steady(f"its levels differ by a factor of only {levels.high / levels.low:.2g}")
    noise = mean_square(_with_random_phases(indicator.filtered), indicator.window)
    if _scatter(indicator.values) <= LEAST_EXCESS * _scatter(noise):
        raise _steady("it varies hardly more than noise with its spectrum does")
    return levels


def of_level(indicator: Indicator) -> Levels:
    values = indicator.values
    levels = _on_either_side(values, _otsu_split(values))
    reach = (levels.high - levels.low) / 8
    low, middle, high = (np.sum(np.abs(values - levels.at(s)) < reach) for s in (0, 0.5, 1))
    if 2 * middle >= min(low, high):
        raise _steady("its values have no two distinct peaks")
    beyond_quarters = values[(values < levels.at(0.25)) | (values > levels.at(0.75))]
    passages = len(stays(beyond_quarters > levels.at(0.5))[0]) - 1
    if passages < LEAST_PASSAGES:
        raise _steady(f"it passes between its levels only {passages} times")
    return levels


def _steady(reason: str) -> NoLevels:
    return NoLevels(
        f"The run seems steady: {reason}. Nothing in it says which mode it is in, so give "
        "references (gravity and shear) or a threshold."
    )


def _on_either_side(values: Floats, split: float) -> Levels:
    is_high = values > split
    if is_high.all() or not is_high.any():
        raise _steady("its indicator never changes")
    return Levels(float(np.median(values[~is_high])), float(np.median(values[is_high])))


def _otsu_split(values: Floats) -> float:
    """The one that gives the two sides the greatest variance between them."""
    ordered = np.sort(values)
    below = np.arange(1, len(values))
    between = np.cumsum(ordered - ordered.mean())[:-1] ** 2 / (below * (len(values) - below))
    return float(ordered[between.argmax()])


def _with_random_phases(values: Floats) -> Floats:
    amplitudes = np.abs(fft.rfft(values))
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, len(amplitudes))
    return fft.irfft(amplitudes * np.exp(1j * phases), len(values))


def _scatter(indicator: Floats) -> float:
    """Within blocks, so that a slow drift of the gain does not count."""
    return float(np.median([block.std() for block in np.array_split(np.log(indicator), BLOCKS)]))
