"""`flowmap fluids`."""

import textwrap
from typing import Annotated

import typer

from flowmap._shared.errors import InputError
from flowmap._shared.quantities import quantity
from flowmap.cli import flags, output, parsing
from flowmap.properties.names import find, fluids, shortcomings
from flowmap.properties.state import data_of
from flowmap.properties.state_data import PROPERTIES
from flowmap.properties.table import table_of


def command(
    fluid: Annotated[str | None, typer.Argument(metavar="FLUID", help="A name or a blend.")] = None,
    temperature: flags.T = None,
    pressure: flags.P = None,
    overrides: flags.Set = None,
    as_json: flags.Json = False,
) -> None:
    """List the fluids, or show one's saturation state and where each value comes from.

    Example: flowmap fluids R454B -T 40C
    """
    if fluid is None:
        if temperature or pressure or overrides:
            raise InputError("Name the fluid, as in: flowmap fluids R454B -T 40C")
        if as_json:
            output.print_json(fluids())
        else:
            _list()
    elif temperature is None and pressure is None and not overrides:
        _show_range(fluid, as_json)
    else:
        sat = parsing.state(fluid, temperature, pressure, overrides)
        values = {name: getattr(sat, name) for name in (*PROPERTIES, "T_bubble", "T_dew")}
        if as_json:
            output.print_json({"fluid": sat.fluid, **values, "sources": sat.sources})
        else:
            rows = [(n, v, quantity(n).unit, sat.sources.get(n, "")) for n, v in values.items()]
            output.print_table(data_of(sat).title, ["property", "value", "unit", "source"], rows)


def _list() -> None:
    def show(text: str, indent: str = "") -> None:
        print(textwrap.fill(text, 100, break_on_hyphens=False, subsequent_indent=indent))

    lacks, estimated = shortcomings()["lacks"], shortcomings()["estimated"]

    def marked(name: str) -> str:
        return name + ("*" if name in estimated else "") + ("!" if name in lacks else "")

    show("  ".join(map(marked, fluids())))
    print("\n* CoolProp has no data on a pair of its components, so its state is an estimate.")
    print("! No source has all its properties. Models that need these run only with --set:")
    for lacking in sorted({tuple(names) for names in lacks.values()}, key=lambda n: (len(n), n)):
        names = [name for name in fluids() if tuple(lacks.get(name, ())) == lacking]
        show(f"  lacks {', '.join(lacking)}: {'  '.join(names)}", "    ")


def _show_range(fluid: str, as_json: bool) -> None:
    found = find(fluid)
    table = table_of(found)
    ends = {name: table.column(name)[[0, -1]] for name in ("T", "p")}
    if as_json:
        output.print_json({"fluid": found.name, **ends})
    else:
        rows = [(name, *values, quantity(name).unit) for name, values in ends.items()]
        output.print_table(
            f"{found.name}; give -T or -p for a state", ["", "from", "to", "unit"], rows
        )
