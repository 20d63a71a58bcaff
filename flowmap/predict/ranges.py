"""A model's limits as tests in its loop, and the warning about the points that pass them."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from flowmap import catalogue
from flowmap._shared.errors import listed
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.jobs import HeatEntry, MapEntry
from flowmap.catalogue.limits import Limit
from flowmap.catalogue.shared_limits import INCLINED, PLAIN_TUBE, limits_of
from flowmap.predict.runner import Runner
from flowmap.properties.state_data import PROPERTIES, Kind
from flowmap_kernels.engine.program import Band, Program
from flowmap_kernels.engine.step import Step
from flowmap_kernels.measures import given_h

_DRIVE = Step(given_h)


def _steps(limits: Iterable[Limit]) -> tuple[Step, ...]:
    return tuple(dict.fromkeys(limit.step for limit in limits if limit.step))


class Edge(NamedTuple):
    """One way of passing a limit, and the words for it."""

    limit: Limit
    cause: str


class Limits:
    """Those of `entry` that apply to the arguments `names`. Their flags begin at `first_bit`."""

    def __init__(
        self,
        entry: Entry,
        mode: str | None,
        tube: str,
        kind: Kind,
        names: Sequence[str],
        first_bit: int,
    ) -> None:
        self.entry, self.mode, self.tube, self.kind, self.names = entry, mode, tube, kind, names
        known = {*PROPERTIES, *names, *entry.step_for(names).outputs}
        limits = [limit for limit in limits_of(entry, kind.name) if limit.applies(known)]
        self.steps = _steps(limits)
        self.tests: list[tuple[Band, ...]] = []
        self.edges: dict[int, Edge] = {}  # by the flag's value
        for limit in limits:
            for cause, band in limit.edges():
                self.edges[1 << (first_bit + len(self.tests))] = Edge(limit, cause)
                self.tests.append((band,))
        self._warnings: dict[tuple[int, int], str] = {}

    @cached_property
    def _alternatives(self) -> list[Entry]:
        """The built-in models that could do the same job here."""
        fitting = catalogue.models_for(self.entry.job, self.tube)
        return [m for m in fitting if not isinstance(m, MapEntry) or self.mode in m.modes]

    @cached_property
    def _rivals(self) -> list[Entry]:
        return [model for model in self._alternatives if model.range.known]

    @cached_property
    def rivals(self) -> Runner:
        """Given the arguments and `h`, bit k of its flags says that rival k is out of range."""
        known = {*PROPERTIES, *self.names} - {"other_fluid", "heated", "enhanced"}
        if isinstance(self.entry, HeatEntry):
            known |= {"q", "dT"}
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
            passed = [edge for flag, edge in self.edges.items() if flags & flag]
            self._warnings[key] = self.warning("", passed, uncovered)
        return self._warnings[key]

    def warning(self, where: str, passed: list[Edge], uncovered: int) -> str:
        """`uncovered` has the flags that `rivals` raised at the points that are out of range."""
        causes = "; ".join(edge.cause for edge in passed)
        advice = self._advice(passed, uncovered)
        return f"{self.entry.title} is out of its range{where}: {causes}. {advice}"

    def _advice(self, edges: list[Edge], uncovered: int) -> str:
        entry, passed = self.entry, [edge.limit for edge in edges]
        others = [
            rival.name
            for k, rival in enumerate(self._rivals)
            if rival is not entry and not uncovered & (1 << k)
            if not rival.range.fluids or self.kind.name in rival.range.fluids
            if all(rival.range.speaks_of(limit) for limit in passed)
        ]
        advice = "No other model has a known range that covers them."
        if others:
            advice = f"Models whose known range covers them: {listed(others)}."
        unnamed = [m for m in self._alternatives if m is not entry and m.name not in others]
        if PLAIN_TUBE in passed:
            for model in unnamed:
                advice += f" For a {self.tube} tube there is {model.name}: {model.range}."
        if any(edge.cause.startswith("D is below") for edge in edges):
            for model in unnamed:
                if model.range.small_channels:
                    advice += f" For small channels there is {model.name}: {model.range}."
        no_refrigerant = not self.kind.properties.issuperset({"p_crit", "h_lv"})
        if INCLINED in passed:
            able = [m for m in self._alternatives if m.range.any_inclination]
            if unranged := [m.name for m in able if not m.range.known]:
                advice += f" For inclined tubes there is {listed(unranged)}."
            if upright := [m.name for m in self._alternatives if m.range.also_vertical]:
                advice += f" For upward flow in a vertical tube there is {listed(upright)}."
        elif isinstance(entry, MapEntry) and not entry.adiabatic and no_refrigerant:
            usual = catalogue.default_map("adiabatic")
            if usual is not entry:
                advice += f" For gas–liquid flow, such as air and water, use {usual.name}."
        return advice
