"""`flowmap point`."""

from typing import Annotated

import typer

from flowmap import catalogue
from flowmap._shared.quantities import quantity
from flowmap._shared.types import ModelName
from flowmap.cli import flags, output, parsing
from flowmap.cli.groups import HowSure, Settings
from flowmap.cli.model_flag import sorted_into_slots
from flowmap.comparison.by_model import candidates, run_each
from flowmap.predict.pressure import weight_at
from flowmap.predict.probabilities import BORROWED, COLUMNS, probabilities_at, summary_of
from flowmap.predict.request import Request
from flowmap.predict.results import FACTS, Result, VoidFraction, evaluation_of, predict
from flowmap.predict.survey import Survey
from flowmap.properties.state import data_of
from flowmap_kernels.engine.jit import few_points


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
    map_model: flags.Map = None,
    friction_model: flags.FrictionModel = None,
    void_model: Annotated[
        flags.Text, flags.flag("--void-model", metavar="NAME", help="In place of the map's own.")
    ] = None,
    settings: Settings,
    overrides: flags.Set = None,
    spread: Annotated[
        bool, typer.Option("--spread", help="Also give how far the models disagree.")
    ] = False,
    sure: HowSure,
    as_json: flags.Json = False,
) -> None:
    """Give one point's regime, pressure gradient and, with --dT or -q, its h.

    Example: flowmap point R22 -T 40C -D 8.38mm -G 250 -x 0.3 --dT 4 --time-fraction 0.4
    """
    mode = parsing.mode_of(mode, q is not None, model)
    point, drive = parsing.numbers(D=diameter, G=flux, x=x), parsing.numbers(q=q, dT=difference)
    choice = sorted_into_slots(parsing.choice(model, map_model, friction_model), mode, bool(drive))
    request = Request(mode, choice, settings.all())
    sat = parsing.state(fluid, temperature, pressure, overrides)

    with few_points():
        survey = Survey(request, sat, point | drive, "raise", strict=True)
        values = _values(survey)
        values |= _void_and_weight(survey, parsing.model(void_model))
        if spread:
            values |= _spread(survey)
        if sure.wanted:
            values |= _probabilities(survey, sure.given_blur())
    if as_json:
        output.print_json(values)
        return
    if (settings.time_fraction or "").startswith("estimate"):
        output.tell("The time fraction is flowmap's own estimate, unpublished and uncalibrated.")
    values = output.with_unknown_ranges(values)
    values = {n: v for n, v in values.items() if n not in COLUMNS or v != 0}
    del values["fluid"], values["map_model"]  # the line "map" has it
    output.print_values(
        f"{data_of(sat).title}: {values.pop('mode')}, by {values.pop('model')}",
        values,
        {
            f"{n}_{part}": quantity(n).unit
            for n in ("h", "dpdz")
            for part in ("median", "low", "high")
        },
    )
    if sure.wanted and not values["blur_known"]:
        print(BORROWED)
    if spread:
        print(
            "The spread is that of the models which cover this point, and no confidence interval."
        )


def _probabilities(survey: Survey, blur: float | None) -> dict[str, object]:
    found = probabilities_at(evaluation_of(survey.pattern), blur)
    return {"likeliest": found.regime, **summary_of(found)}


def _values(survey: Survey) -> dict[str, object]:
    """The point, and then what each model says under its own name. `model` and `in_range` are
    those of h or, where there is none, of the map."""
    heat, pattern, friction = survey.heat, survey.pattern, survey.friction
    first, sat, point = heat or pattern, survey.sat, survey.point
    values: dict[str, object] = {
        "mode": survey.request.mode,
        "model": first.model,
        "fluid": sat.fluid,
    }
    values |= {"T": sat.T, "p": sat.p, "D": getattr(point["D"], "hydraulic_diameter", point["D"])}
    values |= {"G": point["G"], "x": point["x"], "regime": survey.regime}

    def add(result: Result) -> None:
        for name, value in result.to_dict().items():
            if name not in values and name not in (*FACTS, "in_range", "map_in_range"):
                values[name] = value

    if heat is not None:
        add(heat)
    values |= {"friction_model": friction.model, "dpdz": friction.dpdz}
    values |= {"map": pattern.model, "map_model": pattern.model}
    add(pattern)
    for prefix, result in (("", first), ("map_", pattern), ("dpdz_", friction)):
        values |= {f"{prefix}in_range": result.in_range, f"{prefix}range_known": result.range_known}
    return values


def _void_and_weight(survey: Survey, void_model: ModelName) -> dict[str, object]:
    """The weight comes from the void fraction that is printed."""
    values: dict[str, object] = {}
    source: Result = survey.pattern
    if void_model is not None:
        entry = catalogue.entry("void_fraction", void_model, "--void-model")
        given = survey.request.share(entry, survey.point)
        source = predict(VoidFraction, survey.sat, entry, given, "raise")
        values = {"void_model": entry.name, "void_fraction": source.value}
    if "inclination_deg" in survey.request.settings:
        weight = weight_at(evaluation_of(source))
        values |= {"dpdz_gravity": weight, "dpdz_total": survey.friction.dpdz + weight}
    return values


def _spread(survey: Survey) -> dict[str, float]:
    values: dict[str, float] = {}
    for name, result in (("h", survey.heat), ("dpdz", survey.friction)):
        if result is not None:
            entry = evaluation_of(result).plan.entry
            entries = candidates(entry.job, survey.request, [entry])
            found = run_each(entries, survey.request, survey.sat, survey.point).spread._asdict()
            found["count"] = found.pop("counted").sum()
            values |= {f"{name}_{part}": value.item() for part, value in found.items()}
    return values
