"""What a file holds of one channel, and the rate that follows from its time stamps."""

import re
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import numpy as np

from flowmap._shared.errors import InputError, MissingExtra
from flowmap._shared.units import usual_conversion
from flowmap.signals.trace import Origin, Trace, require_samples, with_origin
from flowmap.tables.headings import letters, split_unit

GAP = 1.75  # times the usual step; rounded stamps stay below it, and one lost sample does not
DRIFT = 0.01  # of the duration, by which a stamp may be off an even spacing
JITTER = 0.1  # of the step, as a standard deviation
_TIME_NAMES = (
    "time times timestamp datetime elapsed elapsedtime reltime relativetime xvalue xaxis zeit "
    "second seconds"
).split()


class Stamps(NamedTuple):
    times: np.ndarray  # in s, or in any even count, such as the numbers of images
    place: Callable[[int], str]  # a sample's, in the file's own words


class Recording(NamedTuple):
    name: str
    values: np.ndarray
    unit: str = ""
    rate: float | None = None  # the file's own, in Hz
    origin: Origin = Origin()
    stamps: Stamps | None = None
    why_no_rate: str = "it has no time column and no record of one"

    def trace(self, rate: float | None) -> Trace:
        """A `rate` that is given overrides the file's, and makes bad stamps a mere warning."""
        require_samples(self.name, len(self.values))
        origin = self.origin
        if self.stamps is not None:
            fault, doubt = _faults(self.stamps)
            if fault and rate is None:
                raise InputError(
                    f"{self.name}: {fault} Cut out an even stretch or, if the stamps alone are "
                    "wrong, give --rate (rate=)."
                )
            if fault or doubt:
                remark = f"{self.name}: {fault or doubt} The samples are taken as evenly spaced."
                origin = origin._replace(remarks=(*origin.remarks, remark))
        if rate is None:
            rate = self.rate
        else:
            own = f"; the file has {self.rate:.6g} Hz" if self.rate else ""
            origin = origin._replace(rate_from=f"as given{own}")
        if rate is None:
            raise InputError(
                f"{self.name} has no rate: {self.why_no_rate}. Give it in Hz, with --rate (rate=)."
            )
        return with_origin(Trace(self.values, rate, self.name, self.unit), origin)


def mean_rate(times: np.ndarray) -> float | None:
    if len(times) < 2 or not times[-1] > times[0]:
        return None
    return float(f"{(len(times) - 1) / (times[-1] - times[0]):.9g}")  # without the stamps' rounding


def _faults(stamps: Stamps) -> tuple[str, str]:
    """What rules out an even spacing, and what only casts doubt on it."""
    times, place = stamps
    if np.isnan(times).any():
        return f"there is no time at {place(int(np.isnan(times).argmax()))}.", ""
    steps = np.diff(times)
    if steps.min() < 0:
        return f"the time goes back at {place(int(steps.argmin()) + 1)}.", ""
    if steps.max() == 0:
        return "the time stands still.", ""
    usual = max(steps.mean(), steps[steps > 0].min())  # a coarse clock repeats its stamps
    if steps.max() > GAP * usual:
        lost = steps.max() / np.median(steps[steps > 0])
        return f"there is a gap of {lost:.3g} steps before {place(int(steps.argmax()) + 1)}.", ""
    off = np.abs(times - np.linspace(times[0], times[-1], len(times)))
    if off.max() > max(DRIFT * (times[-1] - times[0]), usual):
        return f"the time stamps are uneven: the rate changes near {place(int(off.argmax()))}.", ""
    if steps.min() > 0 and steps.std() > JITTER * usual:
        return "", f"the time stamps are uneven, by {steps.std() / usual:.0%} of a step."
    return "", ""


def time_unit(heading: str) -> str | None:
    """The unit of a heading that means the time, which may be empty; None for any other."""
    stem, unit = split_unit(heading, "time")
    name = re.sub(r"\d+$", "", letters(stem))
    has_unit = bool(unit and usual_conversion("time", unit))
    if name in _TIME_NAMES or stem == "t" and unit is None or name == "t" and has_unit:
        return unit or ("s" if name in ("xvalue", "second", "seconds") else "")
    return None


def library(name: str, purpose: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError as error:
        raise MissingExtra(
            f'{purpose} needs the extra "signals". From the checkout: pip install ".[signals]"'
        ) from error
