"""`flowmap map`."""

import re
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from flowmap._shared.errors import InputError, warn
from flowmap._shared.flow_rates import mass_flux
from flowmap.cli import flags, output, parsing
from flowmap.cli.flags import Text, flag
from flowmap.cli.groups import FileFormat
from flowmap.predict.plan import choose_map
from flowmap.properties.state import Saturation, data_of


def command(
    *,
    fluid: flags.Fluid,
    diameter: flags.D,
    temperature: flags.T = None,
    pressure: flags.P = None,
    out: Annotated[
        Path | None, flag("-o", "--output", metavar="FILE", help="A PNG, SVG or PDF [FLUID.png].")
    ] = None,
    mode: flags.Mode = None,
    q: flags.Q = None,
    model: flags.Model = None,
    inclination: flags.Inclination = None,
    g_max: Annotated[Text, flag("--G-max", metavar="1500", help="The top of the G axis.")] = None,
    fixed_g: Annotated[
        Text, flag("--fixed-G", metavar="300", help="Draw as papers do, for one mass flux.")
    ] = None,
    axes: Annotated[Text, flag("--axes", metavar="AXES", help="quality or superficial.")] = None,
    points: Annotated[
        Path | None, flag("--points", metavar="FILE", help="Draw a table's operating points.")
    ] = None,
    contours: Annotated[
        Text, flag("--contours", metavar="WHAT", help="Draw contours of h or time_fraction.")
    ] = None,
    difference: flags.DT = None,
    time_fraction: flags.TimeFraction = None,
    option: flags.Options = None,
    overrides: flags.Set = None,
    file_format: FileFormat,
    labels: flags.Labels = None,
    as_json: flags.Json = False,
) -> None:
    """Draw the flow-pattern map of a fluid in a tube.

    With --json it prints the regions as GeoJSON geometries, and draws only if -o is given.

    Example: flowmap map R22 -T 40C -D 8.38mm -o r22.png
    """
    from flowmap.maps.flow_map import G_MAX, chart_of, flow_map

    output.check_output(out, output.FIGURES, points, time_fraction)
    case = parsing.mode_of(mode, q is not None, model)
    given = parsing.numbers(
        D=diameter, q=q, G_max=g_max, fixed_G=fixed_g, inclination_deg=inclination
    ) | parsing.options(option)
    heat = parsing.numbers(dT=difference)
    if time_fraction is not None:
        heat["time_fraction"] = parsing.time_fraction_of(time_fraction)
        contours = contours or "time_fraction"
    if contours == "h" and case == "condensation" and "q" in given:
        heat["q"] = given.pop("q")
    sat = parsing.state(fluid, temperature, pressure, overrides)
    marks = points and _marks(file_format.reading(labels), points, case, sat, given["D"])
    entry = choose_map(data_of(sat).kind, case, model, given)[0]
    if marks and "G" in marks and g_max is None and (axes or entry.axes) == "quality":
        given["G_max"] = max(G_MAX, 1.1 * marks["G"].max())
    given["axes"] = axes
    chart = flow_map(sat, mode=case, model=model, **given)

    if out is None and not as_json:
        out = Path(re.sub(r"\W+", "_", sat.fluid or "map").strip("_") + ".png")
    if out is not None:
        with output.drawing(out) as figure:
            chart.plot(figure.add_subplot(), marks, contours, **heat)
    if as_json:
        regions = {regime: shape.__geo_interface__ for regime, shape in chart.regions.items()}
        about = {
            "mode": case,
            "model": chart.model,
            "fluid": sat.fluid,
            "T": sat.T,
            "D": chart_of(chart).arguments["D"],
        }
        output.print_json(about | {"axes": chart_of(chart).window.names, "regions": regions})
    else:
        print(f"Wrote {out}: {'; '.join(chart_of(chart).title.splitlines())}")


def _marks(reading: Any, path: Path, mode: str, sat: Saturation, D: Any) -> dict[str, Any]:
    from flowmap.tables.regime_labels import observed_regimes

    points = reading.read(path, mode, ("regime",))[0]
    columns = points.columns
    elsewhere = np.zeros(len(points), bool)
    for rows, own in points.groups:
        elsewhere[rows] = (own.fluid not in (None, sat.fluid)) | (np.abs(own.T - sat.T) > 5)
    if "D" in columns:
        elsewhere |= np.abs(columns["D"] / getattr(D, "hydraulic_diameter", D) - 1) > 0.1
    elif "m_dot" in columns and "G" not in columns:
        columns["G"] = mass_flux(columns["m_dot"], D)
    names = ("j_l", "j_v") if {"j_l", "j_v"} <= columns.keys() else ("G", "x")
    points.require(*names)
    marks = points.checked(*names)
    if not points.good.any():
        raise InputError(f"No point can be drawn. {points.first_problem()}")
    if "regime" in columns:
        marks["regime"] = observed_regimes(columns["regime"])
    output.tell_reading(points)
    output.tell(*points.remarks)
    if not points.good.all():
        warn(
            f"{(~points.good).sum()} of {len(points)} rows are not drawn. {points.first_problem()}"
        )
    if count := (elsewhere & points.good).sum():
        warn(f"{count} of the points are for another fluid, temperature or diameter than the map.")
    return {name: column[points.good] for name, column in marks.items()}
