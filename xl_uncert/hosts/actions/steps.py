"""All that an action can ask of the spreadsheet.

An action is a generator. It yields a step, the spreadsheet takes it, and the answer comes back as
text, which is empty if the user cancelled. XlUncertSteps.cls and basic/menu.bas take the steps.
"""

from collections.abc import Generator, Sequence
from pathlib import Path
from typing import NamedTuple

Detail = str | float | bool


class Step(NamedTuple):
    kind: str
    details: Sequence[Detail] = ()


Steps = Generator[Step, str, None]
# Steps that together give one answer.
Answered = Generator[Step, str, str]


class RefusedStepError(Exception):
    """Raised in an action at a step that the spreadsheet could not take, with its own words."""


END = Step("end")
# Brings the values up to date where calculation is set to manual.
CALCULATE = Step("calculate")


def say(text: str) -> Step:
    return Step("say", [text])


def warn(text: str) -> Step:
    return Step("warn", [text])


def unexpected(label: str, cause: str) -> str:
    """The words for a failure that no action foresaw."""
    return f'"{label}" failed. If it fails again, report this to the makers of xl-uncert: {cause}'


def confirm(question: str) -> Step:
    """The answer is `yes`, or nothing."""
    return Step("confirm", [question])


def ask(question: str, suggestion: str = "") -> Step:
    return Step("ask", [question, suggestion])


def choose(question: str, choices: Sequence[str]) -> Step:
    """The answer is the number of a choice, from 1."""
    return Step("choose", [question, *choices])


def pick_file(title: str, folder: Path) -> Step:
    return Step("pick file", [title, str(folder)])


def pick_folder(title: str, folder: Path) -> Step:
    return Step("pick folder", [title, str(folder)])


def pick_new_file(title: str, suggestion: Path) -> Step:
    """The answer may be a file that exists, or lack the suffix."""
    return Step(
        "pick new file", [title, str(suggestion.parent), suggestion.name, suggestion.suffix]
    )


def progress(text: str, share: float = 0.0) -> Step:
    """Shown in the status bar until the next step of another kind."""
    return Step("progress", [text, share])


def wait(text: str, share: float) -> Step:
    """As `progress`, but the user has the spreadsheet back for a moment before it answers."""
    return Step("wait", [text, share])


def save_copy(path: Path) -> Step:
    """Writes the workbook as it is now, and leaves the workbook and its own file alone."""
    return Step("save copy", [str(path)])


def open_workbook(path: Path) -> Step:
    return Step("open workbook", [str(path)])


def open_page(path: Path) -> Step:
    return Step("open page", [str(path)])
