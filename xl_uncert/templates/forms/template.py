"""A template: how its form is built, its sample, and how it reads a data file."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.layout import Layout


@dataclass(frozen=True)
class Template:
    """`layout` reads a data file, and `build` makes the form from what it read."""

    name: str
    summary: str
    layout: Layout
    build: Callable[[Data], Workbook]
    sample: Data

    def with_sample(self) -> Workbook:
        fields = {"Remarks": "Sample data: replace them with your own", **self.sample.fields}
        return self.build(replace(self.sample, fields=fields, is_sample=True))
