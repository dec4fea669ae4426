"""A template: how its form is built, its sample, and how it reads a data file."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.table import Table


@dataclass(frozen=True)
class Template:
    """`takes` describes the columns that `read` expects, for the list of templates."""

    name: str
    summary: str
    takes: str
    build: Callable[[Data], Workbook]
    read: Callable[[Table], Data]
    sample: Data

    def with_sample(self) -> Workbook:
        fields = {"Remarks": "Sample data: replace them with your own", **self.sample.fields}
        return self.build(replace(self.sample, fields=fields, is_sample=True))
