"""A question of the importer as a dialog."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from xl_uncert.cli.data_options import conditions
from xl_uncert.cli.menu.wording import for_dialog
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.steps import Step
from xl_uncert.importing.options import Choice, Options
from xl_uncert.recalc.results import UsageError
from xl_uncert.xlsx.errors import FileError

Asking = Generator[Step, str, Options | None]


class _Typed(NamedTuple):
    """An answer that has to be typed. It is offered where a message names `flag`."""

    flag: str
    label: str
    request: str
    meaning: Callable[[str], Options]


_TYPED = (
    _Typed(
        "--columns",
        "name the columns myself",
        "Type their headings or their numbers, with commas between them.",
        lambda text: Options(columns=[part.strip() for part in text.split(",")]),
    ),
    _Typed(
        "--where",
        "take only the rows with a value that I type",
        "Type the column's heading and the value, as in Analyte=zinc",
        lambda text: Options(where=conditions([text])),
    ),
    _Typed(
        "--by",
        "make a record for each value of a column that I name",
        "Type the column's heading or its number.",
        lambda text: Options(by=[text.strip()]),
    ),
    _Typed(
        "--encoding",
        "name the encoding myself",
        "Type the name of the file's encoding, such as cp1250.",
        lambda text: Options(encoding=text.strip()),
    ),
)


def ask_how_to_read(question: str, choices: Sequence[Choice], so_far: Options) -> Asking:
    """The options to try next, or None if the user cancels. Raises FileError if none can help."""
    typed = [each for each in _TYPED if each.flag in question]
    if any(len(choice.options.by) > len(so_far.by) for choice in choices):
        typed = [each for each in typed if each.flag != "--by"]
    if not (labels := [each.label for each in choices] + [each.label for each in typed]):
        raise FileError(question)
    shown = [label[:1].upper() + label[1:] for label in labels]
    answer = yield steps.choose(f"{for_dialog(question)}\n\nWhat shall be done?", shown)
    if not answer:
        return None
    if (place := int(answer) - 1) < len(choices):
        return choices[place].options
    chosen = typed[place - len(choices)]
    # A choice that picks rows shows which column is meant.
    picked = (f"{column}=" for each in choices for column, _ in each.options.where[-1:])
    more = yield from _ask_to_type(question, chosen, next(picked, "") * (chosen.flag == "--where"))
    return more and so_far.plus(more)


def _ask_to_type(problem: str, wanted: _Typed, text: str) -> Asking:
    while text := (yield steps.ask(f"{for_dialog(problem)}\n\n{wanted.request}", text)):
        try:
            return wanted.meaning(text)
        except UsageError:
            problem = f'"{text}" could not be understood.'
    return None
