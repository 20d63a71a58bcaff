"""What the predicting functions return, and the one way in which they get it."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, cast

import numpy as np

from flowmap._shared.display import describe, flat_frame, html_table
from flowmap._shared.errors import InputError, warn
from flowmap._shared.labels import dimensions, index_of
from flowmap._shared.numbers import Inputs, frozen
from flowmap._shared.regime import Regimes, regime_of
from flowmap._shared.types import Codes, Flags, Values
from flowmap._shared.units import attributes
from flowmap.predict.arguments import Given
from flowmap.predict.evaluation import Evaluation
from flowmap.predict.plan import ModelChoice, Plan, plan_for
from flowmap.properties.state import Saturation, data_of
from flowmap.properties.state_data import StateData
from flowmap_kernels.engine.step import Step
from flowmap_kernels.oil import temperature_rise

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_OIL_RISE = Step(temperature_rise)
_new = object.__new__
T = TypeVar("T")


class _once(Generic[T]):
    """A read-only attribute that is computed on first use."""

    def __init__(self, function: Callable[[Any], T]) -> None:
        self.function, self.__doc__ = function, function.__doc__

    def __get__(self, result: "Result | None", owner: type) -> T:
        if result is None:
            return cast(T, self)
        name = self.function.__name__
        if name not in result._known:
            result._known[name] = self.function(result)
        return result._known[name]


_MAIN = cast(_once[Values], property(attrgetter("_value")))


class Result:
    """An immutable set of values: Python scalars for scalar inputs, and otherwise arrays.

    `model` is the model's name. `in_range` is true where the point is valid and passes no known
    limit; `range_known` says whether the model has a published range at all. `regime` holds
    `Regime` members, and `regime_code` their `uint8` codes. A model's further values, which its
    entry in the catalogue lists, are attributes too, and are computed on first use.
    """

    __slots__ = ("_known", "_plan", "_point", "_value")
    _job: ClassVar[str]
    _main: ClassVar[str]
    _fields: ClassVar[tuple[str, ...]]
    _plan: Plan
    # A single point: its state, its arguments, `invalid`, its regime and its flags.
    _point: tuple[StateData, Sequence[float], str, Any, int] | None
    _value: Values
    _known: dict[str, Any]

    def __getattr__(self, name: str) -> Values:
        if name.startswith("_") or name not in self._detail_names:
            owner = "A result" if name.startswith("_") else f"The model {self.model}"
            raise AttributeError(f"{owner} gives no {name}.")
        return self._details[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._detail_names]

    @_once
    def _evaluation(self) -> Evaluation:
        """A single point keeps only its numbers, until more than its main values is asked for."""
        assert self._point is not None
        data, numbers, invalid = self._point[:3]
        arguments = dict(zip(self._plan.names, map(frozen, map(float, numbers)), strict=True))
        return Evaluation(self._plan, data, arguments, Inputs(invalid))

    @property
    def model(self) -> str:
        return self._plan.entry.name

    @property
    def range_known(self) -> bool:
        return self._plan.entry.range_known

    @property
    def in_range(self) -> Flags:
        return cast(Flags, not self._point[4]) if self._point else self._in_range

    @_once
    def _in_range(self) -> Flags:
        inside, unusable = ~self._evaluation.outside(), self._evaluation.unusable
        return frozen(inside if unusable is None else inside & ~np.asarray(unusable))

    @property
    def regime(self) -> Regimes:
        code = self.regime_code
        return regime_of(code) if type(code) is int else self._regimes

    @_once
    def _regimes(self) -> Regimes:
        return frozen(regime_of(self.regime_code))

    @property
    def regime_code(self) -> Codes:
        return self._point[3] if self._point and self._plan.entry.own_map else self._codes

    @_once
    def _codes(self) -> Codes:
        plan, evaluation = self._plan, self._evaluation
        if plan.entry.own_map:
            return frozen(evaluation.outputs["regime"])
        q = self.q if plan.entry.gives_h else evaluation.arguments.get("q", 0.0)
        more = plan.chart_arguments(evaluation.arguments["x"], q)
        needs = plan.chart.needs_for([name for name, value in more.items() if np.any(value)])
        return evaluation.further(plan.chart.step, needs, "The regime", **more)["regime"]

    @property
    def _detail_names(self) -> tuple[str, ...]:
        return tuple(name for name in self._plan.entry.outputs if name != self._main)

    @_once
    def _details(self) -> dict[str, Values]:
        step = self._plan.entry.details
        assert step is not None
        more = {"dT": self.dT} if "dT" in step.arguments else {}
        return self._evaluation.further(step, (), self.model, **more)

    @property
    def _names(self) -> tuple[str, ...]:
        return (*self._fields, *self._detail_names, "in_range", "range_known")

    def to_dict(self) -> dict[str, Any]:
        """Every value by its name, in SI. One that the `Saturation` cannot give is left out."""
        values: dict[str, Any] = {"model": self.model}
        for name in self._names:
            try:
                values[name] = getattr(self, name)
            except InputError:
                continue
        return values

    def _columns(self) -> dict[str, Any]:
        data, inputs = self._evaluation.data, given_to(self)
        state: dict[str, Any] = {"fluid": data.kind.fluid} if data.kind.fluid else {}
        state |= {name: data.values[name] for name in ("T", "p") if name in data.values}
        columns = state | inputs | self.to_dict() | inputs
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
        facts = {n: columns.pop(n) for n in ("fluid", "model", "range_known") if n in columns}
        empty = xr.DataArray(np.broadcast_to(0, shape), dims=names)
        for name, labels in coordinates.items():
            empty = empty.assign_coords(xr.DataArray(labels, coords=[(name, labels)]).coords)
        variables = {
            name: (names, np.broadcast_to(value, shape), attributes(name))
            for name, value in columns.items()
            if name not in names  # an input that a dimension is named after
        }
        return xr.Dataset(variables, empty.coords, facts)

    def __repr__(self) -> str:
        return describe(type(self).__name__, self.to_dict())

    def _repr_html_(self) -> str:
        if self._evaluation.inputs.shape:
            return self.to_frame().to_html(max_rows=20)
        return html_table(type(self).__name__, self.to_dict())


class Classification(Result):
    """`regime` and `void_fraction`, and the map's own values, such as `x_IA` and `G_wavy`."""

    __slots__ = ()
    _job, _main, _fields = "map", "void_fraction", ("regime", "void_fraction")
    void_fraction = _MAIN


