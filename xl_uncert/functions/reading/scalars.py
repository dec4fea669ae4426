"""Arguments of one cell: numbers, counts, levels, degrees of freedom and words."""

import math
from collections.abc import Callable, Collection
from difflib import get_close_matches

from xl_uncert.core.distributions import check_level
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import Block, quote

_INFINITY_WORDS = frozenset({"inf", "∞", "infinite", "infinity"})


def read_number(block: Block) -> float:
    if block.single() is None:
        raise WrongKindError(f"{block.name} is empty, but must be a number.")
    return block.number(0)


def read_optional_number(block: Block) -> float | None:
    return None if block.single() is None else block.number(0)


def read_whole_number(block: Block) -> int:
    number = read_number(block)
    if not number.is_integer():
        raise OutOfRangeError(f"{block.name} is {quote(number)}, but must be a whole number.")
    return int(number)


def read_level(block: Block) -> float:
    """0.95, 95 and the text `95 %` are the same level."""
    if (typed := _percentage_text(block)) is not None:
        return check_level(typed, block.name)
    level = read_number(block)
    if 1 <= level < 50 or level >= 100:
        raise OutOfRangeError(
            f"{block.name} is {quote(level)}, but must be from 0.5 to below 1, or from 50 to "
            "below 100: give 0.95 or 95, not alpha."
        )
    return check_level(level / 100 if level > 1 else level, block.name)


def read_share(block: Block) -> float:
    """0.9, 90 and the text `90 %` are the same share."""
    if (typed := _percentage_text(block)) is not None:
        return typed
    share = read_number(block)
    return share / 100 if 1 < share <= 100 else share


def _percentage_text(block: Block) -> float | None:
    """The fraction that text such as `95 %` stands for; None for any other cell."""
    cell = block.single()
    if isinstance(cell, str) and cell.rstrip().endswith("%"):
        return read_number(Block(block.name, cell.rstrip()[:-1])) / 100
    return None


def is_infinity_word(cell: Value) -> bool:
    return isinstance(cell, str) and as_key(cell) in _INFINITY_WORDS


def dof_at(block: Block, index: int) -> float:
    """Degrees of freedom in one cell of a block: an empty cell, `inf` and `∞` are infinite."""
    cell = block.cells[index] if index < len(block.cells) else None
    if cell is None or is_infinity_word(cell) or cell == math.inf:
        return math.inf
    return block.number(index)


def read_dof(block: Block) -> float:
    block.single()
    return dof_at(block, 0)


def read_text(block: Block) -> str:
    cell = block.single()
    if not isinstance(cell, str):
        found = "empty" if cell is None else quote(cell)
        raise WrongKindError(f"{block.name} is {found}, but must be text.")
    return cell


def as_key(text: str) -> str:
    """Keys and option words ignore case and outer spaces."""
    return text.strip().casefold()


def choose(cell: Value, options: Collection[str], where: str) -> str:
    """The option that a cell names; `where` is the argument, or the place in it."""
    if isinstance(cell, str) and as_key(cell) in options:
        return as_key(cell)
    found = "empty" if cell is None else quote(cell)
    close = get_close_matches(as_key(cell)[:50], options, n=1) if isinstance(cell, str) else []
    if close and len(options) > 6:
        raise WrongKindError(f'{where} is {found}, which is unknown; did you mean "{close[0]}"?')
    raise WrongKindError(f"{where} is {found}, but must be one of: {', '.join(options)}.")


def one_of(*options: str) -> Callable[[Block], str]:
    """A reader of an option word."""
    return lambda block: choose(block.single(), options, block.name)
