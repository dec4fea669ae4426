"""The long actions by their names, with each foreseen failure as a sentence."""

from pathlib import Path

from xl_uncert.cli.failures import explained
from xl_uncert.cli.menu import checks, copies, records
from xl_uncert.cli.menu.wording import for_dialog
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import RefusedStepError, Steps
from xl_uncert.recalc.results import UsageError
from xl_uncert.xlsx.errors import FileError


def action_named(name: str, click: Click, scratch: Path) -> Steps:
    actions = {
        "template": records.from_template(click),
        "data": records.from_data(click),
        "copy": copies.copy_for_customer(click, scratch),
        "check": checks.check_folder(click, scratch),
        "selftest": checks.self_test(click),
    }
    try:
        yield from actions[name]
    except (UsageError, FileError) as fault:
        yield steps.warn(for_dialog(str(fault)))
    except RefusedStepError as refusal:
        yield steps.warn(f"It could not be finished. {click.program} said: {refusal}")
    except Exception as fault:
        if (sentence := explained(fault)) is None:
            raise
        yield steps.warn(sentence)
