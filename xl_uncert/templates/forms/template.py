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

    @property
    def sample_data(self) -> Data:
        fields = {"Remarks": "Sample data: replace them with your own", **self.sample.fields}
        return replace(self.sample, fields=fields, is_sample=True)

    def with_sample(self) -> Workbook:
        return self.build(self.sample_data)
