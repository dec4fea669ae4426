"""Messages for a dialog, whose reader has no command line."""

import re
from collections.abc import Sequence

_MOST_LINES = 12

# Advice that names an option of the command, and what a dialog says in its place.
_ADVICE = {
    r" Part them with --by or --where, or take them together with --pool\.": "",
    r" Pick one with --sheet\.": "",
    r" Name the columns with --columns, or pick one with --where\.": "",
    r" with --by or --where": "",
    r" --pool takes each row": " Taken together, each row counts",
    r"--columns takes them": "Columns that you name yourself are taken",
    r"--columns has": "You have",
    r"With --columns, name": "Name",
    r"--columns must name": "You must name",
    r"--(columns|where|by) names": "You named",
    r"Name the right one with --encoding": "Name the right one",
    r"no row meets every --where": "no row has that value",
    r"--by would": "A record for each value would",
    r"which --where or --by can pick": "which can be picked",
    r"If letters look wrong, give --encoding": "If letters look wrong, save the file as CSV UTF-8",
    r"--decimal point makes it two": "if it is two columns, save it with semicolons between them",
    r"--set \w+=\.\.\. gives another": "you can type another on the form",
    r"unless --set gives another": "unless you type another on the form",
    r", or run xl-uncert recalc on it": "",
    r", or use --jobs 1": "",
    r"(Allow more with --timeout|Try --jobs 1), or recalculate": "Recalculate",
    r" Use --out\.": "",
    r" \(--(check|report) lists (them|all)\)": "",
    r"in what was named": "in that folder",
    r" with --(columns|where|by|encoding)": "",
}


def for_dialog(text: str) -> str:
    for advice, replacement in _ADVICE.items():
        text = re.sub(advice, replacement, text)
    return text


def paragraphs(*groups: Sequence[str]) -> str:
    """A paragraph of lines for each group that has any. A long one says how many it leaves out."""

    def shortened(lines: Sequence[str]) -> list[str]:
        more = len(lines) - _MOST_LINES
        return [*lines[:_MOST_LINES], f"and {more:,} more"] if more > 1 else [*lines]

    return for_dialog("\n\n".join("\n".join(shortened(lines)) for lines in groups if lines))
