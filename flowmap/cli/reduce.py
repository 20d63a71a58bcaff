"""`flowmap reduce`."""

from pathlib import Path
from typing import Annotated

import numpy as np

from flowmap.cli import flags, output
from flowmap.cli.flags import flag


def command(
    file: flags.File,
    rig: Annotated[Path, flag("--rig", metavar="rig.toml", help="The rig's description.")],
    out: Annotated[
        Path | None,
        flag(
            "-o", "--output", metavar="FILE", help="A text table or .xlsx [CSV on standard output]."
        ),
    ] = None,
    sheet: flags.Sheet = None,
    decimal: flags.Decimal = None,
    as_json: flags.Json = False,
) -> None:
    """Reduce a rig's readings to h and its uncertainty, as a table that `assess` reads.

    docs/rigs.md describes the rig file.

    Example: flowmap reduce log.csv --rig rig.toml -o reduced.csv
    """
    from flowmap.lab.headings import split_unit
    from flowmap.lab.rig.log import reduce_log
    from flowmap.lab.writing import write_table

    output.check_table_output(out, as_json, file, rig)
    reduction, table, mode, method = reduce_log(file, rig, sheet, decimal)
    if out is not None or not as_json:
        write_table(out or Path("-"), table)
    if as_json:
        output.print_json(
            {split_unit(h)[0]: c for h, c in zip(table.header, table.columns, strict=True)}
        )
    invalid, accepted = int(np.isnan(reduction.h).sum()), int(np.sum(reduction.accepted))
    flagged = np.size(reduction.h) - accepted - invalid
    output.tell(
        f"Mode: {mode}. Method: {method}.",
        f"{accepted} accepted, {flagged} flagged, {invalid} invalid.",
    )
