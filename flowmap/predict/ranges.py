"""A model's limits as tests in its loop, and the warning about the points that pass them."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from flowmap._shared.errors import listed
from flowmap.catalogue import JOBS
from flowmap.catalogue.entry import Entry, Limit
from flowmap.catalogue.limits import INCLINED, limits_of
from flowmap.predict.runner import Runner
from flowmap.properties.state_data import PROPERTIES, Kind
from flowmap_kernels.engine.program import Band, Program
from flowmap_kernels.engine.step import Step
from flowmap_kernels.measures import given_h

_DRIVE = Step(given_h)


def _steps(limits: Iterable[Limit]) -> tuple[Step, ...]:
    return tuple(dict.fromkeys(limit.step for limit in limits if limit.step))


class Limits:
    """Those of `entry` that apply to the arguments `names`. `case` is the tube or the mode."""

    def __init__(
        self, entry: Entry, case: str, kind: Kind, names: Sequence[str], first_bit: int
    ) -> None:
        self.entry, self.case, self.kind, self.names = entry, case, kind, names
        known = {*PROPERTIES, *names, *entry.step_for(names).outputs}
        limits = [limit for limit in limits_of(entry, kind.name) if limit.applies(known)]
        self.steps = _steps(limits)
        self.tests: list[tuple[Band, ...]] = []
        self.causes: dict[int, str] = {}  # by the flag's value
        for limit in limits:
            for cause, band in limit.edges():
                self.causes[1 << (first_bit + len(self.tests))] = cause
                self.tests.append((band,))
        self._warnings: dict[tuple[int, int], str] = {}

    @cached_property
    def _rivals(self) -> list[Entry]:
        return [m for m in JOBS[self.entry.job].values() if m.range_known and self.case in m.fits]

    @cached_property
    def rivals(self) -> Runner:
        """Given the arguments and `h`, bit k of its flags says that rival k is out of range."""
        known = {*PROPERTIES, *self.names, *(("q", "dT") if self.entry.gives_h else ())}
        known -= {"other_fluid", "heated"}
        limits = [
            [m for m in limits_of(rival, self.kind.name) if m.applies(known)]
            for rival in self._rivals
        ]
        tests = tuple(tuple(Band(m.measured, *m.bounds) for m in own) for own in limits)
        steps = (_DRIVE, *_steps(limit for own in limits for limit in own))
        return Runner(Program(steps, (), tests), (*self.names, "h"))

    def of_one_point(self, flags: int, uncovered: int) -> str:
        key = (flags, uncovered)
        if key not in self._warnings:
            causes = [cause for flag, cause in self.causes.items() if flags & flag]
            self._warnings[key] = self.warning("", causes, uncovered)
        return self._warnings[key]

    def warning(self, where: str, causes: list[str], uncovered: int) -> str:
        """`uncovered` has the flags that `rivals` raised at the points that are out of range."""
        entry = self.entry
        others = [
            rival.name
            for k, rival in enumerate(self._rivals)
            if rival is not entry and not uncovered >> k & 1
            if not rival.fluids or self.kind.name in rival.fluids
        ]
        advice = "No other model has a known range that covers them."
        if others:
            advice = f"Models whose known range covers them: {listed(others)}."
        if any(cause.startswith(INCLINED.reason) for cause in causes):
            able = [
                m for m in JOBS[entry.job].values() if m.any_inclination and self.case in m.fits
            ]
            if unranged := [m.name for m in able if not m.range_known]:
                advice += f" For inclined tubes there is {listed(unranged)}."
        elif (
            entry.job == "map"
            and not entry.adiabatic
            and not {"p_crit", "h_lv"} <= self.kind.properties
        ):
            usual = next(m.name for m in JOBS["map"].values() if "adiabatic" in m.default_for)
            advice += f" For gas–liquid flow, such as air and water, use {usual}."
        return f"{entry.title} is out of its range{where}: {'; '.join(causes)}. {advice}"
