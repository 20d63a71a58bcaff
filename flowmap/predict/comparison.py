"""Every model that fits, at the same points."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.errors import InputError, collect_warnings
from flowmap.catalogue.entry import Entry
from flowmap.predict.average import main_value
from flowmap.predict.results import Result, evaluation_of
from flowmap.predict.spread import Spread, spread_of
from flowmap.predict.suite import Suite, Survey
from flowmap.properties.state import Saturation


def candidates(job: str, case: str, also: Any) -> list[Entry]:
    """The built-in models that fit the tube or the mode `case`, and then the user's."""
    entries = {m.name: m for m in catalogue.JOBS[job].values() if case in m.fits}
    listing = isinstance(also, Iterable) and not isinstance(also, str)
    for model in also if listing else filter(None, [also]):
        entry, number = catalogue.choose(job, model, case, None), 1
        name = entry.name
        while entries.get(name, entry) is not entry:
            name = f"{entry.name} ({(number := number + 1)})"
        entries[name] = entry if name == entry.name else replace(entry, name=name)
    return list(entries.values())


@dataclass(frozen=True)
class Field:
    """One job's results by model, and why each of the other models could not run."""

    results: dict[str, Result]
    refused: dict[str, str]
    shape: tuple[int, ...]

    @property
    def entries(self) -> list[Entry]:
        return [evaluation_of(result).plan.entry for result in self.results.values()]

    @cached_property
    def spread(self) -> Spread:
        results, shape = self.results.values(), (len(self.results), *self.shape)
        values = np.reshape([np.broadcast_to(main_value(r), self.shape) for r in results], shape)
        inside = np.reshape([np.broadcast_to(r.in_range, self.shape) for r in results], shape)
        return spread_of(self.entries, values, inside.astype(bool))


def field_of(
    entries: Sequence[Entry], suite: Suite, sat: Saturation, point: Mapping[str, Any]
) -> Field:
    """Run each model with the settings that it can use. A fault of the user's own is an error."""
    results, refused = {}, {}
    for model in entries:
        try:
            with collect_warnings():
                survey = Survey(
                    suite.with_model(model), sat, point, "raise" if model.own else "nan"
                )
                results[model.name] = survey.of(model.job)
        except InputError as error:
            if model.own:
                raise
            refused[model.name] = str(error)
    shapes = [evaluation_of(result).inputs.shape for result in results.values()]
    return Field(results, refused, np.broadcast_shapes(np.shape(point["x"]), *shapes))


def is_misleading(result: Result) -> bool:
    """A mean far outside its narrow range would set the scale, and hide the other models."""
    return bool(evaluation_of(result).plan.entry.mean_over and not np.any(result.in_range))
