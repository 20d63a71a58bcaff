"""Several models at the same points, and what reaches each of them.

The command, tables, comparisons and tubes all ask here which map and which friction model go with
a heat transfer model, which heat flux and options each one gets, and whose regime is reported.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap._shared.numbers import frozen
from flowmap._shared.regime import Regimes, regime_of
from flowmap._shared.types import Codes
from flowmap.catalogue.entry import Entry
from flowmap.catalogue.limits import JUMPS
from flowmap.predict.arguments import Given
from flowmap.predict.enhancements import tube_of
from flowmap.predict.own_function import gives_regimes
from flowmap.predict.plan import ModelChoice
from flowmap.predict.results import RESULTS, Result, evaluation_of, predict
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import Kind
from flowmap_kernels.answer import DRYOUT

SHARED = ("time_fraction", "enhancement", "oil", "glide_correction", "inclination_deg")


def check_options(settings: Iterable[str], models: Iterable[Entry]) -> None:
    """Refuse an option that none of `models` has."""
    known = list(dict.fromkeys(option.name for model in models for option in model.options))
    for name in set(settings) - {*known, *SHARED}:
        choices = f"The options are {listed(known)}." if known else "They have no options."
        raise InputError(
            f"No model here has the option {name}.{did_you_mean(name, known)} {choices}"
        )


@dataclass(frozen=True)
class Suite:
    """`model` may name a heat transfer model, a map, or both. `settings` has the options of any
    of the models, and those in `SHARED`."""

    mode: str
    model: ModelChoice = None
    friction_model: ModelChoice = None
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def tube(self) -> str:
        return tube_of(self.settings.get("enhancement"))

    @property
    def inclined(self) -> bool:
        """A setting changes the defaults; a point's own inclination, as in a table, does not."""
        return self.settings.get("inclination_deg") is not None

    def with_model(self, entry: Entry) -> "Suite":
        """The same settings for `entry`, with the usual models around it."""
        if entry.job == "pressure_gradient":
            return replace(self, friction_model=entry)
        return replace(self, model=entry)

    @cached_property
    def _own_job(self) -> str:
        return "map" if self.mode == "adiabatic" or gives_regimes(self.model) else self.mode

    def _named(self, job: str) -> Entry | None:
        if isinstance(self.model, Entry) and self.model.job == job:
            return self.model
        if catalogue.is_own(self.model):
            return catalogue.entry(job, self.model) if job == self._own_job else None
        name = self.model.name if isinstance(self.model, Entry) else self.model
        if isinstance(self.model, Entry) and self.model.own:
            return None
        return catalogue.JOBS.get(job, {}).get(name) if isinstance(name, str) else None

    def heat_model(self, kind: Kind, driven: bool) -> Entry | None:
        """None where there is to be no h. `driven` says whether there is a q or a dT."""
        if self.mode not in catalogue.HEAT_MODES:
            if driven:
                raise InputError("Adiabatic flow has no q or dT. Choose boiling or condensation.")
            if self.model is not None:
                catalogue.entry("map", self.model)
            return None
        named: ModelChoice = self._named(self.mode)
        if self._named("map") is None:
            named = self.model
        elif not driven and (not isinstance(named, Entry) or named.needs_drive):
            named = None
        if not driven and named is None:
            return None
        entry = catalogue.choose(self.mode, named, self.tube, kind.name, self.inclined)
        # A user's own properties may be enough for the map alone.
        return entry if named is not None or kind.properties >= set(entry.needs_for(())) else None

    def chart(self, kind: Kind, heat: Entry | None) -> Entry:
        own = catalogue.JOBS["map"].get(heat.own_map) if heat else None
        if own is not None and self._named("map") in (None, own):
            return own
        return catalogue.choose("map", self._named("map"), self.mode, kind.name, self.inclined)

    def friction(self) -> Entry:
        return catalogue.choose("pressure_gradient", self.friction_model, self.tube, None)

    def heats(self, entry: Entry) -> bool:
        """Whether the point's heat flux reaches a map or a friction model."""
        return entry.needs_q or (entry.takes("q") and self.mode == "boiling")

    def share(self, entry: Entry, point: Given) -> dict[str, Any]:
        """What reaches `entry` of `point` and the settings: the heat flux only if it gives h."""
        everything = {**self.settings, **point}
        names = entry.keywords - (set() if entry.gives_h else {"q", "dT"})
        return {name: value for name, value in everything.items() if name in names}

    def check(self, kind: Kind, point: Given) -> None:
        """Refuse a setting that none of the models that will run can honour."""
        heat = self.heat_model(kind, "q" in point or "dT" in point)
        check_options(
            self.settings, [self.chart(kind, heat), self.friction(), *filter(None, [heat])]
        )
        if "time_fraction" in self.settings and heat is None:
            raise InputError("time_fraction is for h in condensation, which needs dT or q.")


class Survey:
    """A suite's results at some points. Each is computed when it is first asked for.

    With `strict`, the heat transfer model refuses a shared setting that it cannot use.
    """

    def __init__(
        self, suite: Suite, sat: Saturation, point: Given, invalid: str, strict: bool = False
    ) -> None:
        self.suite, self.sat, self.point, self.invalid = suite, sat, point, invalid
        kind, self._strict = data_of(sat).kind, strict
        self._driven = "q" in point or "dT" in point
        if strict:
            suite.check(kind, point)
        self.heat_model = suite.heat_model(kind, self._driven)
        self.chart = suite.chart(kind, self.heat_model)

    def _run(self, entry: Entry, **more: Any) -> Result:
        suite = self.suite
        given = suite.share(entry, self.point) | more
        if suite.heats(entry) and not entry.gives_h and self._driven:
            given["q"] = self.point["q"] if "q" in self.point else self.heat and self.heat.q
        correct = given.pop("glide_correction", True)
        mode = suite.mode if suite.mode in entry.fits else None  # a model may borrow a map
        return predict(RESULTS[entry.job], self.sat, entry, given, self.invalid, mode, correct)

    @cached_property
    def heat(self) -> Result | None:
        if self.heat_model is None:
            return None
        insisted = {n: v for n, v in self.suite.settings.items() if n in SHARED and self._strict}
        return self._run(self.heat_model, **insisted)

    @cached_property
    def pattern(self) -> Result:
        return self._run(self.chart)

    @cached_property
    def friction(self) -> Result:
        return self._run(self.suite.friction())

    def of(self, job: str) -> Result:
        result = (
            self.pattern
            if job == "map"
            else self.friction
            if job == "pressure_gradient"
            else self.heat
        )
        if result is None:
            raise InputError("h needs dT or q, and the properties that its model takes.")
        return result

    @property
    def results(self) -> list[Result]:
        return [result for result in (self.heat, self.pattern, self.friction) if result is not None]

    @cached_property
    def regime_code(self) -> Codes:
        """That of the heat transfer model, if it follows the map and the map has no option set."""
        entry = self.heat_model
        if entry is None or entry.own_map != self.chart.name or not self.heat:
            return self.pattern.regime_code
        if not any(option.name in self.suite.settings for option in self.chart.options):
            return self.heat.regime_code
        codes = self.pattern.regime_code
        for cause, mask in evaluation_of(self.heat).breaches:
            if cause == JUMPS.reason:  # where q/h jumps over dT, no flux shows the regime
                codes = frozen(np.where(mask, np.uint8(DRYOUT), np.uint8(codes)))
        return codes

    @property
    def regime(self) -> Regimes:
        return regime_of(self.regime_code)
