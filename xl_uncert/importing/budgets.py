"""Budgets whose uncertainties are not standard ones in the unit of their values."""

import re

from xl_uncert.importing.columns import common_unit
from xl_uncert.importing.data import Column, DataError
from xl_uncert.importing.table import FileColumn, Table


def refuse_other_scales(table: Table, value: Column, u: Column) -> None:
    """Many budgets list what a certificate says, and convert it in further columns."""

    def headed(pattern: str) -> list[FileColumn]:
        return [each for each in table.columns if re.search(pattern, each.heading, re.IGNORECASE)]

    if table.chosen:
        return
    if (divisors := headed(r"divisor|coverage|^k$")) and not headed(r"standard|std|^u\b"):
        raise DataError(
            f"beside {divisors[0]}, the uncertainty may not be a standard uncertainty. Head the "
            "column that is Standard uncertainty, or take it with --columns."
        )
    common_unit(headed(f"{value.words}|{u.words}"))
    if len({tuple(each.texts) for each in headed(r"\bunits?\b")}) > 1:
        raise DataError("it has several columns of units. Give each value and its u in one unit.")
