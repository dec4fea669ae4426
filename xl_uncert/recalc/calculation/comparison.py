"""Whether a recalculated value differs from the saved one."""

import math

from xl_uncert.formulas.values import Value

# LibreOffice saves 15 digits, and libraries differ in the last ones. There is no absolute
# tolerance, since a picoampere is as real a value as a megahertz.
_RELATIVE_TOLERANCE = 1e-12


def identical(first: Value, second: Value) -> bool:
    return type(first) is type(second) and first == second


def agree(first: Value, second: Value, tolerance: float = _RELATIVE_TOLERANCE) -> bool:
    if type(first) is float and type(second) is float:
        return math.isclose(first, second, rel_tol=tolerance)
    return identical(first, second)
