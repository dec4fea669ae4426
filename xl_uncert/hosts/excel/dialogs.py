"""The steps of an action in VBA's plain dialogs, which have no list and cut a long text short."""

import textwrap
from collections.abc import Sequence

from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.steps import Answered, Step

# MsgBox and InputBox show about 1,024 characters.
_LONGEST = 950
_LONGEST_CHOICE = 200
_HOW = "Type a number, and press OK."
_MORE = "0. More choices"


def in_plain_dialogs(step: Step) -> Answered:
    """A long text takes several dialogs, and a choice is made by its number."""
    if step.kind not in ("say", "warn", "confirm", "ask", "choose"):
        return (yield step)
    text, *rest = map(str, step.details)
    *first, last = _pages(text.split("\n"), _LONGEST // 2 if step.kind == "choose" else _LONGEST)
    for page in first:
        yield steps.say(f"{page}\n\n(continued)")
    if step.kind == "choose":
        return (yield from _by_number(last, rest))
    return (yield Step(step.kind, [last, *rest]))


def _by_number(question: str, choices: Sequence[str]) -> Answered:
    numbers = [str(number) for number in range(1, len(choices) + 1)]
    lines = [
        textwrap.shorten(f"{number}. {choice}", _LONGEST_CHOICE)
        for number, choice in zip(numbers, choices, strict=True)
    ]
    pages = _pages(lines, _LONGEST - len(question) - len(_HOW) - len(_MORE))
    more, turns = f"\n{_MORE}" * (len(pages) > 1), 0
    while True:
        typed = yield steps.ask(f"{question}\n\n{pages[turns % len(pages)]}{more}\n\n{_HOW}")
        if (number := typed.strip().removesuffix(".")) in numbers or not typed:
            return number
        if number == "0" and more:
            turns += 1
        else:
            yield steps.warn(f"Type a number from 1 to {len(choices)}.")


def _pages(lines: Sequence[str], longest: int) -> list[str]:
    pages = [""]
    for line in lines:
        for piece in textwrap.wrap(line, longest) if len(line) > longest else [line]:
            if len(pages[-1]) + len(piece) > longest:
                pages.append("")
            pages[-1] += f"{piece}\n"
    return [page.strip() for page in pages]
