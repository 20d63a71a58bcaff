"""What the predicting functions return."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from flowmap._shared.display import describe, flat_frame, html_table
from flowmap._shared.errors import InputError, warn
from flowmap._shared.labels import align, dimensions, index_of
from flowmap._shared.numbers import Inputs, frozen
from flowmap._shared.regime import Regimes, regime_of
from flowmap._shared.types import Codes, Flags, Real, Values
from flowmap._shared.units import attributes
from flowmap.catalogue.entry import Entry
from flowmap.predict.arguments import Given
from flowmap.predict.choice import ModelChoice, ModelSet
from flowmap.predict.evaluation import Evaluation, gather, option_value
from flowmap.predict.on_map import evaluate_map, with_jumps_as_dryout
from flowmap.predict.plan import Plan, form_of, models_for_call, plan_for
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.step import Step
from flowmap_kernels.oil import temperature_rise

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_OIL_RISE = Step(temperature_rise)
T = TypeVar("T")
R = TypeVar("R", bound="Result")
_new = object.__new__  # a result has no __init__, which would cost a twentieth of a single point


class _once(Generic[T]):
    """A read-only attribute that is computed on first use."""

    def __init__(self, function: Callable[[R], T]) -> None:
        self.function: Callable[..., T] = function
        self.__doc__ = function.__doc__

    def __get__(self, result: "Result | None", owner: type) -> T:
        if result is None:
            return cast(T, self)
        name = self.function.__name__
        if name not in result._known:
            result._known[name] = self.function(result)
        return cast(T, result._known[name])


_MAIN_VALUE = cast(_once[Values], property(attrgetter("_value")))


class Result:
    """An immutable set of values: Python scalars for scalar inputs, and otherwise arrays.

    `model` is the model's name. `in_range` is true where the point is valid and passes no known
    limit; `range_known` says whether the model has a published range at all. `regime` holds
    `Regime` members, and `regime_code` their `uint8` codes. A model's further values, which its
    entry in the catalogue lists, are attributes too, and are computed on first use.
    """

    __slots__ = ("_code", "_data", "_flags", "_invalid", "_known", "_numbers", "_plan", "_value")
    _job: ClassVar[str]
    _main: ClassVar[str]  # the name of `_value`
    _fields: ClassVar[tuple[str, ...]]

    _plan: Plan
    _value: Values
    _known: dict[str, object]  # what has been computed so far
    # A sound single point keeps only what follows, until more than its main values is asked for.
    _numbers: Sequence[float] | None  # its arguments, in the plan's order; None for other results
    _data: StateData
    _invalid: str
    _code: int
    _flags: int

    def __getattr__(self, name: str) -> Values:
        if name.startswith("_") or name not in self._detail_names:
            owner = "A result" if name.startswith("_") else f"The model {self.model}"
            raise AttributeError(f"{owner} gives no {name}.")
        return self._details[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._detail_names]

    @_once
    def _evaluation(self) -> Evaluation:
        assert self._numbers is not None
        numbers = [frozen(float(number)) for number in self._numbers]
        arguments = dict(zip(self._plan.names, numbers, strict=True))
        return Evaluation(self._plan, self._data, arguments, Inputs(self._invalid))

    @property
    def model(self) -> str:
        return self._plan.entry.name

    @property
    def range_known(self) -> bool:
        return self._plan.entry.range.known

    @property
    def in_range(self) -> Flags:
        if self._numbers is not None:
            return cast(Flags, self._flags == 0)
        return self._in_range

    @_once
    def _in_range(self) -> Flags:
        return self._evaluation.in_range()

    @property
    def regime(self) -> Regimes:
        code = self.regime_code
        return regime_of(code) if type(code) is int else self._regimes

    @_once
    def _regimes(self) -> Regimes:
        return frozen(regime_of(self.regime_code))

    @property
    def regime_code(self) -> Codes:
        if self._numbers is not None and self._plan.gives_regime:
            return self._code  # type: ignore[return-value]
        return self._codes

    @_once
    def _codes(self) -> Codes:
        return self._find_codes()

    def _find_codes(self) -> Codes:
        return frozen(self._evaluation.outputs["regime"])

    @property
    def _detail_names(self) -> tuple[str, ...]:
        return tuple(name for name in self._plan.entry.outputs if name != self._main)

    @_once
    def _details(self) -> dict[str, Values]:
        step = self._plan.entry.details
        assert step is not None
        drives = [name for name in ("dT", "q") if name in step.arguments and name in self._fields]
        more = {name: getattr(self, name) for name in drives}
        return self._evaluation.further(step, (), self.model, **more)

    @property
    def _names(self) -> tuple[str, ...]:
        return (*self._fields, *self._detail_names, "in_range", "range_known")

    def to_dict(self) -> dict[str, Any]:
        """Every value by its name, in SI. One that the `Saturation` cannot give is left out."""
        values = {}
        for name in ("model", *self._names):
            try:
                values[name] = getattr(self, name)
            except InputError:
                continue
        return values

    def _inputs(self) -> dict[str, Values]:
        """The numbers that the call gave, but for the time fraction, which is among its values."""
        spec, arguments = self._plan.arguments, self._evaluation.arguments
        return {name: arguments[name] for name in spec.checked if name not in spec.labels}

    def _columns(self) -> dict[str, ArrayLike]:
        """The state, the inputs as they were given, and then the values."""
        data = self._evaluation.data
        columns: dict[str, ArrayLike] = {"fluid": data.kind.fluid} if data.kind.fluid else {}
        columns |= {name: data.values[name] for name in ("T", "p") if name in data.values}
        inputs = self._inputs()
        columns |= inputs
        columns |= {name: value for name, value in self.to_dict().items() if name not in inputs}
        if "regime" in columns:
            columns["regime"] = np.asarray(columns["regime"], dtype=str)
        return columns

    def to_frame(self) -> "pd.DataFrame":
        """The inputs and the values, one row for each point. A pandas index is kept."""
        shape = self._evaluation.inputs.shape
        return flat_frame(self._columns(), shape, index_of(self._evaluation.axes, shape))

    def to_xarray(self) -> "xr.Dataset":
        """The inputs and the values as a Dataset, with the inputs' labels and each one's units."""
        try:
            import xarray as xr
        except ModuleNotFoundError as error:
            raise ImportError('to_xarray needs xarray: pip install ".[sweep]"') from error
        shape, columns = self._evaluation.inputs.shape, self._columns()
        names, coordinates = dimensions(self._evaluation.axes, shape)
        facts = {name: columns.pop(name) for name in ("fluid", *FACTS) if name in columns}
        empty = xr.DataArray(np.broadcast_to(0, shape), dims=names)
        for name, labels in coordinates.items():
            empty = empty.assign_coords(xr.DataArray(labels, coords=[(name, labels)]).coords)
        variables = {
            name: (names, np.broadcast_to(value, shape), attributes(name))
            for name, value in columns.items()
            if name not in names  # an input that a dimension is named after
        }
        return xr.Dataset(variables, empty.coords, facts)

    def _shown(self) -> dict[str, object]:
        return self.to_dict()

    def __repr__(self) -> str:
        return describe(type(self).__name__, self._shown())

    def _repr_html_(self) -> str:
        if self._evaluation.inputs.shape:
            return self.to_frame().to_html(max_rows=20)
        return html_table(type(self).__name__, self._shown())


FACTS = ("model", "range_known", "map_model")  # the values that are the same at every point


class Classification(Result):
    """`regime` and `void_fraction`, and the map's own values, such as `x_IA` and `G_wavy`."""

    __slots__ = ()
    _job, _main, _fields = "map", "void_fraction", ("regime", "void_fraction")
    void_fraction = _MAIN_VALUE


