"""The action "Copy for a customer"."""

from pathlib import Path

from xl_uncert.cli.menu.files import ask_for_new_file, keep
from xl_uncert.cli.menu.wording import for_dialog, paragraphs
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import Steps


def copy_for_customer(click: Click, scratch: Path) -> Steps:
    """The copy is of the workbook as it is on the screen, whether saved or not."""
    if not click.file:
        yield steps.warn("Open the workbook that you want to copy, and choose this again.")
        return
    # Calc can write any workbook as an .xlsx, but Excel copies one only in its own format.
    own = Path(click.file)
    suffix = (own.suffix.lower() if click.in_excel else "") or ".xlsx"
    if suffix not in (".xlsx", ".xlsm"):
        yield steps.warn(f"This is a {suffix} file. Save it as an .xlsx, and choose this again.")
        return
    suggestion = click.folder / f"{own.stem}-customer{suffix}"
    if not (target := (yield from ask_for_new_file("Save the customer's copy as", suggestion))):
        return
    yield steps.CALCULATE
    yield steps.save_copy(snapshot := scratch / f"snapshot{suffix}")
    yield steps.progress("Copy for a customer: replacing our formulas by their values", 0.5)
    yield from _freeze(snapshot, target)


def _freeze(snapshot: Path, target: Path) -> Steps:
    from xl_uncert.cli.summary import Summary
    from xl_uncert.recalc import BatchRun, Options

    options = Options(out=snapshot.parent / "frozen", freeze=True)
    (result,) = BatchRun(snapshot, options)
    if result.target is None:
        yield steps.warn(f"No copy was made. {for_dialog(result.failure)}")
        return
    # As under --check, the summary lists each value that differs from the one on the screen.
    if lines := [line.strip() for line in Summary(Options(check=True)).add(result)[1:]]:
        doubts = paragraphs(["The copy was calculated anew, and this needs your attention:"], lines)
        if not (yield steps.confirm(f"{doubts}\n\nSave it all the same?")):
            return
    target = keep(result.target.read_bytes(), target)
    yield steps.say(
        f"Wrote {target}, with any changes that you have not saved yet. It has values in place of "
        "the formulas of xl-uncert. Your own workbook is as it was."
    )
