"""Flow-pattern maps and regime-aware heat transfer for two-phase flow in horizontal tubes."""

import importlib as _importlib
import typing as _typing

from flowmap._shared.errors import InputError, RangeWarning
from flowmap._shared.regime import Regime
from flowmap._version import __version__
from flowmap.catalogue import models
from flowmap.predict.average import average
from flowmap.predict.enhancements import Corrugated, MicroFin, Oil, TwistedTape
from flowmap.predict.factors import enhancement_factors
from flowmap.predict.heat import boiling, condensation
from flowmap.predict.patterns import classify, void_fraction
from flowmap.predict.pressure import acceleration_pressure_drop, gravity_gradient, pressure_gradient
from flowmap.predict.time_fraction import TimeFractionEstimate, TimeFractionMap
from flowmap.properties.lookup import saturation
from flowmap.properties.names import fluids
from flowmap.properties.state import Saturation

# These need shapely, pandas or SciPy, and are imported on first use.
_LAZY = {
    "FlowMap": "maps.chart",
    "flow_map": "maps.chart",
}
if _typing.TYPE_CHECKING:
    from flowmap.maps.chart import FlowMap, flow_map

__all__ = [
    "Corrugated",
    "FlowMap",
    "InputError",
    "MicroFin",
    "Oil",
    "RangeWarning",
    "Regime",
    "Saturation",
    "TimeFractionEstimate",
    "TimeFractionMap",
    "TwistedTape",
    "__version__",
    "acceleration_pressure_drop",
    "average",
    "boiling",
    "classify",
    "condensation",
    "enhancement_factors",
    "flow_map",
    "fluids",
    "gravity_gradient",
    "models",
    "pressure_gradient",
    "saturation",
    "void_fraction",
]


def __getattr__(name: str) -> _typing.Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'flowmap' has no attribute {name!r}")
    globals()[name] = getattr(_importlib.import_module(f"flowmap.{_LAZY[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