class VoidFraction(Result):
    __slots__ = ()
    _job, _main, _fields = "void_fraction", "value", ("value",)
    value = _MAIN_VALUE


class MapInUse(NamedTuple):
    """The models among which a result's map is, and the keywords that are for that map alone."""

    models: ModelSet
    options: Given


class ResultOnMap(Result):
    """A value of h or of friction, whose regime is that of a map."""

    __slots__ = ()

    @_once
    def _map(self) -> MapInUse:
        return MapInUse(self._plan.models, {})

    @property
    def _map_is_chosen(self) -> bool:
        return self._map.models is not self._plan.models

    def _flux_for_map(self) -> Real | None:
        raise NotImplementedError

    @_once
    def _pattern(self) -> Evaluation:
        options = {name: value for name, value in self._map.options.items() if name != "q"}
        return evaluate_map(self._evaluation, self._map.models, self._flux_for_map(), options)

    def _find_codes(self) -> Codes:
        if not self._map.models.map_is_own(self._plan.entry):
            return frozen(self._pattern.outputs["regime"])
        if self._map.options:
            return with_jumps_as_dryout(frozen(self._pattern.outputs["regime"]), self._evaluation)
        return super()._find_codes()

    @property
    def map_model(self) -> str:
        return self._map.models.map.name

    @_once
    def map_in_range(self) -> Flags:
        return self._pattern.in_range()

    @property
    def _names(self) -> tuple[str, ...]:
        if self._map_is_chosen:
            return (*super()._names, "map_model", "map_in_range")
        return super()._names

    def _inputs(self) -> dict[str, Values]:
        options = self._map.options.items()
        numeric = {name: v for name, v in options if isinstance(v, float | int | np.ndarray)}
        return super()._inputs() | cast(dict[str, Values], numeric)


