"""Turn what users pass into checked SI floats and arrays that broadcast together."""

from dataclasses import replace
from enum import Enum, auto
from math import isnan
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from flowmap._shared.errors import InputError, listed, one_of, warn
from flowmap._shared.quantities import QUANTITIES, Quantity, quantity
from flowmap._shared.types import Mask, Numbers, Real, Values
from flowmap._shared.units import is_si, pint_name

T = TypeVar("T")
Bound: TypeAlias = Any  # a field of a Quantity, such as its `low`


def to_si(name: str, value: Any) -> Values:
    """A float, or a read-only array of floats that shares nothing with `value`."""
    kind = type(value)
    if kind is float or (kind is int and abs(value) < 1e308):
        return float(value)  # type: ignore[return-value]
    if kind is np.ndarray and value.dtype == float:
        if value.ndim:
            (value := value.copy()).setflags(False)
            return value
    try:
        array = _to_array(name, value)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        unit = quantity(name).unit
        raise InputError(
            f"{name} = {value!r:.60}: must be a number or an array of numbers"
            + (f", in {unit}, or a pint quantity." if unit else ".")
        ) from None
    return frozen(array)


def is_quantity(value: object) -> bool:
    """Whether it is a pint quantity, by itself or inside a Series or a DataArray."""
    if type(value) is np.ndarray:
        return False
    in_series = str(getattr(value, "dtype", "")).startswith("pint")
    return in_series or hasattr(value, "m_as") or hasattr(getattr(value, "data", None), "m_as")


def _to_array(name: str, value: Any) -> np.ndarray:
    if str(getattr(value, "dtype", "")).startswith("pint"):
        value = value.pint.quantity
    if hasattr(getattr(value, "data", None), "m_as"):  # an xarray that wraps a quantity
        value = value.data
    if hasattr(value, "m_as"):
        value = _magnitude(name, value)
    warn_of_units_attribute(name, value)
    if isinstance(value, np.ma.MaskedArray):
        return np.ma.filled(value.astype(float), np.nan)
    if hasattr(value, "iloc"):
        kind = float if getattr(value, "dtype", np.dtype(object)).kind in "fiu" else object
        value = value.to_numpy(dtype=kind, na_value=np.nan)
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {float, int, np.float64}:
        return np.array([np.nan if item is None else _to_array(name, item) for item in value])
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        raise TypeError
    return array.astype(float, order="C")


def warn_of_units_attribute(name: str, value: object) -> None:
    """xarray's `units` survives arithmetic, so it may be stale, and is never converted from."""
    unit = getattr(value, "attrs", {}).get("units") if hasattr(value, "dims") else None
    if unit is not None and name in QUANTITIES and not is_si(name, str(unit)):
        ours = quantity(name).unit or "plain numbers"
        warn(
            f"{name} has the attribute units = {unit!r:.40}, but its values were taken as SI "
            f"({ours}). Convert them and set the attribute, or pass a pint quantity."
        )


def _magnitude(name: str, value: Any) -> Real:
    try:
        if quantity(name).difference:
            value = value - type(value)(0, value.units)
        return value.m_as(pint_name(name))
    except TypeError:
        wanted = quantity(name).unit or "a plain number"
        raise InputError(f"{name} is in {value.units}, which cannot become {wanted}.") from None


def frozen(array: Any) -> Any:
    """A Python scalar for a single number, and otherwise the array, made read-only."""
    if not getattr(array, "ndim", 0):
        return array.item() if hasattr(array, "item") else array
    array.setflags(False)  # its first argument is `write`; a keyword would double the cost
    return array


def extremes(value: Real) -> tuple[float, float]:
    """The least and the greatest; both are NaN if any value is, or if there is none."""
    if not isinstance(value, np.ndarray):
        return value, value
    return (value.min(), value.max()) if value.size else (np.nan, np.nan)


def either(masks: list[Mask]) -> Mask:
    found: Mask = np.False_
    for mask in masks:
        found = np.logical_or(found, mask)
    return found


class FaultKind(Enum):
    """What is to blame for a point that is refused."""

    VALUE = auto()  # the argument's own value, which may be in the wrong unit
    NO_VALUE = auto()  # the model, which has no value there
    OTHER = auto()  # several arguments together, or the data that we have


class Fault(NamedTuple):
    """Where the argument `name` breaks `rule`."""

    mask: Mask
    name: str
    value: Real
    rule: str
    kind: FaultKind = FaultKind.VALUE

    def message(self, index: tuple[int, ...], shape: tuple[int, ...], locate: bool = True) -> str:
        value, entry = np.broadcast_to(self.value, shape)[index], quantity(self.name)
        place = ", ".join(map(str, index)) if locate else ""
        if place and np.shape(self.value) == shape:
            subject = f"{self.name}[{place}] = {entry.show(value)}"
        else:
            subject = f"{self.name} = {entry.show(value)}" + (f" at index {place}" if place else "")
        hint = entry.hint(value) if self.kind is FaultKind.VALUE and np.isfinite(value) else ""
        return f"{subject}: {self.rule}. {hint}".strip()


