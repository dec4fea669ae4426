"""Our functions in one workbook, told from macros and other add-ins' functions named alike."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property

from xl_uncert.formulas.evaluation.evaluator import AddIn
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.values import Result
from xl_uncert.formulas.workbook import Range
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import relation_id

_MACRO = re.compile(r"^[ \t]*(?:Public[ \t]+|Static[ \t]+)*Function[ \t]+(\w+)", re.I | re.M)
# Also a copy that was renamed, such as `xl_uncert (1).xlam`.
_OUR_FILE = re.compile(r"xl.?uncert[^\\/]*$", re.I)

_LONG_LIST = 20


class OurFunctions:
    """It serves one pass through the workbook, in which a cell that was read does not change."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._results: dict[Hashable, Result] = {}

    def knows(self, written: str) -> bool:
        if not self._functions.knows(written):
            return False
        home = written.rpartition("!")[0]
        if not home:
            return function_name(written) not in self._macros
        file = self._linked_files.get(home, "") if home.startswith("[") else home
        # A script that writes a workbook knows no add-in's real path.
        return not file or bool(_OUR_FILE.search(file)) or not self._was_calculated

    def call(self, name: str, arguments: Sequence[object]) -> Result:
        """`=A2/U_TYPEA(A:A)`, filled down, reads the long list once."""
        if not _is_worth_remembering(name, arguments):
            return self._functions.call(name, arguments)
        key = name, *(each.area if isinstance(each, Range) else repr(each) for each in arguments)
        if key not in self._results:
            self._results[key] = self._functions.call(name, arguments)
        return self._results[key]

    @cached_property
    def _functions(self) -> AddIn:
        """Loads numpy and scipy, so only for a workbook that has a function which Excel lacks."""
        from xl_uncert.functions.calling import Functions

        return Functions()

    @cached_property
    def _was_calculated(self) -> bool:
        sheets = self._book.sheets.values()
        return any(place in sheet.values for sheet in sheets for place in sheet.formulas)

    @cached_property
    def _linked_files(self) -> dict[str, str]:
        """The file behind each `[1]`, `[2]` and so on."""
        parts = self._book.parts_of_kind("externalLink")
        links = self._book.root.iterfind("{*}externalReferences/{*}externalReference")
        return {
            f"[{number}]": target.part
            for number, link in enumerate(links, 1)
            if (part := parts.get(relation_id(link)))
            for target in self._book.package.relations(part).values()
        }

    @cached_property
    def _macros(self) -> set[str]:
        """The functions in the workbook's own VBA, which Excel prefers. It is read, never run."""
        names: set[str] = set()
        for part in self._book.parts_of_kind("vbaProject").values():
            from pyopenvba.cfb import CFB
            from pyopenvba.vba import parse_vba_project

            # Excel could not run a project that cannot be read, either.
            with suppress(Exception):
                project = parse_vba_project(CFB.from_bytes(self._book.package.read(part)))
                for module in project.modules:
                    names.update(name.upper() for name in _MACRO.findall(module.source))
        return names


def _is_worth_remembering(name: str, arguments: Sequence[object]) -> bool:
    """Not if the function follows formulas, whose values may depend on regional settings."""
    if list in map(type, arguments) or not any(
        isinstance(each, Range) and len(each.rows) > _LONG_LIST for each in arguments
    ):
        return False
    from xl_uncert.functions.registry import all_functions

    return not any(each.reads.wants_reference for each in all_functions()[name].arguments)
