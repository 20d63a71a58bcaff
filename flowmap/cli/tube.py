"""`flowmap tube`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from flowmap._shared.errors import InputError, listed
from flowmap._shared.numbers import exactly_one
from flowmap._shared.quantities import with_unit
from flowmap.cli import flags, output, parsing
from flowmap.cli.flags import Text, flag
from flowmap.cli.groups import Settings
from flowmap.properties.state import data_of


def command(
    *,
    fluid: flags.Fluid,
    diameter: flags.D,
    mode: Annotated[str, flag("--mode", metavar="MODE", help="condensation or boiling.")],
    x_in: Annotated[str, flag("--x-in", metavar="1", help="The inlet's quality.")],
    x_out: Annotated[
        Text, flag("--x-out", metavar="0", help="Size the tube for this outlet.")
    ] = None,
    length: Annotated[
        Text, flag("-L", "--length", metavar="5m", help="Or rate this length.")
    ] = None,
    temperature: flags.T = None,
    pressure: flags.P = None,
    flux: flags.OptionalG = None,
    m_dot: Annotated[Text, flag("--m-dot", metavar="15g/s", help="Mass flow, for -G.")] = None,
    t_wall: Annotated[Text, flag("--T-wall", metavar="35C", help="A wall temperature,")] = None,
    q: Annotated[Text, flag("-q", metavar="10kW/m2", help="or a heat flux,")] = None,
    t_in: Annotated[
        Text, flag("--T-secondary", metavar="30C", help="or a secondary fluid's inlet, with:")
    ] = None,
    capacity_rate: Annotated[
        Text, flag("--capacity-rate", metavar="500W/K", help="its mass flow times cp,")
    ] = None,
    h_outer: Annotated[Text, flag("--h-outer", metavar="6kW/m2K", help="its h,")] = None,
    d_outer: Annotated[Text, flag("--D-outer", metavar="9.5mm", help="the outer diameter,")] = None,
    k_wall: Annotated[Text, flag("--k-wall", metavar="390", help="and the wall's W/mK.")] = None,
    parallel: Annotated[bool, typer.Option("--parallel", help="Not counterflow.")] = False,
    constant_pressure: Annotated[
        bool, typer.Option("--no-pressure-drop", help="Hold the pressure constant.")
    ] = False,
    model: flags.Model = None,
    friction_model: flags.FrictionModel = None,
    settings: Settings,
    overrides: flags.Set = None,
    plot: flags.Plot = None,
    out: Annotated[
        Path | None, flag("-o", "--output", metavar="FILE", help="Write the profile as a table.")
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Size (--x-out) or rate (-L) the two-phase length of a condenser or an evaporator.

    Example: flowmap tube R134a --mode condensation -T 40C -D 8mm -G 300 --x-in 1 --x-out 0
    --T-wall 35C
    """
    from flowmap.tube.solve import rate_tube, size_tube

    output.check_output(plot, output.FIGURES, settings.time_fraction)
    output.check_table_output(out, as_json, settings.time_fraction)
    exactly_one(**{"--x-out": x_out, "-L": length})
    exactly_one(**{"-G": flux, "--m-dot": m_dot})
    secondary = {
        "capacity_rate": capacity_rate,
        "h_outer": h_outer,
        "D_outer": d_outer,
        "k_wall": k_wall,
    }
    solve: Any = size_tube if length is None else rate_tube
    tube = solve(
        fluid,
        mode=mode.lower(),
        wall=_wall(t_wall, q, t_in, secondary, parallel),
        model=model,
        friction_model=friction_model,
        pressure_drop=not constant_pressure,
        **parsing.inlet(temperature, pressure, overrides),
        **parsing.numbers(D=diameter, G=flux, m_dot=m_dot, x_in=x_in, x_out=x_out, L=length),
        **settings.all(),
    )
    if plot is not None:
        from flowmap.tube.plot import SIZE

        with output.drawing(plot, SIZE) as figure:
            tube.plot(figure)
    if out is not None:
        from flowmap.tables.output import Output, write_table

        write_table(out, Output(list(map(with_unit, tube.profile)), list(tube.profile.values())))
    if tube.z_complete is not None:
        output.tell(
            f"The {tube.mode} is complete at {tube.z_complete:.4g} m; the result ends there."
        )
    if as_json:
        output.print_json(tube.to_dict())
    elif str(out) != "-":
        values, units = tube._summary()
        title = f"{data_of(tube._inlet).title}: {values.pop('mode')}, by {values.pop('model')}"
        output.print_values(title, output.with_unknown_ranges(values), units)


def _wall(t_wall: Text, q: Text, t_in: Text, secondary: dict[str, Text], parallel: bool) -> Any:
    from flowmap.tube.walls import HeatFlux, SecondaryFluid, WallTemperature

    exactly_one(**{"--T-wall": t_wall, "-q": q, "--T-secondary": t_in})
    named = {f"--{name.replace('_', '-')}": text for name, text in secondary.items()}
    if t_in is not None:
        if lacking := [name for name, text in named.items() if text is None]:
            raise InputError(f"A secondary fluid also needs {listed(lacking)}.")
        return SecondaryFluid(**parsing.numbers(T_in=t_in, **secondary), counterflow=not parallel)
    if idle := [name for name, given in (named | {"--parallel": parallel}).items() if given]:
        raise InputError(f"{listed(idle)} can be used only with --T-secondary.")
    return HeatFlux(**parsing.numbers(q=q)) if q else WallTemperature(**parsing.numbers(T=t_wall))