class HeatTransfer(ResultOnMap):
    __slots__ = ()
    _main, _fields = "h", ("h", "q", "dT", "regime")
    h = _MAIN_VALUE

    def _argument(self, name: str) -> Values:
        """In the result's shape; NaN at its invalid points, or if it was not given."""
        if name not in self._plan.names:
            return frozen(np.nan)
        if self._numbers is not None:
            return frozen(float(self._numbers[self._plan.names.index(name)]))
        value, unusable = self._evaluation.arguments[name], self._evaluation.unusable
        masked = value if unusable is None else np.where(unusable, np.nan, value)
        return frozen(np.broadcast_to(masked, self._evaluation.inputs.shape))

    @_once
    def q(self) -> Values:
        if "q" in self._plan.names:
            return self._argument("q")
        return frozen(self.h * self._argument("dT"))

    @_once
    def dT(self) -> Values:
        if "dT" in self._plan.names:
            return self._argument("dT")
        return frozen(self._argument("q") / self.h)

    def _flux_for_map(self) -> Real | None:
        """With neither q nor dT, a map that the user chose says that it needs one."""
        unknown = "q" not in self._plan.names and "dT" not in self._plan.names
        return None if unknown and self._map_is_chosen else self.q


class Condensation(HeatTransfer):
    """`h`, `q`, `dT` and `regime`, which is on the map `map_model`; `map_in_range` is that map's
    flag. `thome` adds `h_shear`, `h_grav` and `time_fraction`, which is NaN where no blend applied.
    """

    __slots__ = ()
    _job = "condensation"


class Boiling(HeatTransfer):
    """`h`, `q`, `dT` and `regime`, which is on the map `map_model`; `map_in_range` is that map's
    flag. With oil, there is also `oil_temperature_rise`."""

    __slots__ = ()
    _job = "boiling"

    @_once
    def oil_temperature_rise(self) -> Values:
        """How far the oil lifts the bubble temperature, from which `dT` counts; 0 with no oil."""
        if not np.any(self._evaluation.arguments.get("oil_fraction", 0.0)):
            return frozen(0 * self.h)
        needs = ("T", "p", "rho_l", "rho_v", "h_lv")
        return self._evaluation.further(_OIL_RISE, needs, "oil_temperature_rise")["value"]

    @property
    def _names(self) -> tuple[str, ...]:
        names = list(super()._names)
        if "oil_fraction" in self._plan.names:
            names.insert(len(self._fields), "oil_temperature_rise")
        return tuple(names)


