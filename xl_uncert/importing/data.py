"""What a form is filled with, and how it describes the columns that it takes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Entry = float | str | None


class DataError(Exception):
    """A data file cannot be used. The message names the cause, the line and the remedy."""


@dataclass(frozen=True)
class Column:
    """A column of entries. `name` is its defined name, and `label` names it in messages.

    Three patterns judge a heading in a data file, with its accents taken off: `words` means this
    column, `hints` may mean it, and `unlike` means something that could be mistaken for it. The
    heading that is taken, and its unit, go into the fields `name_field` and `unit_field`.

    `is_set` marks values that were set and not measured, such as those of standards. `repeats`
    lets the file have several columns of readings for this one: "rows" makes an entry row of each
    reading, and "columns" gives the columns `name_1`, `name_2` and so on. A date becomes the
    number that Excel has for it.
    """

    name: str
    label: str
    words: str = ""
    kind: Literal["number", "text", "date", "dof"] = "number"
    optional: bool = False
    choices: tuple[str, ...] = ()
    hints: str = ""
    unlike: str = ""
    name_field: str = ""
    unit_field: str = ""
    is_set: bool = False
    repeats: Literal["", "rows", "columns"] = ""


@dataclass(frozen=True)
class Source:
    """The data file of a record.

    `selection` says which rows were taken, if not all. `parted_by` names the columns of --by.
    """

    name: str
    sha256: str
    selection: str = ""
    parted_by: Sequence[str] = ()


@dataclass(frozen=True)
class Data:
    """Columns and fields by their defined names.

    `notes` tell the user what was taken. `warnings` are whole sentences about the data file, which
    the verdict repeats and which turn it amber. `taken` says which columns of the file were taken.
    """

    columns: Mapping[str, Sequence[Entry]]
    fields: Mapping[str, Entry] = field(default_factory=dict)
    notes: Sequence[str] = ()
    is_sample: bool = False
    source: Source | None = None
    warnings: Sequence[str] = ()
    taken: str = ""


@dataclass(frozen=True)
class Scatter:
    """The numbers of a record that should differ only by chance, one for each entry row.

    They scatter about their mean, about the means of their `groups`, or about a curve over `x`.
    """

    values: Sequence[float]
    x: Sequence[float] | None = None
    groups: Sequence[Hashable] | None = None
