"""The name of a function or a variable, whichever way Excel or LibreOffice saved it."""

import re
from functools import lru_cache

# `[1]!NAME` and `'C:\x.xlam'!NAME` point at a copy of an add-in; the prefixes mark a function
# that is newer than the file format, or that comes from an add-in. Excel may also name the module
# of our add-in that holds the function.
_PREFIXES = re.compile(
    r"(?:.*!)?(?:_xlfn\.|_xlws\.|_xll\.|_xludf\.|_xldudf_|XlUncertFunctions\.)*", re.I | re.S
)
_SUBTOTAL = re.compile(r"(?<!\w)(?:SUBTOTAL|AGGREGATE)\(", re.I)
_STRINGS = re.compile(r'"[^"]*"')


@lru_cache(maxsize=4096)
def function_name(written: str) -> str:
    """The plain name in capitals: `PI_LOWER` for `[1]!pi_lower`, `VAR.S` for `_xlfn.VAR.S`."""
    return _PREFIXES.sub("", written, count=1).upper()


def variable_name(written: str) -> str:
    """A LET or LAMBDA variable without the prefix that files give it."""
    return written.casefold().removeprefix("_xlpm.").removeprefix("_xlop.").strip("[]")


def is_subtotal(formula: str) -> bool:
    """Whether SUBTOTAL passes over the cell that has this formula."""
    return bool(_SUBTOTAL.search(_STRINGS.sub("", formula)))
