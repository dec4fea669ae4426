"""The former home of `xl_uncert.core.number_text`."""

from xl_uncert.core.number_text import (
    AmbiguousNumberError,
    decimal_marks,
    is_blank,
    is_heading,
    parse_number,
    tidy,
)

__all__ = [
    "AmbiguousNumberError",
    "decimal_marks",
    "is_blank",
    "is_heading",
    "parse_number",
    "tidy",
]
