"""Is an enhanced tube worth its pressure drop?"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from flowmap import catalogue
from flowmap._shared.display import describe, flat_frame, html_table
from flowmap._shared.errors import InputError, collect_warnings, one_of, warn
from flowmap._shared.labels import align
from flowmap._shared.numbers import frozen, to_si
from flowmap._shared.types import Flags, HeatMode, ModelName, Numbers, Values
from flowmap.catalogue.entry import SMOOTH
from flowmap.predict.average import average, main_value, quality_range
from flowmap.predict.enhancements import Enhancement, Oil, flow_area, tube_of
from flowmap.predict.heat import HEAT
from flowmap.predict.pressure import pressure_gradient
from flowmap.predict.results import Result
from flowmap.predict.suite import Suite, Survey
from flowmap.properties.state import Saturation, data_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class EnhancementFactors:
    """An enhanced tube over the smooth one.

    `EF` is the ratio of h and `PF` that of the frictional gradient, both at the same G;
    `efficiency` is EF/PF. `QF` is the ratio of h at the same pumping power.
    """

    model: str
    EF: Values
    PF: Values
    efficiency: Values
    QF: Values
    in_range: Flags
    range_known: bool
    _inputs: dict[str, Values]

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_inputs"}

    def to_frame(self) -> "pd.DataFrame":
        return flat_frame(self._inputs | self.to_dict(), np.shape(self.EF))

    def __repr__(self) -> str:
        return describe("EnhancementFactors", self.to_dict())

    def _repr_html_(self) -> str:
        return html_table("EnhancementFactors", self.to_dict())


def enhancement_factors(
    sat: Saturation,
    *,
    D: Numbers,
    G: Numbers,
    x: Numbers,
    enhancement: Enhancement,
    mode: HeatMode,
    q: Numbers | None = None,
    dT: Numbers | None = None,
    model: ModelName = None,
    friction_model: ModelName = None,
    smooth_model: ModelName = None,
    oil: Oil | None = None,
    **options: Any,
) -> EnhancementFactors:
    """Compare an enhanced tube with the smooth one.

    Parameters:
        sat: the state.
        D, G, x: the inner diameter in m, the mass flux in kg/m²s, and the vapour quality.
            A tuple `x=(from, to)` is a range, over which `h` and the gradient are averaged.
        enhancement: a `TwistedTape`, a `MicroFin` or a `Corrugated`.
        mode: `"boiling"` or `"condensation"`.
        dT, q: one of the difference between the fluid and the wall in K, and the heat flux in W/m².
        model, options, friction_model: the enhanced tube's.
        smooth_model: the smooth tube's model of `h`.
        oil: the `Oil` in the flow.

    Returns:
        The `EnhancementFactors`.

    Example:
        >>> sat, fins = fm.saturation("R134a", T=278.15), fm.MicroFin(0.2e-3, 60, 18, 48)
        >>> point = dict(D=9e-3, G=300, x=0.5, q=1e4, mode="boiling")
        >>> round(fm.enhancement_factors(sat, **point, enhancement=fins).PF, 2)
        1.2
    """
    heat, tube = HEAT[one_of("mode", mode, HEAT)], tube_of(enhancement)
    if tube == SMOOTH:
        raise InputError("enhancement = None: must be a TwistedTape, a MicroFin or a Corrugated.")
    entry = catalogue.choose(mode, model, tube, data_of(sat).kind.name)
    ranged = isinstance(x, tuple)
    labelled: dict[str, Any] = {
        "sat": sat,
        "D": D,
        "G": G,
        **(quality_range(x) if ranged else {"x": x}),
    }
    labelled |= {"q": q, "dT": dT, "enhancement": enhancement, "oil": oil, **options}
    given = align(labelled, {"x[0]": "x", "x[1]": "x"})[0]
    sat, enhancement, oil = given["sat"], given["enhancement"], given["oil"]
    x, options = (
        (given["x[0]"], given["x[1]"]) if ranged else given["x"],
        {n: given[n] for n in options},
    )
    D, G = to_si("D", given["D"]), to_si("G", given["G"])
    common: dict[str, Any] = {"D": D} | ({} if oil is None else {"oil": oil})
    if options.get("inclination_deg") is not None:
        common["inclination_deg"] = options.pop("inclination_deg")
    rough = {"roughness": options.pop("roughness", None)}
    drive = {"q": given["q"], "dT": given["dT"]}
    results: list[Result] = []

    def value(function: Any, **arguments: Any) -> Values:
        def recorded(sat: Saturation, x: Numbers) -> Result:
            results.append(function(sat, x=x, **common, **arguments))
            return results[-1]

        return average(recorded, sat, x=x) if isinstance(x, tuple) else main_value(recorded(sat, x))

    def enhanced_friction(sat: Saturation, **point: Any) -> Result:
        given = {name: value for name, value in (point | drive).items() if value is not None}
        suite = Suite(mode, entry, friction_model, {"enhancement": enhancement, **options, **rough})
        heated = suite.friction().needs_q
        return Survey(suite, sat, given if heated else point, "raise").friction

    with collect_warnings() as messages:
        h = value(heat, G=G, enhancement=enhancement, model=model, **drive, **options)
        dpdz = value(enhanced_friction, G=G)
        EF = h / value(heat, G=G, model=smooth_model, **drive)
        PF = dpdz / value(pressure_gradient, G=G, **rough)
        G_equal, kept = G, len(results)
        with collect_warnings():
            # Pumping power goes as G^2 in laminar flow and G^2.75 in turbulent flow, so each step
            # with an exponent between the two cuts the error at least sixfold.
            power = G * dpdz * flow_area(enhancement, D)
            for _ in range(10):
                miss = power / (G_equal * value(pressure_gradient, G=G_equal, **rough))
                G_equal = G_equal * miss ** (1 / 2.375)
                del results[kept:]
        QF = h / value(heat, G=G_equal, model=smooth_model, **drive)
    if entry.mean_over and not (isinstance(x, tuple) and np.array_equal(x, entry.mean_over)):
        messages.append(f"{entry.name} is a mean: it compares fairly only at x={entry.mean_over}.")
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
