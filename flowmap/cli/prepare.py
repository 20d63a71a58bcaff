"""`flowmap prepare`."""

from typing import Annotated

import typer

from flowmap._shared.errors import InputError, listed
from flowmap.cli import output
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.cache import root, writable_folder


def command(
    fluids: Annotated[
        list[str] | None, typer.Argument(metavar="FLUID", help="R134a, if none is named.")
    ] = None,
) -> None:
    """Build the fluids' tables and compile the usual models now, so that nothing waits later.

    It is never needed. It suits a container's image, or the computers of a classroom.

    Example: flowmap prepare R290 R454B
    """
    from flowmap._prepare import prepare

    if writable_folder() is None:
        raise InputError(f"There is nowhere to keep the result: {root()} cannot be written.")
    names = list(dict.fromkeys(fluids or ["R134a"]))
    output.tell(f"Preparing {listed(names)}. The first time, that takes a minute or so.")
    with output.progress() as show:
        prepare(names, show)
    loops = "" if jit.setting() == "never" else " and the usual models"
    print(f"The tables of {listed(names)}{loops} are ready, in {root()}.")
