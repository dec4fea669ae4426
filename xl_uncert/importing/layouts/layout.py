"""What a template takes from a data file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from xl_uncert.importing.data import Data
from xl_uncert.importing.files.rows import Rows
from xl_uncert.importing.options import Options
from xl_uncert.importing.tables import body
from xl_uncert.importing.tables.body import Body
from xl_uncert.importing.tables.table import Table


@dataclass(frozen=True)
class Layout:
    """`takes` describes the columns that `read` expects, for the list of templates.

    `summary` gives the columns that the summary of `--by` has for this template: for each heading,
    the name that the form defines for that result. `find_body` finds the table among the rows.
    """

    takes: str
    read: Callable[[Table], Data]
    summary: Mapping[str, str] = field(default_factory=dict)
    find_body: Callable[[Rows, Options], Body] = body.find_body
