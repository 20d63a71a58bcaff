"""Call a model from your own `numba.njit` code."""

from collections.abc import Callable
from typing import Any

import numpy as np

from flowmap._shared.errors import InputError, collect_warnings, one_of
from flowmap.predict.heat import boiling, condensation
from flowmap.predict.patterns import classify
from flowmap.predict.pressure import pressure_gradient
from flowmap.properties.state import PROPERTIES, Saturation, require_saturation
from flowmap_kernels.engine.inline import scalar_function

__all__ = ["scalar", "state"]


def state(sat: Saturation) -> np.ndarray:
    """`sat` as the array that a scalar model takes. For many states, `state(sat)[i]` is one."""
    return np.stack([getattr(require_saturation(sat), name) for name in PROPERTIES], axis=-1)


def scalar(
    function: Callable[..., Any], sat: Saturation, *, given: str | None = None, **settings: Any
) -> Callable[..., tuple[float, int]]:
    """A Numba function `f(state, D, G, x)`, with `dT` or `q` after them if `given` names it.

    It returns the main value of `function` and the regime's code, which is 255 for a model with no
    map. `settings` (`model`, its options, `enhancement` and so on) are fixed, and `sat` is a
    typical state, which settles the defaults. It checks nothing and flags nothing.
    """
    if function not in (condensation, boiling, pressure_gradient, classify):
        raise InputError(
            "function: must be fm.condensation, boiling, pressure_gradient or classify."
        )
    drive = {} if given is None else {one_of("given", given, ("dT", "q")): 1e3}
    require_saturation(sat, single="jit.scalar")
    with collect_warnings():
        request = function(sat, D=0.1, G=300.0, x=0.3, invalid="nan", **drive, **settings)._request
    if (
        request.inputs.shape
        or callable(settings.get("time_fraction"))
        or "Theta" in request.arguments
    ):
        raise InputError(
            "A scalar model's settings must be single numbers. It cannot use a function for "
            "time_fraction, or the zeotrope factor."
        )
    return scalar_function(request.model._kernel, request.arguments, ("D", "G", "x", *drive))
