"""How a form's tests share the risk of a false alarm, which is 1 − Level for them all together.

Where the form exists for one test, that test runs at `Level`, so that it agrees with the confidence
limits beside it. The screen for outliers then runs at `SCREEN`: 1% beside 5%, as in ISO 5725-2.
Otherwise the tests divide the risk with `share`.
"""

from xl_uncert.templates.forms.parts.sentences import either, percentage

SCREEN = "(1-Level)/5"


def share(fraction: float | str) -> str:
    """The formula for that fraction of the whole risk."""
    return f"(1-Level)*{fraction}"


def at_risk(label: str, risk: str) -> str:
    """The label of a test, with the chance that it raises a false alarm."""
    return label + either("ISNUMBER(Level)", f", at {percentage(risk, 2)}")
