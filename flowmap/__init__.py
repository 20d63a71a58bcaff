"""Flow-pattern maps and regime-aware heat transfer for two-phase flow in tubes."""

import importlib as _importlib
import typing as _typing

from flowmap._shared.errors import InputError, RangeWarning
from flowmap._shared.rectangle import Rectangle
from flowmap._shared.regime import Regime
from flowmap._version import __version__
from flowmap.catalogue.enhancements import Corrugated, MicroFin, Oil, TwistedTape
from flowmap.catalogue.model import Model, models
from flowmap.catalogue.own import user_model
from flowmap.predict.average import average
from flowmap.predict.critical_heat_flux import CriticalHeatFlux, critical_heat_flux
from flowmap.predict.factors import EnhancementFactors, enhancement_factors
from flowmap.predict.heat import boiling, condensation
from flowmap.predict.patterns import classify, void_fraction
from flowmap.predict.pressure import acceleration_pressure_drop, gravity_gradient, pressure_gradient
from flowmap.predict.probabilities import RegimeProbabilities, regime_probabilities
from flowmap.predict.results import Boiling, Classification, Condensation, PressureGradient, Result
from flowmap.predict.time_fraction import TimeFractionEstimate, TimeFractionMap
from flowmap.properties.lookup import saturation
from flowmap.properties.names import fluids
from flowmap.properties.state import Saturation

# These need shapely, pandas or SciPy, and are imported on first use.
_LAZY = {
    "FlowMap": "maps.flow_map",
    "flow_map": "maps.flow_map",
    "rate_tube": "tube.solve",
    "size_tube": "tube.solve",
    "Exchanger": "tube.exchanger",
    "ExchangerResult": "tube.result",
    "CrossFlow": "tube.walls",
    "HeatFlux": "tube.walls",
    "SecondaryFluid": "tube.walls",
    "WallTemperature": "tube.walls",
    "read_points": "tables.read_points",
    "assess": "scoring.assessment",
    "fit_time_fraction": "scoring.time_fraction_fit",
    "reduce_overall": "rig.reduction",
    "reduce_profile": "rig.reduction",
    "reduce_wall": "rig.reduction",
    "sweep": "_sweep",
    "cite": "_cite",
    "plot_maps": "maps.several",
    "compare": "comparison.compare",
    "Comparison": "comparison.compare",
    "calibrate": "scoring.calibration",
    "Calibration": "scoring.calibration",
    "MapCalibration": "scoring.map_calibration",
    "Assessment": "scoring.assessment",
    "TimeFractionFit": "scoring.time_fraction_fit",
    "Reduction": "rig.reduction",
    "TubeResult": "tube.result",
    "Line": "tube.line",
    "LineResult": "tube.line_result",
    "Pipe": "tube.parts",
    "Fitting": "tube.parts",
    "oil_return": "predict.oil_return",
    "OilReturn": "predict.oil_return",
    "Trace": "signals.trace",
    "read_trace": "signals.reading",
    "measure_time_fraction": "signals.measure",
    "MeasuredTimeFraction": "signals.measure",
}
if _typing.TYPE_CHECKING:
    from flowmap._cite import cite
    from flowmap._sweep import sweep
    from flowmap.comparison.compare import Comparison, compare
    from flowmap.maps.flow_map import FlowMap, flow_map
    from flowmap.maps.several import plot_maps
    from flowmap.predict.oil_return import OilReturn, oil_return
    from flowmap.rig.reduction import Reduction, reduce_overall, reduce_profile, reduce_wall
    from flowmap.scoring.assessment import Assessment, assess
    from flowmap.scoring.calibration import Calibration, calibrate
    from flowmap.scoring.map_calibration import MapCalibration
    from flowmap.scoring.time_fraction_fit import TimeFractionFit, fit_time_fraction
    from flowmap.signals.measure import MeasuredTimeFraction, measure_time_fraction
    from flowmap.signals.reading import read_trace
    from flowmap.signals.trace import Trace
    from flowmap.tables.read_points import read_points
    from flowmap.tube.exchanger import Exchanger
    from flowmap.tube.line import Line
    from flowmap.tube.line_result import LineResult
    from flowmap.tube.parts import Fitting, Pipe
    from flowmap.tube.result import ExchangerResult, TubeResult
    from flowmap.tube.solve import rate_tube, size_tube
    from flowmap.tube.walls import CrossFlow, HeatFlux, SecondaryFluid, WallTemperature

__all__ = [
    "Assessment",
    "Boiling",
    "Calibration",
    "Classification",
    "Comparison",
    "Condensation",
    "Corrugated",
    "CriticalHeatFlux",
    "CrossFlow",
    "EnhancementFactors",
    "Exchanger",
    "ExchangerResult",
    "Fitting",
    "FlowMap",
    "HeatFlux",
    "InputError",
    "Line",
    "LineResult",
    "MapCalibration",
    "MeasuredTimeFraction",
    "MicroFin",
    "Model",
    "Oil",
    "OilReturn",
    "Pipe",
    "PressureGradient",
    "RangeWarning",
    "Rectangle",
    "Reduction",
    "Regime",
    "RegimeProbabilities",
    "Result",
    "Saturation",
    "SecondaryFluid",
    "TimeFractionEstimate",
    "TimeFractionFit",
    "TimeFractionMap",
    "Trace",
    "TubeResult",
    "TwistedTape",
    "WallTemperature",
    "__version__",
    "acceleration_pressure_drop",
    "assess",
    "average",
    "boiling",
    "calibrate",
    "cite",
    "classify",
    "compare",
    "condensation",
    "critical_heat_flux",
    "enhancement_factors",
    "fit_time_fraction",
    "flow_map",
    "fluids",
    "gravity_gradient",
    "measure_time_fraction",
    "models",
    "oil_return",
    "plot_maps",
    "pressure_gradient",
    "rate_tube",
    "read_points",
    "read_trace",
    "reduce_overall",
    "reduce_profile",
    "reduce_wall",
    "regime_probabilities",
    "saturation",
    "size_tube",
    "sweep",
    "user_model",
    "void_fraction",
]


if not _typing.TYPE_CHECKING:  # or a checker would accept any name at all

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'flowmap' has no attribute {name!r}")
        globals()[name] = getattr(_importlib.import_module(f"flowmap.{_LAZY[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return __all__
