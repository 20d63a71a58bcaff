"""The call of a point function, from its keywords to its result.

What a `Case` decides depends on the keywords' names and types, and on the spans in which the
diameter and the slope lie. So its decisions are kept, and a later call that agrees in those goes
straight to the compiled loop.
"""

from bisect import bisect
from collections.abc import Callable
from operator import itemgetter
from struct import Struct
from typing import TypeVar

from flowmap._shared.errors import warn
from flowmap._shared.labels import align
from flowmap._shared.numbers import Inputs
from flowmap.catalogue.defaults import SIZE_EDGES
from flowmap.predict.arguments import NUMBER, Given
from flowmap.predict.calculation import Calculation
from flowmap.predict.case import Case, ModelChoice
from flowmap.predict.choices import Choices
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.geometry import FIRST_LEVEL, GEOMETRIES, ORDINARY_LEVEL, one_geometry
from flowmap.predict.notes import range_notes, warning_of
from flowmap.predict.results import Result, notes_of, result_from
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData, Substance
from flowmap_kernels.engine.jit import asked_to_interpret
from flowmap_kernels.engine.payoff import kept_once_compiled
from flowmap_kernels.engine.point import Outputs

R = TypeVar("R", bound=Result)
_MOST_SHORTCUTS = 4096
_new = object.__new__  # a result has no __init__, which would cost a twentieth of a single point


class Shortcut:
    """The decisions of `case` for all calls whose keywords have the types of those in `given`,
    in tubes of one `geometry`."""

    def __init__(self, case: Case, substance: Substance, given: Given, geometry: int) -> None:
        assert case.job is not None
        given = {name: value for name, value in given.items() if value is not None}
        models = case.models(substance, given, geometry=GEOMETRIES[geometry])
        entry = models.of(case.job)
        self.case, self.choices = case, Choices({geometry: models})
        own = case.keywords_for(entry, models, given)
        self.plan = plan = case.plan(entry, models, substance, own)
        self.is_kept = not (entry.own or models.map.own)  # a function may be edited in place

        # A map that the user names, or gives an option, runs at once and warns with the model.
        self.for_map = case.for_map_alone(entry, models.map, given)
        self.runs_map = case.map_is_chosen(entry, models.map, given)
        self.gives_regime = case.kernel_gives_regime(entry, models.map, given)

        keywords, arguments = dict(plan.signature.keywords), plan.arguments
        all_numbers = all(keywords[name] == NUMBER for name in arguments.plain)
        self.is_one_point = all_numbers and not entry.own and not self.runs_map
        self.suspect, self.pack = plan.suspect, Struct(f"{len(plan.names)}d").pack
        self.numbers: Callable[[Given], tuple[float, ...]] = itemgetter(*arguments.plain)
        # With a single name, itemgetter gives no tuple.
        self.derives = bool(arguments.readers or arguments.defaults) or len(arguments.plain) == 1
        self._warnings: dict[int, str] = {}

    @kept_once_compiled
    def at_point(self) -> tuple[Callable[[bytearray], Outputs], bool]:
        return self.plan.runner.bound()

    def derived(self, data: StateData, given: Given) -> list[float] | None:
        """One point's arguments, if they are more than its `numbers`; None if one is an array."""
        arguments = self.plan.arguments
        numbers = [given[name] for name in arguments.plain]
        for reader in arguments.readers:
            for number in reader.read(given, data):
                if not isinstance(number, float):
                    return None
                numbers.append(number)
        numbers += arguments.defaults.values()
        return numbers

    def warning(self, flags: int) -> str:
        """The warning about one point that is out of range."""
        if flags not in self._warnings:
            self._warnings[flags] = warning_of(range_notes(self.plan.limits.breaches(flags, flags)))
        return self._warnings[flags]


_shortcuts: dict[tuple[object, ...], Shortcut] = {}


def predict(
    result_class: type[R],
    sat: Saturation,
    model: ModelChoice,
    given: Given,
    invalid: str,
    mode: str | None = None,
    map_model: ModelChoice = None,
    glide_correction: object = True,
) -> R:
    """Plan the call, run it, warn of what is out of range, and return the result."""
    data, D = data_of(sat), given["D"]
    # The two commonest tubes are sorted here, since `one_geometry` adds a third to a single point.
    if type(D) is float and given.get("inclination_deg") is None:
        geometry: int | None = FIRST_LEVEL + bisect(SIZE_EDGES, D)
    elif D is None and given.get("inclination_deg") is None:
        geometry = ORDINARY_LEVEL
    else:
        geometry = one_geometry(given)
    key = (
        result_class, data.substance, geometry, model, map_model, mode, glide_correction,
        asked_to_interpret(), *given, *map(type, given.values()),
    )  # fmt: skip
    try:
        shortcut = _shortcuts[key]
    except (KeyError, TypeError):  # a new call, or a setting so wrong that it has no hash
        if result_class._job == "map":
            case = Case.of_flow(model, mode, data.substance, given)
        else:
            case = Case.of_call(result_class._job, model, mode, map_model)
        keywords = {**given, "glide_correction": glide_correction}
        if geometry is None:
            return _in_several_tubes(result_class, case, sat, keywords, invalid)
        shortcut = Shortcut(case, data.substance, keywords, geometry)
        if len(_shortcuts) > _MOST_SHORTCUTS:
            _shortcuts.clear()
        if shortcut.is_kept:
            _shortcuts[key] = shortcut

    result = _new(result_class)
    result._shortcut = shortcut
    # A single point goes straight to the compiled loop. Each line here is a part of its cost.
    if (
        shortcut.is_one_point
        and data.packed is not None
        and (invalid == "raise" or invalid == "nan")
    ):
        numbers = shortcut.derived(data, given) if shortcut.derives else shortcut.numbers(given)
        if numbers is not None:
            value, code, flags = shortcut.at_point(data.packed + shortcut.pack(*numbers))
            if not flags & shortcut.suspect:
                result._known = {}
                result._value = value  # type: ignore[assignment]
                result._numbers = numbers
                result._given = given
                result._data = data
                result._code = code
                result._flags = flags
                if flags:
                    warn(shortcut.warning(flags))
                return result

    found = Evaluation.of(shortcut.plan, sat, given, invalid, shortcut.for_map)
    result._known, result._value, result._numbers = {"_evaluation": found}, found.value, None
    if shortcut.runs_map:
        warn(warning_of(notes_of(result)))
    elif found.raised or found.inputs.doubts:
        warn(warning_of(found.notes()))
    return result


def _in_several_tubes(
    result_class: type[R], case: Case, sat: Saturation, given: Given, invalid: str
) -> R:
    """The call whose points may have different default models."""
    aligned, axes = align({"sat": sat, **given})
    result = result_from(result_class, Calculation.of_call(case, aligned, axes, Inputs(invalid)))
    warn(warning_of(notes_of(result)))
    return result