class PressureGradient(ResultOnMap):
    """`dpdz`, the frictional loss in Pa/m, and the `regime` on the map `map_model`; `map_in_range`
    is that map's flag."""

    __slots__ = ()
    _job, _main, _fields = "pressure_gradient", "dpdz", ("dpdz", "regime")
    dpdz = _MAIN_VALUE

    def _flux_for_map(self) -> Real | None:
        if "q" in self._plan.arguments.plain:
            return self._evaluation.arguments["q"]
        return self._map.options.get("q")


def predict(
    kind: type[R],
    sat: Saturation,
    model: ModelChoice,
    given: Given,
    invalid: str,
    mode: str | None = None,
    glide_correction: object = True,
) -> R:
    """Plan the call, run it, warn of what is out of range, and wrap the result."""
    data = data_of(sat)
    plan = plan_for(kind._job, data.kind, model, given, mode, glide_correction)
    # A single point goes straight to the compiled loop. Each line here is a share of its cost.
    if plan.single and data.packed is not None and (invalid == "raise" or invalid == "nan"):
        numbers = plan.derived(data, given) if plan.derives else plan.numbers(given)
        if numbers is not None:
            packed = data.packed + plan.pack(*numbers)
            value, code, flags = plan.at_point(packed)
            if not flags & plan.suspect:
                result = _new(kind)
                result._plan = plan
                result._known = {}
                result._value = value  # type: ignore[assignment]
                result._numbers = numbers
                result._data = data
                result._invalid = invalid
                result._code = code
                result._flags = flags
                if flags:
                    warn(plan.warning_at(packed, value, flags))
                return result
    return wrapped(kind, Evaluation.of(plan, sat, given, invalid).warn())


def wrapped(kind: type[R], evaluation: Evaluation) -> R:
    result = _new(kind)
    result._plan = evaluation.plan
    result._known = {"_evaluation": evaluation}
    result._value = frozen(evaluation.outputs["value"])
    result._numbers = None
    return result


M = TypeVar("M", bound=ResultOnMap)


def predict_on_map(
    kind: type[M],
    sat: Saturation,
    model: ModelChoice,
    map_model: ModelChoice,
    given: Given,
    invalid: str,
    glide_correction: object = True,
) -> M:
    """`predict` with a map of the user's choice, which runs at once, and warns with the model.

    The map's options never reach a model that does not have them too, so its value stays the same.
    """
    form = form_of(kind._job, data_of(sat).kind, model, given, None, glide_correction)
    models, inputs = models_for_call(form, map_model), Inputs(invalid)
    entry = models.of(kind._job)
    given, axes = align({"sat": sat, **{n: v for n, v in given.items() if v is not None}})
    data = data_of(given.pop("sat"))

    options = {n: option_value(n, given[n], inputs) for n in given if n in models.map.option_names}
    if "q" in given and not entry.accepts("q") and models.map.takes("q"):
        options["q"] = inputs.add("q", given["q"], ends="[)")
    own = {name: v for name, v in given.items() if name not in options or name in entry.keywords}
    plan = plan_for(kind._job, data.kind, entry, own, None, glide_correction)
    evaluation = Evaluation(plan, data, gather(plan, data, own, inputs), inputs, axes)

    result = wrapped(kind, evaluation)
    result._known["_map"] = MapInUse(models, options)
    pattern = result._pattern
    warn(
        *inputs.doubts, evaluation.range_warning(), *pattern.inputs.doubts, pattern.range_warning()
    )
    return result


def evaluation_of(result: Result) -> Evaluation:
    return result._evaluation


def map_of(result: Result) -> Entry:
    """The map whose regime it reports."""
    return result._map.models.map if isinstance(result, ResultOnMap) else result._plan.models.map


def main_of(result: Result) -> tuple[str, Values]:
    """The name and the value of `h`, `dpdz` or the void fraction."""
    return result._main, result._value


def given_to(result: Result) -> dict[str, Values]:
    """The numbers that the call gave, but for the time fraction, which is among its values."""
    return result._inputs()
