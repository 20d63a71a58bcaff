"""A model's own keywords."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flowmap._shared.quantities import Quantity
from flowmap.catalogue.limits import Rule


@dataclass(frozen=True)
class Option:
    """A model's keyword. A kernel gets a choice as its place in `choices`."""

    name: str
    meaning: str
    default: float | None = None
    when_absent: float | None = None  # what it amounts to, if it has no default and is not given
    required: bool = False
    by_fluid: Mapping[str, float] = field(default_factory=dict)
    for_hydrocarbons: float | None = None
    choices: tuple[str, ...] = ()
    needs: str = ""  # an input without which only the first choice will do
    rules: tuple[Rule, ...] = ()
    allowed: Quantity | None = None  # its values, if they are not the glossary's

    def default_for(self, fluid: str | None, hydrocarbon: bool) -> float | None:
        if self.for_hydrocarbons is not None and hydrocarbon:
            return self.for_hydrocarbons
        return self.by_fluid.get(fluid or "", self.default)

    def __str__(self) -> str:
        if self.choices:
            others = ", ".join(self.choices[1:])
            return f"{self.meaning}: {self.choices[0]} (the default) or {others}"
        text = self.meaning
        usual = self.when_absent if self.default is None else self.default
        if usual is not None:
            text += f"; {usual:g} by default"
        if self.for_hydrocarbons is not None:
            text += f", {self.for_hydrocarbons:g} for hydrocarbons"
        if self.required and not self.by_fluid:
            text += "; required"
        return text
