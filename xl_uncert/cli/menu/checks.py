"""The actions "Check a folder" and "Self-test"."""

from datetime import date
from pathlib import Path

from xl_uncert.cli.menu.files import ask_for_new_file, keep, show
from xl_uncert.cli.menu.wording import paragraphs
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import Steps


def check_folder(click: Click, scratch: Path) -> Steps:
    if not (answer := (yield steps.pick_folder("Choose the folder to check", click.folder))):
        return
    yield steps.progress("Check a folder: looking for workbooks")
    from xl_uncert.cli.summary import Summary
    from xl_uncert.recalc import BatchRun, Options, Status

    folder, report = Path(answer), scratch / "report.xlsx"
    options = Options(check=True, report=report)
    run, summary = BatchRun(folder, options), Summary(options)
    suggestion = folder / f"check-{date.today()}.xlsx"
    if not (target := (yield from ask_for_new_file("Save the report as", suggestion))):
        return
    flagged = []
    yield steps.progress(f"Check a folder: 0 of {len(run):,} workbooks")
    for done, result in enumerate(run, 1):
        summary.add(result)
        if result.status is not Status.OK:
            flagged.append(str(result.source.relative_to(folder)))
        yield steps.progress(f"Check a folder: {done:,} of {len(run):,} workbooks", done / len(run))
    target = keep(report.read_bytes(), target)
    yield from show(target)
    totals = [line.strip() for line in summary.closing_lines(has_report=False)]
    closing = (
        f"The files were checked as they are saved, and none was changed. The report is {target}."
    )
    account = paragraphs(totals, ["Look at:", *flagged] if flagged else [], [closing])
    yield steps.warn(account) if flagged else steps.say(account)


def self_test(click: Click) -> Steps:
    suggestion = click.folder / "xl-uncert-selftest.xlsx"
    if not (target := (yield from ask_for_new_file("Save the self-test as", suggestion))):
        return
    yield steps.progress("Self-test: writing the cases", 0.1)
    from xl_uncert.templates.selftest import outcomes, selftest_workbook
    from xl_uncert.templates.selftest.cases import selftest_cases

    cases = selftest_cases()
    content = selftest_workbook(cases)
    yield steps.progress(f"Self-test: running {len(cases):,} cases", 0.4)
    found = outcomes(cases, content)
    target = keep(content, target)
    yield steps.progress(f"Self-test: {click.program} runs the cases", 0.8)
    yield from show(target)
    second = f"{target.name} runs them in {click.program} too. See its first sheet for the result."
    if failed := [f"Case {each.number}: {each.subject}" for each in found if not each.passed]:
        verdict = f"FAIL: in Python, {len(failed)} of {len(found):,} cases do not agree."
        yield steps.warn(paragraphs([verdict], failed, [second]))
    else:
        yield steps.say(paragraphs([f"In Python, all {len(found):,} cases agree."], [second]))
