"""Call a user's function as a model: its arguments, the drive that it lacks, and its answer."""

from collections.abc import Callable, Mapping
from math import exp, inf, log, nan
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings, listed
from flowmap._shared.numbers import extremes
from flowmap._shared.regime import Regime
from flowmap.catalogue.own import OwnEntry, entry_of
from flowmap.predict.arguments import OPTIONS
from flowmap.properties.state import Saturation, data_of, wrap
from flowmap.properties.state_data import PROPERTIES, StateData

H_USUAL = 3e3
_CODES = {str(regime): float(code) for code, regime in enumerate(Regime)} | {"invalid": nan}


def evaluate(
    entry: OwnEntry, data: StateData, arguments: Mapping[str, Any], shape: tuple[int, ...]
) -> Any:
    """The value, or the regime's code, in a shape that broadcasts to `shape`."""
    if "oil_viscosity" in arguments:
        data = _oily(data, arguments)
    x = arguments["x"]
    if entry.gives_h:
        least, most = extremes(x)
        x = x if least >= 0.01 and most <= 0.99 else np.clip(x, 0.01, 0.99)
    known = {**arguments, "sat": wrap(data), "x": x}
    if "j_l" in entry.asks or "j_v" in entry.asks:
        G, state = arguments["G"], data.state
        known |= {"j_l": G * (1 - x) / state.rho_l, "j_v": G * x / state.rho_v}
    given = {**entry.fixed, **arguments.get(OPTIONS, {})}
    factor, stretch = given.pop("factor_", 1.0), given.pop("stretch_", 1.0)
    for name in entry.asks:
        value = data.values[name] if name in PROPERTIES else known.get(name)
        if value is not None:  # NumPy's floats give NaN or infinity where Python's would raise
            given[name] = np.float64(value) if type(value) is float else value

    def call(**drive: Any) -> Any:
        value = _checked(entry, entry.function(**given | drive), shape)
        return value if factor == 1 else value * factor

    with np.errstate(all="ignore"), collect_warnings():
        wanted = entry.asks.keys() & {"q", "dT"} if entry.gives_h else set()
        R, q, dT = known.get("R_wall"), known.get("q"), known.get("dT")
        if not wanted or (wanted <= known.keys() and R is None and stretch == 1):
            return call()

        def from_h(h: Any) -> Any:
            inner = q / h if dT is None else dT / (1 + (R or 0.0) * h)
            drives = {"dT": inner, "q": inner * h}
            return call(**{name: drives[name] * stretch for name in wanted})

        return _agreeing(from_h) if shape else _agreeing_at_a_point(from_h)


def _oily(data: StateData, arguments: Mapping[str, Any]) -> StateData:
    mu_l, oil = data.values.get("mu_l", nan), arguments["oil_fraction"]
    with np.errstate(all="ignore"):
        share = np.where(oil > 0, np.divide(oil, 1 - arguments["x"]), 0.0)
        oily = mu_l * (arguments["oil_viscosity"] / mu_l) ** share
    own = StateData(data.kind, None)
    own.values = data.values | {"mu_l": oily}
    own.shape = np.broadcast_shapes(data.shape, np.shape(oily))
    return own


def _checked(entry: OwnEntry, answer: Any, shape: tuple[int, ...]) -> Any:
    if isinstance(answer, float) and entry.job != "map":
        return answer
    value = np.asarray(answer)
    if entry.job == "map":
        value = _codes(entry, value)
    elif value.dtype.kind not in "fiu":
        got = "a complex value" if value.dtype.kind == "c" else f"{answer!r:.60}"
        raise InputError(f"{entry.name} returned {got}: it must return real numbers.")
    sizes = zip(value.shape[::-1], shape[::-1], strict=False)
    if value.ndim > len(shape) or any(theirs not in (1, ours) for theirs, ours in sizes):
        raise InputError(
            f"{entry.name} returned the shape {value.shape} for points of the shape {shape}: it "
            "must give one value for each point."
        )
    return value.astype(float, copy=False)[()]


def _codes(entry: OwnEntry, regimes: np.ndarray) -> np.ndarray:
    names = regimes.ravel().tolist()
    codes: dict[Any, float] = _CODES
    if regimes.dtype.kind in "iu":
        codes = {**{code: float(code) for code in range(len(Regime) - 1)}, 255: nan}
    try:
        return np.fromiter(map(codes.__getitem__, names), float, len(names)).reshape(regimes.shape)
    except (KeyError, TypeError) as error:
        raise InputError(
            f"{entry.name} returned {error.args[0]!r:.60}: a map must return regimes, which are "
            f"{listed(list(Regime)[:-1])}."
        ) from None


def _agreeing(from_h: Callable[[Any], Any]) -> Any:
    """The h that the function gives back, at the q and dT that follow from it; or NaN.

    This is the secant method in log h, with halving once there is a bracket.
    """
    t: Any = np.log(H_USUAL)
    low, high, last, last_miss = np.array([-inf, inf, nan, nan])
    for count in range(90):
        miss = np.log(from_h(np.exp(t))) - t
        going = np.abs(miss) > 1e-12
        if not going.any():
            break
        low, high = np.where(miss > 0, t, low), np.where(miss < 0, t, high)
        slope = (miss - last_miss) / (t - last)
        new = t + np.clip(-miss / np.where(slope < -1e-3, slope, -0.6), -3, 3)
        strays = ~((low < new) & (new < high)) | (count > 12 and count % 2 == 0)
        new = np.where(strays & (high - low < inf), (low + high) / 2, new)
        last, last_miss, t = t, miss, np.where(going, new, t)
    return np.where(np.abs(miss) < 1e-9, np.exp(t + miss), nan)[()]


def _agreeing_at_a_point(from_h: Callable[[Any], Any]) -> Any:
    """The same in plain floats, which is several times quicker, for as long as all goes well."""
    t, last, last_miss = log(H_USUAL), nan, nan
    for _ in range(10):
        h = from_h(np.float64(exp(t)))
        if not 0 < h < inf or t == last:
            break
        if abs(miss := log(h) - t) < 1e-12:
            return h
        slope = (miss - last_miss) / (t - last)
        step = -miss / (slope if slope < -1e-3 else -0.6)
        last, last_miss, t = t, miss, t + min(max(step, -3), 3)
    return _agreeing(from_h)


def gives_regimes(function: Any) -> bool:
    """For a place where a map or a model of h may stand: it is tried at one usual point."""
    if hasattr(function, "_entry"):
        return False
    sat = Saturation(
        T=313.0, p=1e6, p_crit=4e6, M=0.1, rho_l=1150.0, rho_v=50.0, mu_l=1.6e-4, mu_v=1.2e-5,
        k_l=0.075, k_v=0.015, cp_l=1500.0, cp_v=1150.0, sigma=6e-3, h_lv=1.6e5,
    )  # fmt: skip
    point = {"D": 0.01, "G": 300.0, "x": 0.5, "q": 1e4, "inclination_deg": 0.0}
    try:
        entry: Any = entry_of("map", function)
        code = evaluate(entry, data_of(sat), point, ())
    except Exception:  # what is wrong with it shows when it is called in earnest
        return False
    return bool(code >= 0)
