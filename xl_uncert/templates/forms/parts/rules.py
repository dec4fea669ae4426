"""What an input cell may hold. Validation refuses what is typed; a check catches what is pasted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from openpyxl.worksheet.datavalidation import DataValidation

from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

_LARGEST = "1E+307"


@dataclass(frozen=True)
class Rule:
    """`test` is a formula that holds for a good entry, with `{0}` for the cell; or empty."""

    must_be: str
    test: str
    kind: Literal["decimal", "whole", "list", "date"]
    limits: tuple[str, str | None]
    shown: str = ""
    is_strict: bool = True

    def validate(self, page: Page, address: str) -> None:
        validation = DataValidation(
            self.kind,
            *self.limits,
            allow_blank=True,
            showErrorMessage=self.is_strict,
            errorTitle="xl-uncert",
            error=f"This must be {self.must_be}.",
        )
        validation.add(address)
        page.sheet.add_data_validation(validation)


def between(must_be: str, low: str, high: str = _LARGEST, shown: str = "") -> Rule:
    """`must_be` ends the sentence "This must be …", and `shown` is a number format."""
    test = f"IF(ISNUMBER({{0}}),AND({{0}}>={low},{{0}}<={high}),FALSE)"
    return Rule(must_be, test, "decimal", (low, high), shown)


def one_of(choices: Sequence[str]) -> Rule:
    test = "OR(" + ",".join(f'{{0}}="{choice}"' for choice in choices) + ")"
    listed = f'"{",".join(choices)}"'
    return Rule(f"one of: {', '.join(choices)}", test, "list", (listed, None))


def offering(choices: Sequence[str]) -> Rule:
    """A list to pick from, in a cell that takes other entries too."""
    return replace(one_of(choices), test="TRUE", is_strict=False)


NUMBER = Rule("a number", "ISNUMBER({0})", "decimal", (f"-{_LARGEST}", _LARGEST))
NOT_NEGATIVE = between("a number, 0 or more", "0")
POSITIVE = between("a number above 0", "1E-307")
AT_LEAST_1 = between("a number, 1 or more", "1")
LEVEL = between("from 50% to 99.99%", "0.5", "0.9999", styles.LEVEL)
# 5 typed for 5% must not pass as 500%, a limit that anything meets.
PERCENTAGE = between(
    "above 0% and below 100%, and look like this: 5%", "1E-307", "0.999999", "0.0####%"
)
TRIALS = between("from 10000 to 10000000", "10000", "10000000", "#,##0")
# Any text may stand for the date, which no result depends on.
DATE = Rule("a date", "", "date", ("1", "2958465"), "yyyy-mm-dd")
