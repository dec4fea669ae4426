"""A workbook of ours, from empty to calculated."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.packaging.custom import IntProperty
from openpyxl.workbook.properties import CalcProperties

from xl_uncert.recalc.calculation.entries import Setting
from xl_uncert.recalc.calculation.workbook import Calculated, calculate
from xl_uncert.templates.layout.chart_values import with_chart_values
from xl_uncert.templates.saving import content_of

FORMAT_PROPERTY, FORMAT_VERSION = "xl-uncert format", 1

# Excel recalculates on opening what an older engine has saved. Without the add-in, that would
# turn every stored result into #NAME?.
_CURRENT_ENGINE = 191029


def new_workbook(title: str) -> Workbook:
    book: Any = Workbook()
    book.remove(book.active)
    book.properties.title, book.properties.creator = title, "xl-uncert"
    book.custom_doc_props.append(IntProperty(FORMAT_PROPERTY, FORMAT_VERSION))
    book.calculation = CalcProperties(calcId=_CURRENT_ENGINE, fullCalcOnLoad=None)
    return book  # type: ignore[no-any-return]


def calculated(
    book: Workbook, settings: Mapping[str, Setting] | None = None, get: Sequence[str] = ()
) -> Calculated:
    """The file with the value of every formula in it, in its charts too."""
    done = calculate(content_of(book), settings, get)
    return replace(done, content=with_chart_values(done.content))
