"""The self-test's cases beyond each function's own examples: one for every item of every report.

Each module here has a tuple `CASES`, and is found by itself.
"""

from importlib import import_module
from pkgutil import iter_modules

from xl_uncert.functions.examples import Example


def all_cases() -> list[Example]:
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return [case for module in modules for case in module.CASES]
