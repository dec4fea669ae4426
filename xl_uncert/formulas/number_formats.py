"""What a cell's number format does to the number that it shows."""

import re

# Text in quotes, a colour or condition in brackets, and the character after \, _ or *.
_LITERALS = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].', re.S)


def shows_percent(number_format: str) -> bool:
    """Whether a positive number is shown times 100, as by `0.0%` and not by `0.0"%"`."""
    return "%" in _LITERALS.sub("", number_format).partition(";")[0]
