"""Calibration, uncertainty and method validation as spreadsheet formulas."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xl_uncert._version import __version__

if TYPE_CHECKING:
    from xl_uncert.core.errors import RefusalError
    from xl_uncert.formulas.values import ErrorValue, FormulaError
    from xl_uncert.functions.python_calls import call, report

__all__ = ["ErrorValue", "FormulaError", "RefusalError", "__version__", "call", "report"]

# Loaded on first use, so that a command that needs no numpy does not wait for it.
_HOMES = {
    "ErrorValue": "xl_uncert.formulas.values",
    "FormulaError": "xl_uncert.formulas.values",
    "RefusalError": "xl_uncert.core.errors",
    "call": "xl_uncert.functions.python_calls",
    "report": "xl_uncert.functions.python_calls",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]
