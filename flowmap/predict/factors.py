"""Is an enhanced tube worth its pressure drop?"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.display import describe, flat_frame
from flowmap._shared.errors import InputError, collect_warnings, one_of, warn
from flowmap._shared.numbers import Numbers, frozen, to_si
from flowmap.catalogue.entry import SMOOTH
from flowmap.predict.average import average, main_value
from flowmap.predict.enhancements import Enhancement, Oil, tube_of
from flowmap.predict.heat import HEAT
from flowmap.predict.pressure import pressure_gradient
from flowmap.predict.results import Result
from flowmap.properties.state import Saturation, require_saturation

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class EnhancementFactors:
    """An enhanced tube over the smooth one.

    `EF` is the ratio of h and `PF` that of the frictional gradient, both at the same G;
    `efficiency` is EF/PF. `QF` is the ratio of h at the same pumping power.
    """

    model: str
    EF: Numbers
    PF: Numbers
    efficiency: Numbers
    QF: Numbers
    in_range: Any
    range_known: bool
    _inputs: dict[str, Numbers]

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_inputs"}

    def to_frame(self) -> "pd.DataFrame":
        return flat_frame(self._inputs | self.to_dict(), np.shape(self.EF))

    def __repr__(self) -> str:
        return describe("EnhancementFactors", self.to_dict())


def enhancement_factors(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    enhancement: Enhancement,
    mode: str,
    q: Numbers = None,
    dT: Numbers = None,
    model: str | None = None,
    friction_model: str | None = None,
    smooth_model: str | None = None,
    oil: Oil | None = None,
    **options: Any,
) -> EnhancementFactors:
    """Compare an enhanced tube with the smooth one, in `mode` "boiling" or "condensation".

    A tuple `x=(from, to)` is a range, over which h and the gradient are averaged; a number, list or
    array gives local values. `model`, its options and `friction_model` are the enhanced tube's.
    """
    heat, tube = HEAT[one_of("mode", mode, HEAT)], tube_of(enhancement)
    if tube == SMOOTH:
        raise InputError("enhancement = None: must be a TwistedTape, a MicroFin or a Corrugated.")
    entry = catalogue.choose(mode, model, tube, require_saturation(sat)._name)
    D, G = to_si("D", D), to_si("G", G)
    common: dict[str, Any] = {"D": D} | ({} if oil is None else {"oil": oil})
    drive = {"q": q, "dT": dT}
    results: list[Result] = []

    def value(function: Any, **arguments: Any) -> Numbers:
        def recorded(sat: Saturation, x: Numbers) -> Result:
            results.append(function(sat, x=x, **common, **arguments))
            return results[-1]

        return average(recorded, sat, x=x) if isinstance(x, tuple) else main_value(recorded(sat, x))

    with collect_warnings() as messages:
        h = value(heat, G=G, enhancement=enhancement, model=model, **drive, **options)
        dpdz = value(pressure_gradient, G=G, enhancement=enhancement, model=friction_model)
        EF = h / value(heat, G=G, model=smooth_model, **drive)
        PF = dpdz / value(pressure_gradient, G=G)
        G_equal, kept = G, len(results)
        with collect_warnings():
            # Pumping power goes as G^2 in laminar flow and G^2.75 in turbulent flow, so each step
            # with an exponent between the two cuts the error at least sixfold.
            power = G * dpdz * enhancement._flow_area(D)
            for _ in range(10):
                miss = power / (G_equal * value(pressure_gradient, G=G_equal))
                G_equal = G_equal * miss ** (1 / 2.375)
                del results[kept:]
        QF = h / value(heat, G=G_equal, model=smooth_model, **drive)
    if entry._mean_over and not (isinstance(x, tuple) and np.array_equal(x, entry._mean_over)):
        messages.append(f"{entry.name} is a mean: it compares fairly only at x={entry._mean_over}.")
    warn(*messages)

    shape = np.shape(EF)
    inside: Any = np.True_
    for result in results:
        flags = np.asarray(result.in_range)
        inside = inside & (flags.all(axis=0) if flags.ndim > len(shape) else flags)
    inputs = {"D": D, "G": G} | {name: to_si(name, v) for name, v in drive.items() if v is not None}
    ends = {"x_from": x[0], "x_to": x[1]} if isinstance(x, tuple) else {"x": x}
    EF, PF, efficiency, QF, inside = (
        frozen(np.broadcast_to(v, shape)) for v in (EF, PF, EF / PF, QF, inside)
    )
    known = all(result.range_known for result in results)
    inputs |= {name: to_si("x", v) for name, v in ends.items()}
    return EnhancementFactors(entry.name, EF, PF, efficiency, QF, inside, known, inputs)
