"""What a form is filled with, and how it describes the columns that it takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Entry = float | str | None


class DataError(Exception):
    """A data file cannot be used. The message names the cause, the line and the remedy."""


@dataclass(frozen=True)
class Column:
    """A column of entries. `name` is its defined name, and `label` names it in messages.

    Three patterns judge a heading in a data file: `words` means this column, `hints` may mean it,
    and `unlike` means something that could be mistaken for it. The heading that is taken, and its
    unit, go into the fields `name_field` and `unit_field`.
    """

    name: str
    label: str
    words: str = ""
    kind: Literal["number", "text", "dof"] = "number"
    optional: bool = False
    choices: tuple[str, ...] = ()
    hints: str = ""
    unlike: str = ""
    name_field: str = ""
    unit_field: str = ""


@dataclass(frozen=True)
class Source:
    """The data file of a record. `selection` says which rows were taken, if not all."""

    name: str
    sha256: str
    selection: str = ""


@dataclass(frozen=True)
class Data:
    """Columns and fields by their defined names.

    `notes` tell the user what was taken. `warnings` are whole sentences about the data file, which
    the verdict repeats and which turn it amber.
    """

    columns: Mapping[str, Sequence[Entry]]
    fields: Mapping[str, Entry] = field(default_factory=dict)
    notes: Sequence[str] = ()
    is_sample: bool = False
    source: Source | None = None
    warnings: Sequence[str] = ()
