"""The `flowmap` command. One file for each subcommand, and no physics."""

import inspect
import logging
import os
import re
import signal
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from flowmap._shared.errors import InputError, MissingExtra, collect_warnings
from flowmap._version import __version__
from flowmap.cli import (
    assess,
    calibrate,
    classify,
    coil,
    compare,
    exchanger,
    explore,
    fit,
    fluids,
    line,
    map as map_command,
    models,
    point,
    prepare,
    reduce,
    signals,
    tube,
    wilson,
    window,
)
from flowmap.cli.groups import with_groups
from flowmap.cli.output import tell
from flowmap_kernels.engine.jit import BadSetting

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _help_of(command: Callable[..., None]) -> str:
    """Its example is broken between flags alone, with a backslash, so that it can be pasted."""
    text, _, example = (inspect.getdoc(command) or "").partition("Example: ")
    lines = ["Example:"]
    for part in re.split(r"\s+(?=-[-A-Za-z])", " ".join(example.split())):
        if len(lines[-1]) + len(part) > EXAMPLE_WIDTH:
            lines.append("   ")
        lines[-1] += f" {part}"
    return text + "\b\n" + " \\\n".join(lines)


EXAMPLE_WIDTH = 72
_COMMANDS = (
    map_command, explore, point, window, compare, tube, exchanger, coil, line, classify, assess,
    calibrate, fit, reduce, wilson, signals, models, fluids, prepare,
)  # fmt: skip
for _module in _COMMANDS:
    _summary = (_module.command.__doc__ or "").partition("\n")[0]
    app.command(
        _module.__name__.rpartition(".")[2], short_help=_summary, help=_help_of(_module.command)
    )(with_groups(_module.command))


def _version(wanted: bool) -> None:
    if wanted:
        print(f"flowmap {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Flow-pattern maps, heat transfer and pressure drop for two-phase flow in tubes.

    A number may carry a unit, as in 40C, 8.38mm or 10kW/m2. A bare number is SI.
    """


class _Notices(logging.Handler):
    """Says, once each, that a table is being built or a kernel compiled."""

    said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self.said:
            self.said.add(record.getMessage())
            tell(record.getMessage() + (" ..." if record.levelno == logging.INFO else "."))


def main() -> None:
    # Arrow's own allocator holds on to what a long table has freed.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    logger = logging.getLogger("flowmap")
    logger.setLevel(logging.INFO)
    logger.addHandler(_Notices())
    # Leave by an exception, so that a half-written draft is removed.
    earlier_handler = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    with collect_warnings() as warnings:
        try:
            app(prog_name="flowmap")
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(1)
        except (InputError, OSError, MissingExtra, BadSetting) as error:
            warnings.clear()
            tell(f"Error: {error}")
            sys.exit(2)
        except MemoryError:
            warnings.clear()
            tell("Error: there is not enough memory. A table takes about 1 kB a row; split it.")
            sys.exit(2)
        finally:
            signal.signal(signal.SIGTERM, earlier_handler)
            for warning in dict.fromkeys(warnings):
                tell(f"Warning: {warning}")