class _HeatTransfer(Result):
    __slots__ = ()
    _main, _fields = "h", ("h", "q", "dT", "regime")
    h = _MAIN

    def _given(self, name: str) -> Values:
        """An argument, in the result's shape, and NaN at its invalid points."""
        value, unusable = self._evaluation.arguments[name], self._evaluation.unusable
        masked = value if unusable is None else np.where(unusable, np.nan, value)
        return frozen(np.broadcast_to(masked, self._evaluation.inputs.shape))

    def _argument(self, name: str) -> Values:
        if self._point and name in self._plan.names:
            return frozen(float(self._point[1][self._plan.names.index(name)]))
        return self._given(name) if name in self._plan.names else frozen(np.nan)

    @_once
    def q(self) -> Values:
        return (
            self._argument("q")
            if "q" in self._plan.names
            else frozen(self.h * self._argument("dT"))
        )

    @_once
    def dT(self) -> Values:
        return (
            self._argument("dT")
            if "dT" in self._plan.names
            else frozen(self._argument("q") / self.h)
        )


class Condensation(_HeatTransfer):
    """`h`, `q`, `dT` and `regime`. `thome` adds `h_shear`, `h_grav` and `time_fraction`, which is
    NaN where no blend applied."""

    __slots__ = ()
    _job = "condensation"


class Boiling(_HeatTransfer):
    """`h`, `q`, `dT` and `regime`; with oil, also `oil_temperature_rise`."""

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
        oily = ("oil_temperature_rise",) * ("oil_fraction" in self._plan.names)
        return tuple(dict.fromkeys((*self._fields, *oily, *super()._names)))


class PressureGradient(Result):
    """`dpdz`, the frictional loss in Pa/m, and the `regime` on the `wojtan` map."""

    __slots__ = ()
    _job, _main, _fields = "pressure_gradient", "dpdz", ("dpdz", "regime")
    dpdz = _MAIN


class VoidFraction(Result):
    __slots__ = ()
    _job, _main, _fields = "void_fraction", "value", ("value",)
    value = _MAIN


R = TypeVar("R", bound=Result)
RESULTS: dict[str, type[Result]] = {
    kind._job: kind
    for kind in (Classification, Condensation, Boiling, PressureGradient, VoidFraction)
}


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
    result = _new(kind)
    result._plan = plan
    result._known = {}
    if plan.single and data.packed is not None and (invalid == "raise" or invalid == "nan"):
        numbers = plan.derived(data, given) if plan.derives else plan.numbers(given)
        if numbers is not None:
            packed = data.packed + plan.pack(*numbers)
            value, regime, flags = plan.at_point(packed)
            if not flags & plan.suspect:
                result._value = value  # type: ignore[assignment]
                result._point = (data, numbers, invalid, regime, flags)
                if flags:
                    warn(plan.warning_at(packed, value, flags))
                return result
    found = Evaluation.of(plan, sat, given, invalid).warn()
    result._value, result._point = frozen(found.outputs["value"]), None
    result._known["_evaluation"] = found
    return result


def evaluation_of(result: Result) -> Evaluation:
    return result._evaluation


def main_of(result: Result) -> tuple[str, Values]:
    """The name and the value of `h`, `dpdz` or the void fraction."""
    return result._main, result._value


def given_to(result: Result) -> dict[str, Values]:
    """The numbers that the call gave, but for the time fraction, which is among its values."""
    spec, arguments = result._plan.arguments, result._evaluation.arguments
    return {name: arguments[name] for name in spec.checked if name not in spec.labels}
