"""What the predicting functions return."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from flowmap import catalogue
from flowmap._shared.display import describe, flat_frame
from flowmap._shared.errors import InputError
from flowmap._shared.numbers import Inputs, Numbers, frozen
from flowmap._shared.regime import regime_of
from flowmap.catalogue.entry import Model
from flowmap.predict.evaluation import Evaluation, run_masked
from flowmap.predict.request import Request
from flowmap_kernels.engine.program import Kernel
from flowmap_kernels.oil import temperature_rise

if TYPE_CHECKING:
    import pandas as pd

_OIL_RISE = Kernel(temperature_rise)


class _Detail:
    """A value that only some models have, computed on first use."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: "Result | None", owner: type) -> Numbers:
        if result is None:
            return self
        if self.name not in result._detail_names:
            raise AttributeError(f"The model {result.model} gives no {self.name}.")
        return result._details[self.name]


class Result:
    """An immutable set of values: Python scalars for scalar inputs, and otherwise arrays.

    `model` is the model's name. `in_range` is true where the point is valid and passes no known
    limit; `range_known` says whether the model has a published range at all. `regime` holds
    `Regime` members, and `regime_code` their `uint8` codes.
    """

    _main: ClassVar[str]
    _fields: ClassVar[tuple[str, ...]]

    def __init__(self, evaluation: Evaluation) -> None:
        vars(self).update({"_evaluation": evaluation, self._main: evaluation.outputs["value"]})

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("A result is immutable.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("A result is immutable.")

    @cached_property
    def _evaluation(self) -> Evaluation:
        """A result from `shortcut` holds only its main values, and how to get the rest."""
        function, *arguments = vars(self)["_repeat"]
        return function(*arguments)

    @cached_property
    def _entry(self) -> Model:
        return self._request.model

    @property
    def _request(self) -> Request:
        return self._evaluation.request

    @property
    def model(self) -> str:
        return self._entry.name

    @property
    def range_known(self) -> bool:
        return self._entry.range_known

    @cached_property
    def in_range(self) -> Any:
        inside, unusable = ~self._evaluation.range.outside(), self._evaluation.unusable
        return frozen(inside if unusable is None else inside & ~unusable)

    @cached_property
    def regime(self) -> Any:
        return frozen(regime_of(self.regime_code))

    @cached_property
    def regime_code(self) -> Any:
        if self._entry._has_map:
            return self._evaluation.outputs["regime"]
        job, sat = self._entry.job, self._request.sat
        mode = job if job in catalogue.MODES else "boiling"
        default = catalogue.choose("map", None, mode, sat._name if job == mode else None)
        q = getattr(self, "q", 0.0) if default._takes("q") else 0.0
        needs = default.properties + (("h_lv",) if np.any(q) else ())
        return self._further(default._kernel, needs, "The regime", q=q)["regime"]

    def _further(
        self, kernel: Kernel, properties: tuple[str, ...], user: str, **more: Numbers
    ) -> dict[str, Numbers]:
        """The outputs of another kernel at the same points."""
        request, inputs = self._request, Inputs("nan" if self._request.inputs.lenient else "raise")
        inputs.join("the points", request.inputs.shape)
        if self._evaluation.unusable is not None:
            inputs.missing["the point"] = self._evaluation.unusable
        arguments = request.arguments | request.sat._lend(properties, inputs, user) | more
        return {name: frozen(v) for name, v in run_masked(kernel, arguments, inputs).items()}

    def _given(self, name: str) -> Numbers:
        """An argument, in the result's shape, and NaN at its invalid points."""
        value, unusable = self._request.arguments[name], self._evaluation.unusable
        value = value if unusable is None else np.where(unusable, np.nan, value)
        return frozen(np.broadcast_to(value, self._request.inputs.shape))

    @property
    def _detail_names(self) -> tuple[str, ...]:
        names = self._entry._details.values if self._entry._details else ()
        return tuple(name for name in names if name != self._main)

    @cached_property
    def _details(self) -> dict[str, Numbers]:
        assert self._entry._details is not None
        more = {"dT": getattr(self, "dT", None)} if "dT" in self._entry._details.arguments else {}
        return self._further(self._entry._details, (), self.model, **more)

    def to_dict(self) -> dict[str, Any]:
        """Every value by its name, in SI. One that the `Saturation` cannot give is left out."""
        values: dict[str, Any] = {"model": self.model}
        for name in (*self._fields, *self._detail_names, "in_range", "range_known"):
            try:
                values[name] = getattr(self, name)
            except (InputError, AttributeError):
                continue
        return values

    def to_frame(self) -> "pd.DataFrame":
        """The inputs and the values, one row for each point. A Series' index is kept."""
        inputs, sat = self._request.inputs, self._request.sat
        state = {"fluid": sat.fluid} if sat.fluid else {}
        state |= {name: sat._values[name] for name in ("T", "p") if name in sat._values}
        columns = state | inputs.values | self.to_dict() | inputs.values
        if "regime" in columns:
            columns["regime"] = np.asarray(columns["regime"], dtype=str)
        keeps_index = inputs.index is not None and inputs.shape == (len(inputs.index),)
        return flat_frame(columns, inputs.shape, inputs.index if keeps_index else None)

    def __repr__(self) -> str:
        return describe(type(self).__name__, self.to_dict())


class Classification(Result):
    """`regime` and `void_fraction`, and the map's own values.

    `el_hajal` has `theta_strat x_IA G_strat G_wavy G_mist G_bubbly`; `wojtan` and `cheng` have
    `theta_dry x_IA G_strat G_wavy x_di x_de`.
    """

    _main, _fields = "void_fraction", ("regime", "void_fraction")
    void_fraction: Numbers
    theta_strat, theta_dry = _Detail(), _Detail()
    x_IA, x_di, x_de = _Detail(), _Detail(), _Detail()
    G_strat, G_wavy, G_mist, G_bubbly = _Detail(), _Detail(), _Detail(), _Detail()


class _HeatTransfer(Result):
    _main = "h"
    h: Numbers

    @cached_property
    def q(self) -> Numbers:
        if "q" in self._request.arguments:
            return self._given("q")
        return frozen(self.h * self._request.arguments.get("dT", np.nan))

    @cached_property
    def dT(self) -> Numbers:
        if "dT" in self._request.arguments:
            return self._given("dT")
        return frozen(self._request.arguments.get("q", np.nan) / self.h)


class Condensation(_HeatTransfer):
    """`h`, `q`, `dT` and `regime`. `thome` adds `h_shear`, `h_grav` and `time_fraction`, which is
    NaN where no blend applied."""

    _fields = ("h", "q", "dT", "regime")
    h_shear, h_grav, time_fraction = _Detail(), _Detail(), _Detail()


class Boiling(_HeatTransfer):
    """`h`, `q`, `dT` and `regime`; with oil, also `oil_temperature_rise`."""

    _fields = ("h", "q", "dT", "regime", "oil_temperature_rise")

    @cached_property
    def oil_temperature_rise(self) -> Numbers:
        """How far the oil lifts the bubble temperature, from which `dT` counts; 0 with no oil."""
        if "oil_fraction" not in self._request.arguments:
            return frozen(0 * self.h)
        needs = ("T", "p", "rho_l", "rho_v", "h_lv")
        return self._further(_OIL_RISE, needs, "oil_temperature_rise")["value"]

    def to_dict(self) -> dict[str, Any]:
        values = super().to_dict()
        if "oil_fraction" not in self._request.arguments:
            del values["oil_temperature_rise"]
        return values


class PressureGradient(Result):
    """`dpdz`, the frictional loss in Pa/m, and the `regime` on the `wojtan` map."""

    _main, _fields = "dpdz", ("dpdz", "regime")
    dpdz: Numbers
