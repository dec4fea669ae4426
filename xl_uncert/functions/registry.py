"""The one definition of each worksheet function, from which every host and the docs follow."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, TypeVar, get_args, get_type_hints

from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reports import Report

Body = TypeVar("Body", bound=Callable[..., object])


class Family(Enum):
    CALIBRATION = "Calibration"
    UNCERTAINTY = "Uncertainty"
    VALIDATION = "Method validation"
    QUALITY = "Decisions, comparisons and control"
    HELP = "Help"


@dataclass(frozen=True)
class Reads:
    """The part of an `Annotated` argument type that gives its help and how its cells are read.

    What `reader` returns goes to the function, but for two kinds. All `Series` of a call are
    paired, and arrive as arrays without the incomplete pairs. All `Elements` arrive as flat
    arrays, and the function's results go back into their shape.
    """

    reader: Callable[[Block], object]
    help: str
    # The host must say where the cells are, and give access to their workbook.
    wants_reference: bool = False
    # An error in the cells goes to the reader, instead of becoming the result.
    takes_errors: bool = False


@dataclass(frozen=True)
class Argument:
    """One that is not `optional` may still be `skippable`, if its type allows None."""

    name: str
    reads: Reads
    optional: bool
    skippable: bool
    default: object


@dataclass(frozen=True)
class WorksheetFunction:
    name: str
    family: Family
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    report: Report | None
    examples: tuple[Example, ...]
    body: Callable[..., object]

    @property
    def signature(self) -> str:
        names = (f"[{a.name}]" if a.optional else a.name for a in self.arguments)
        return f"{self.name}({', '.join(names)})"


_FUNCTIONS: dict[str, WorksheetFunction] = {}


def worksheet_function(
    family: Family, example: Example, *more_examples: Example, report: Report | None = None
) -> Callable[[Body], Body]:
    """Register a function under its name in capitals.

    The docstring's first paragraph is the help in Excel's dialog; the rest is for the reference.
    """

    def register(body: Body) -> Body:
        summary, _, details = inspect.cleandoc(body.__doc__ or "").partition("\n\n")
        name = body.__name__.upper()
        _FUNCTIONS[name] = WorksheetFunction(
            name=name,
            family=family,
            summary=" ".join(summary.split()),
            details=details,
            arguments=_arguments_of(body),
            report=report,
            examples=(example, *more_examples),
            body=body,
        )
        return body

    return register


@cache
def all_functions() -> Mapping[str, WorksheetFunction]:
    """Every function by name, family by family. Each module in `families` is found by itself."""
    families = import_module("xl_uncert.functions.families")
    for module in iter_modules(families.__path__):
        import_module(f"{families.__name__}.{module.name}")
    order = list(Family)
    return dict(sorted(_FUNCTIONS.items(), key=lambda pair: (order.index(pair[1].family), pair[0])))


def _arguments_of(body: Callable[..., Any]) -> tuple[Argument, ...]:
    hints = get_type_hints(body, include_extras=True)
    arguments = []
    for name, parameter in inspect.signature(body).parameters.items():
        reads = [extra for extra in get_args(hints[name]) if isinstance(extra, Reads)]
        if not reads:
            raise TypeError(f"{body.__name__}: the type of {name} must be Annotated with Reads")
        optional = parameter.default is not parameter.empty
        skippable = optional or type(None) in get_args(get_args(hints[name])[0])
        default = parameter.default if optional else None
        arguments.append(Argument(name, reads[-1], optional, skippable, default))
    return tuple(arguments)
