"""`flowmap reduce`."""

from pathlib import Path
from typing import Annotated

import numpy as np

from flowmap.cli import flags, output, parsing
from flowmap.cli.flags import flag
from flowmap.cli.groups import FileFormat


def command(
    *,
    file: flags.File,
    rig: Annotated[Path, flag("--rig", metavar="rig.toml", help="The rig's description.")],
    out: Annotated[
        Path | None,
        flag(
            "-o", "--output", metavar="FILE", help="A text table or .xlsx [CSV on standard output]."
        ),
    ] = None,
    file_format: FileFormat,
    constants: Annotated[
        flags.Pairs,
        flag("--set", metavar="NAME=VALUE", help="A reading that never changes, as in Q=330W."),
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Reduce a rig's readings to h and its uncertainty, as a table that `assess` reads.

    docs/rigs.md describes the rig file.

    Example: flowmap reduce log.csv --rig rig.toml -o reduced.csv
    """
    from flowmap.rig.log import reduce_log
    from flowmap.tables.headings import split_unit
    from flowmap.tables.output import write_table
    from flowmap.tables.text_files import encoding_note

    output.check_table_output(out, as_json, file, rig)
    changes = {
        "constants": parsing.pairs("--set", constants),
        "columns": parsing.pairs("--column", file_format.column),
        "units": parsing.pairs("--unit", file_format.unit),
    }
    reduction, table, mode, method = reduce_log(
        file, rig, file_format.sheet, file_format.decimal, file_format.encoding, changes
    )
    if out is not None or not as_json:
        write_table(out or Path("-"), table)
    if as_json:
        output.print_json(
            {split_unit(h)[0]: c for h, c in zip(table.header, table.columns, strict=True)}
        )
    invalid, accepted = int(np.isnan(reduction.h).sum()), int(np.sum(reduction.accepted))
    flagged = np.size(reduction.h) - accepted - invalid
    if note := encoding_note(table.dialect, file_format.encoding):
        output.tell(f"Encoding: {note}.")
    output.tell(
        f"Mode: {mode}. Method: {method}.",
        f"{accepted} accepted, {flagged} flagged, {invalid} invalid.",
    )