class Inputs:
    """The numeric arguments of one call, with all that is wrong, missing or doubtful in them."""

    def __init__(self, invalid: str = "raise") -> None:
        self.lenient = invalid != "raise" and one_of("invalid", invalid, ("raise", "nan")) == "nan"
        self.values: dict[str, Values] = {}
        self.shape: tuple[int, ...] = ()
        self.faults: list[Fault] = []
        self.missing: dict[str, Mask] = {}
        self.doubts: list[str] = []
        self._shapes: dict[str, tuple[int, ...]] = {}
        self._checked: set[str] = set()

    def add(
        self, name: str, given: Numbers | None, like: str | None = None, **bounds: Bound
    ) -> Values:
        """Convert and check an argument. `like` names its entry in the glossary, if not `name`."""
        value = self.take(name, given, like)
        self.check(
            name, replace(quantity(like or name), **bounds) if bounds else quantity(like or name)
        )
        return value

    def take(self, name: str, given: Numbers | None, like: str | None = None) -> Values:
        """Convert an argument, and check its shape alone."""
        value: Any = given if type(given) is float else to_si(like or name, given)
        self.values[name] = value
        if type(value) is not float:
            self.join(name, value.shape)
        return value

    def check(self, name: str, entry: Quantity) -> None:
        if name in self._checked or name not in self.values:
            return
        self._checked.add(name)
        value = self.values[name]
        low, high = extremes(value)
        if isnan(low) and np.size(value):
            self.missing[name] = np.isnan(value)
        if isnan(low) or entry.refuses(low) or entry.refuses(high):
            self.refuse(entry.refuses(value), name, value, entry.rule)
        if entry.doubtful and not (low >= entry.doubtful[1] or high <= entry.doubtful[0]):
            start, end, meant = entry.doubtful
            odd = np.extract(
                (value > start) & (value < end) & ~np.asarray(entry.refuses(value)), value
            )
            if odd.size:
                self.doubts.append(
                    f"{name} = {entry.show(odd[0])} is possible but unusual: "
                    f"was it meant {meant}? The unit is {entry.unit}."
                )

    def join(self, name: str, shape: tuple[int, ...]) -> None:
        """Take in the shape of one more argument."""
        if not shape:
            return
        self._shapes[name] = shape
        try:
            self.shape = np.broadcast_shapes(self.shape, shape) if self.shape else shape
        except ValueError:
            shapes = listed(f"{name} has {shape}" for name, shape in self._shapes.items())
            raise InputError(
                f"The shapes do not broadcast: {shapes}. "
                "Give equal lengths, or for a grid make one a column, as in G[:, None]."
            ) from None

    def refuse(
        self, mask: Mask, name: str, value: Real, rule: str, kind: FaultKind = FaultKind.VALUE
    ) -> None:
        """Raise for the first point in `mask` or, with invalid="nan", mark them all."""
        if not np.any(mask):
            return
        fault = Fault(mask, name, value, rule, kind)
        if not self.lenient:
            shape = np.broadcast_shapes(np.shape(mask), np.shape(value))
            first = np.unravel_index(np.argmax(np.broadcast_to(mask, shape)), shape)
            raise InputError(fault.message(tuple(map(int, first)), shape))
        self.faults.append(fault)

    def unusable(self) -> NDArray[np.bool_] | None:
        """The mask of points that are bad or missing, or None if there is none."""
        if not (self.missing or self.faults):
            return None
        masks = [*self.missing.values(), *(fault.mask for fault in self.faults)]
        return np.broadcast_to(either(masks), self.shape)

    def reasons(self) -> np.ndarray:
        """For each point of a one-dimensional call, why it is unusable, or an empty string."""
        reasons = np.full(self.shape, "", dtype=object)
        for name, mask in reversed(self.missing.items()):
            reasons[np.broadcast_to(mask, self.shape)] = f"{name} is missing."
        for fault in reversed(self.faults):
            rows = np.flatnonzero(np.broadcast_to(fault.mask, self.shape))
            values = np.broadcast_to(fault.value, self.shape)[rows]
            _, first, inverse = np.unique(values, return_index=True, return_inverse=True)
            texts = [fault.message((row,), self.shape, locate=False) for row in rows[first]]
            reasons[rows] = np.array(texts, dtype=object)[inverse]
        return reasons


def checked(name: str, given: Numbers, like: str | None = None, **bounds: Bound) -> Values:
    """A setting, which unlike data may not be missing."""
    inputs = Inputs()
    value = inputs.add(name, given, like, **bounds)
    if inputs.missing:
        raise InputError(f"{name} = nan: must be a number.")
    return value


def single(name: str, given: Numbers, like: str | None = None, **bounds: Bound) -> float:
    """A setting that is one number."""
    value = checked(name, given, like, **bounds)
    if np.ndim(value):
        raise InputError(f"{name} has the shape {value.shape}: here it must be a single number.")
    return value


def whole_number(name: str, given: Numbers, most: float = np.inf) -> int:
    """A setting that counts something."""
    count = single(name, given, "count", high=most, ends="[]" if most < np.inf else "[)")
    if count % 1:
        raise InputError(f"{name} = {count:g}: must be a whole number.")
    return int(count)


def exactly_one(**arguments: T | None) -> tuple[str, T]:
    """The name and value of the one argument that is not None."""
    given = [(name, value) for name, value in arguments.items() if value is not None]
    if len(given) != 1:
        got = f"got {listed(name for name, _ in given)}" if given else "got none"
        raise InputError(f"Give exactly one of {listed(arguments, 'or')}; {got}.")
    return given[0]
