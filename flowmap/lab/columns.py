"""Which column of a sheet is which quantity, and in what unit. Nothing is guessed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flowmap._shared.errors import InputError, did_you_mean, listed
from flowmap._shared.quantities import quantity
from flowmap._shared.units import conversion
from flowmap.lab.cells import BLANKS, tokenise
from flowmap.lab.headings import TEXT, letters, read_heading, split_unit
from flowmap.lab.sheet import Sheet, as_text


def same_heading(a: str, b: str) -> bool:
    return (
        " ".join(a.split()).strip("'\"").casefold() == " ".join(b.split()).strip("'\"").casefold()
    )


def position_of(sheet: Sheet, heading: str) -> int:
    """The column that the user names, with or without its unit."""
    for headings in (sheet.header, [split_unit(text)[0] for text in sheet.header]):
        for same in (str.__eq__, same_heading):
            found = [k for k, text in enumerate(headings) if same(text, heading)]
            if len(found) > 1:
                raise InputError(f"{sheet.name} has {len(found)} columns {heading!r}. Rename one.")
            if found:
                return found[0]
    names = [text for text in sheet.header if text]
    raise InputError(
        f"{sheet.name} has no column {heading!r}.{did_you_mean(heading, names)} "
        f"Its columns are {listed(map(repr, names[:30]))}."
    )


@dataclass
class Column:
    name: str  # the quantity, in the glossary
    position: int
    unit: str | None
    label: str = ""  # the name by which the user gives its unit, if not `name`

    def heading(self, sheet: Sheet) -> str:
        return " ".join(sheet.header[self.position].split())


def unit_of(sheet: Sheet, position: int, name: str, given: str | None = None) -> str | None:
    """The unit that the user gives, or that stands in the heading or below it."""
    heading = read_heading(sheet.header[position])
    written = heading.unit if name in heading.names else split_unit(sheet.header[position], name)[1]
    below = sheet.units[position].strip("'\" ") if sheet.units else ""
    if same_heading(below, sheet.header[position]):  # a heading merged over both rows
        below = ""
    unit = given or written or (below[1:-1] if below[:1] + below[-1:] in ("[]", "()") else below)
    return None if not unit or unit.strip() in BLANKS and quantity(name).unit else unit


def identify(
    sheet: Sheet, wanted: Iterable[str], columns: Mapping[str, str], units: Mapping[str, str]
) -> tuple[dict[str, Column], list[str]]:
    """The column of each wanted quantity, and why any likely-looking column was passed over."""
    found = {}
    for name, heading in columns.items():
        position = position_of(sheet, heading)
        found[name] = Column(name, position, unit_of(sheet, position, name, units.get(name)))
    taken = {column.position for column in found.values()}
    candidates: dict[str, list[Column]] = {}
    passed_over = []
    for position, text in enumerate(sheet.header):
        names = [name for name in read_heading(text).names if name in wanted and name not in found]
        if position in taken or _only_looks_known(sheet, position):
            continue
        fits, reasons = [], []
        for name in names:
            column = Column(name, position, unit_of(sheet, position, name))
            try:
                if name not in TEXT and column.unit is not None:
                    conversion(name, column.unit)
                fits.append(column)
            except InputError as error:
                reasons.append(f"Column {text!r} was not used: {error}")
                fits += [column] if name in units else []
        if len(fits) > 1:
            reasons = [
                f"Column {text!r} was not used: it may be {listed(names, 'or')}; add a unit."
            ]
            fits = [column for column in fits if column.name in units]
        if len(fits) == 1:
            candidates.setdefault(fits[0].name, []).append(fits[0])
        else:
            passed_over += reasons[:1]

    for name, rivals in candidates.items():
        if len(rivals) > 1:
            headings = [column.heading(sheet) for column in rivals]
            raise InputError(
                f"{sheet.name}: the columns {listed(map(repr, headings))} could each be {name}. "
                f'Choose one, as in --column {name}="{headings[-1]}" (columns=).'
            )
        found[name] = rivals[0]
        found[name].unit = units.get(name, found[name].unit)
    return found, passed_over


def _only_looks_known(sheet: Sheet, position: int) -> bool:
    """With no unit, "alpha" is a void fraction, and "ID" may hold the runs' numbers or names."""
    name = letters(sheet.header[position])
    if name not in ("id", "alpha") or unit_of(sheet, position, "D"):
        return False
    if name == "alpha":
        return True
    tokens = [tokenise(as_text(cell)) for cell in sheet.columns[position][:50]]
    return not any(token and (token.mark or token.unit) for token in tokens)
