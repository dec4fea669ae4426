"""The two actions that make a new record."""

from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING

from xl_uncert.cli.menu.files import ask_for_new_file, show
from xl_uncert.cli.menu.questions import ask_how_to_read
from xl_uncert.cli.menu.wording import paragraphs
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import Step, Steps
from xl_uncert.importing.options import Options
from xl_uncert.xlsx.errors import FileError

if TYPE_CHECKING:
    from xl_uncert.templates.creating import Created


def from_template(click: Click) -> Steps:
    if template := (yield from _ask_for_template()):
        yield from _make(template, click.folder / f"{template}.xlsx", None)


def from_data(click: Click) -> Steps:
    if answer := (yield steps.pick_file("Choose the data file", click.folder)):
        data = Path(answer)
        if template := (yield from _ask_for_template()):
            yield from _make(template, data.with_name(f"{data.stem}-{template}.xlsx"), data)


def _ask_for_template() -> steps.Answered:
    yield steps.progress("New record: loading the templates")
    from xl_uncert.templates.forms import TEMPLATES

    choices = [f"{each.name}: {each.summary}" for each in TEMPLATES.values()]
    number = yield steps.choose("Which kind of record?", choices)
    return [*TEMPLATES][int(number) - 1] if number else ""


def _make(template: str, suggestion: Path, data: Path | None) -> Steps:
    if not (target := (yield from ask_for_new_file("Save the new record as", suggestion))):
        return
    if created := (yield from _create(template, target, data)):
        yield from show(created.summary or created.records[0].path)
        if data:
            yield (steps.say if created.is_complete else steps.warn)(_account(created, data))


def _create(
    template: str, target: Path, data: Path | None
) -> Generator[Step, str, "Created | None"]:
    """Asks until the data file can be read in one way only."""
    from xl_uncert.templates.creating import OpenQuestionError, create

    options: Options | None = Options()
    understood = Options()
    while options:
        yield steps.progress(f"New record: making {target.name}", 0.5)
        try:
            return create(template, target, data, options)
        except OpenQuestionError as question:
            understood, text, choices = options, question.question, question.choices
        except FileError as fault:
            # If what was typed last is to blame, it is asked for again.
            text, choices = str(fault), ()
        options = yield from ask_how_to_read(text, choices, understood)
    return None


def _account(created: "Created", data: Path) -> str:
    source = f"The data are those of {data.name} as it was last saved."
    if not created.summary:
        (record,) = created.records
        return paragraphs([f"Wrote {record.path}.", record.verdict], [source, *record.notes])
    unfinished = [f"{r.path.name}: {r.verdict}" for r in created.records if not r.is_complete]
    notes = dict.fromkeys(note for record in created.records for note in record.notes)
    wrote = (
        f"Wrote {len(created.records)} records in {created.summary.parent}, and "
        f"{created.summary.name} with a row for each."
    )
    return paragraphs([wrote], unfinished, [source, *notes])
