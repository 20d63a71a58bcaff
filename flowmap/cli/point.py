"""`flowmap point`."""

from typing import Annotated, Any

import typer

from flowmap._shared.quantities import quantity
from flowmap.cli import flags, output, parsing
from flowmap.cli.groups import Settings
from flowmap.predict.comparison import candidates, field_of
from flowmap.predict.results import evaluation_of
from flowmap.predict.suite import Suite, Survey
from flowmap.properties.state import data_of
from flowmap_kernels.engine.jit import interpreted


def command(
    *,
    fluid: flags.Fluid,
    diameter: flags.D,
    flux: flags.G,
    x: Annotated[str, flags.flag("-x", metavar="0.5", help="Vapour quality.")],
    temperature: flags.T = None,
    pressure: flags.P = None,
    difference: flags.DT = None,
    q: flags.Q = None,
    mode: flags.Mode = None,
    model: flags.Model = None,
    friction_model: flags.FrictionModel = None,
    settings: Settings,
    overrides: flags.Set = None,
    spread: Annotated[
        bool, typer.Option("--spread", help="Also give how far the models disagree.")
    ] = False,
    as_json: flags.Json = False,
) -> None:
    """Give one point's regime, pressure gradient and, with --dT or -q, its h.

    Example: flowmap point R22 -T 40C -D 8.38mm -G 250 -x 0.3 --dT 4 --time-fraction 0.4
    """
    mode = parsing.mode_of(mode, q is not None, model)
    suite = Suite(mode, parsing.model(model), parsing.model(friction_model), settings.all())
    point = parsing.numbers(D=diameter, G=flux, x=x)
    sat = parsing.state(fluid, temperature, pressure, overrides)
    with interpreted():
        survey = Survey(
            suite, sat, point | parsing.numbers(q=q, dT=difference), "raise", strict=True
        )
        _ = survey.results  # an error of h comes before one of its map
        values: dict[str, Any] = {"mode": mode, "model": survey.pattern.model, "fluid": sat.fluid}
        values |= {"T": sat.T, "p": sat.p, **point, "regime": survey.regime}
        values["D"] = getattr(point["D"], "hydraulic_diameter", point["D"])
        parts = {"model": survey.heat, "friction_model": survey.friction, "map": survey.pattern}
        for label, result in parts.items():
            if result is not None:
                own = {"dpdz": result.dpdz} if result is survey.friction else result.to_dict()
                values[label] = result.model
                values |= {name: value for name, value in own.items() if name not in values}
        flagged = {name: values.pop(name) for name in ("in_range", "range_known")}
        values |= flagged
        for prefix, part in (("map", survey.pattern), ("dpdz", survey.friction)):
            values |= {f"{prefix}_{name}": getattr(part, name) for name in flagged}
        if spread:
            values |= _spread(survey)
    if as_json:
        output.print_json(values)
        return
    if (settings.time_fraction or "").startswith("estimate"):
        output.tell("The time fraction is flowmap's own estimate, unpublished and uncalibrated.")
    values = output.with_unknown_ranges(values)
    del values["fluid"]
    output.print_values(
        f"{data_of(sat).title}: {values.pop('mode')}, by {values.pop('model')}",
        values,
        {
            f"{n}_{part}": quantity(n).unit
            for n in ("h", "dpdz")
            for part in ("median", "low", "high")
        },
    )
    if spread:
        print(
            "The spread is that of the models which cover this point, and no confidence interval."
        )


def _spread(survey: Survey) -> dict[str, Any]:
    suite = survey.suite
    values: dict[str, Any] = {}
    for name, result in (("h", survey.heat), ("dpdz", survey.friction)):
        if result is not None:
            entry = evaluation_of(result).plan.entry
            entries = candidates(entry.job, suite.tube, [entry])
            found = field_of(entries, suite, survey.sat, survey.point).spread._asdict()
            found["count"] = found.pop("counted").sum()
            values |= {f"{name}_{part}": value.item() for part, value in found.items()}
    return values
