"""The hidden command in which the ribbon and the menu do their long work.

hosts/actions/child.py starts it, and passes its steps on to the spreadsheet.
"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from xl_uncert.hosts.actions.steps import Step, Steps

commands = typer.Typer()


@commands.command(hidden=True)
def menu_action(name: str, circumstances: str) -> None:
    """Run an action for the spreadsheet that started this process."""
    from xl_uncert.cli.menu.actions import action_named
    from xl_uncert.hosts.actions.click import Click
    from xl_uncert.hosts.actions.steps import END

    in_excel, file, scratch = json.loads(circumstances)
    _converse(action_named(name, Click(in_excel, file), Path(scratch)))
    _send(END)


def _converse(action: "Steps") -> None:
    from xl_uncert.hosts.actions.steps import RefusedStepError

    try:
        step = next(action)
        while True:
            _send(step)
            line = '["", ""]' if step.kind == "progress" else sys.stdin.readline()
            if not line:
                # The spreadsheet has closed.
                return
            answer, fault = json.loads(line)
            step = action.throw(RefusedStepError(fault)) if fault else action.send(answer)
    except StopIteration:
        return
    finally:
        action.close()


def _send(step: "Step") -> None:
    from xl_uncert.hosts.actions.child import STEP_MARK

    print(f"\n{STEP_MARK}{json.dumps(step)}", flush=True)
