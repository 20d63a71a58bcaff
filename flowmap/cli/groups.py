"""Groups of flags that several commands share, each parsed into one object."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING

from flowmap.cli import flags, parsing
from flowmap.cli.parsing import Keywords

if TYPE_CHECKING:
    from flowmap.tables.read_points import Reading


class Group:
    """A command's parameter of such a class stands for the class's own fields."""


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """`command` as Typer has to see it, with a parameter for each flag."""
    parameters, groups = [], {}
    for name, parameter in inspect.signature(command).parameters.items():
        kind, own = parameter.annotation, [parameter]
        if isinstance(kind, type) and issubclass(kind, Group):
            own = list(inspect.signature(kind).parameters.values())
            groups[name] = kind, [field.name for field in own]
        parameters += [field.replace(kind=field.KEYWORD_ONLY) for field in own]

    @wraps(command)
    def flat(**given: object) -> None:
        made = {name: kind(*map(given.pop, fields)) for name, (kind, fields) in groups.items()}
        command(**given, **made)

    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat


@dataclass
class FileFormat(Group):
    column: flags.Columns = None
    unit: flags.Units = None
    sheet: flags.Sheet = None
    decimal: flags.Decimal = None
    encoding: flags.Encoding = None

    def reading(self, labels: flags.Text = None, supplied: Keywords | None = None) -> "Reading":
        from flowmap.tables.read_points import Reading

        columns, units = parsing.pairs("--column", self.column), parsing.pairs("--unit", self.unit)
        codes = parsing.pairs("--labels", labels.split(",") if labels else None)
        return Reading(
            columns, units, self.sheet, self.decimal, supplied or {}, self.encoding, codes
        )


@dataclass
class AllRows(Group):
    """One value for all rows, where the file has no such column."""

    fluid: flags.RowFluid = None
    temperature: flags.T = None
    pressure: flags.P = None
    diameter: flags.OptionalD = None
    flux: flags.OptionalG = None
    x: flags.X = None
    difference: flags.DT = None
    q: flags.Q = None
    overrides: flags.Set = None

    def supplied(self) -> Keywords:
        state = parsing.numbers(T=self.temperature, p=self.pressure) | parsing.properties(
            self.overrides
        )
        point = parsing.numbers(
            D=self.diameter, G=self.flux, x=self.x, dT=self.difference, q=self.q
        )
        return {"fluid": self.fluid} | state | point


@dataclass
class HowSure(Group):
    probabilities: flags.Probabilities = False
    blur: flags.Blur = None

    @property
    def wanted(self) -> bool:
        return self.probabilities or self.blur is not None

    def given_blur(self) -> float | None:
        return parsing.numbers(blur=self.blur).get("blur")


@dataclass
class Settings(Group):
    time_fraction: flags.TimeFraction = None
    tape: flags.Tape = None
    micro_fin: flags.MicroFin = None
    corrugated: flags.Corrugated = None
    oil: flags.Oil = None
    no_glide: flags.NoGlide = False
    inclination: flags.Inclination = None
    roughness: flags.Roughness = None
    option: flags.Options = None

    def shared(self) -> Keywords:
        """Those that are no model's own option."""
        return parsing.numbers(inclination_deg=self.inclination) | parsing.settings(
            self.tape, self.micro_fin, self.corrugated, self.oil, self.time_fraction, self.no_glide
        )

    def all(self) -> Keywords:
        return self.shared() | self.options()

    def options(self) -> Keywords:
        return parsing.numbers(roughness=self.roughness) | parsing.options(self.option)
