"""What a template takes from a data file."""

from collections.abc import Callable
from dataclasses import dataclass

from xl_uncert.importing.data import Data
from xl_uncert.importing.table import Table


@dataclass(frozen=True)
class Layout:
    """`takes` describes the columns that `read` expects, for the list of templates."""

    takes: str
    read: Callable[[Table], Data]
