"""A workbook in the engine that holds values only, and evaluates formula text against them."""

import struct
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

from xl_uncert.formulas.engine.limits import FilledCells, check_size
from xl_uncert.formulas.engine.runtime import EngineError, runtime
from xl_uncert.formulas.engine.whole_columns import spelled_out
from xl_uncert.formulas.syntax.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    column_letters,
    parse_area,
)
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.values import CALC, NAME, ErrorValue, Result, Value

DEFAULT_LOCALE = "en_US"

_ERROR_CODES = (
    *("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#GETTING_DATA"),
    *("#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#CONNECT!", "#EXTERNAL!", "#BUSY!"),
    *("#PYTHON!", "#UNKNOWN!"),
)
_BLANK, _NUMBER, _LOGICAL, _TEXT, _ERROR = range(5)
_KIND_AND_NUMBER = struct.Struct("<i4xd")
_TWO_WORDS = struct.Struct("<II")
_MANY_ROWS = 10_000
# Where `apply` puts its numbers: on the empty sheet, beyond the reach of any array.
_CORNER_CELLS = [f"XFD{LAST_ROW - up}" for up in range(255)]

# The engine turns the blanks of a result into 0. An error that no function gives stands in.
_BLANK_MARK = ErrorValue("#GETTING_DATA")
_KEEPING_BLANKS = f"LET(_xlpm.v,({{}}),IF(ISBLANK(_xlpm.v),{_BLANK_MARK},_xlpm.v))"


@lru_cache(maxsize=4096)
def is_native(name: str) -> bool:
    """Whether the engine computes this function from its arguments alone."""
    sandbox = runtime()
    if sandbox.export("fm_function_metadata")(sandbox.put_text(name), sandbox.out):
        return False
    (availability,) = struct.unpack_from("<i", sandbox.memory, sandbox.out + 12)
    return bool(availability == 0)


class EngineBook:
    """Sheets get plain names of our own, so that no name of the user's reaches the engine.

    Formulas are evaluated on an empty sheet, since the engine refuses an array that has no room.
    """

    def __init__(self, sheets: list[str], date1904: bool = False) -> None:
        self._sandbox = runtime()
        self._out = self._sandbox.out
        self._sheets = ["", *sheets]
        self._numbers = {name: number for number, name in enumerate(self._sheets)}
        self._filled = [FilledCells() for _ in self._sheets]
        # The sandbox's clock is UTC, but TODAY() is the local day.
        self._date1904, self._now = date1904, datetime.now()
        self._set_number = self._sandbox.export("fm_workbook_set_number")
        # Changing a workbook's locale visits all its cells, so each locale has a workbook.
        self._handles: dict[str, int] = {}
        # For each locale not in use, the cells that were put since it was.
        self._missed: dict[str, dict[tuple[int, int, int], Value]] = {}
        self._locale = DEFAULT_LOCALE
        self._start_workbook()

    def close(self) -> None:
        for handle in () if self._sandbox.broken else self._handles.values():
            self._sandbox.export("fm_workbook_destroy")(handle)

    def use_locale(self, locale: str) -> None:
        """Convert between numbers and text as Excel does under a locale such as `de_DE`."""
        if locale == self._locale:
            return
        self._missed[self._locale] = {}
        self._locale = locale
        if locale not in self._handles:
            self._start_workbook()
        self._handle = self._handles[locale]
        for place, value in self._missed.pop(locale, {}).items():
            self._set(*place, value)

    def put(self, sheet: str, row: int, column: int, value: Value) -> None:
        number = self._numbers[sheet]
        self._filled[number].add(row, column, value)
        for missed in self._missed.values():
            missed[number, row, column] = value
        self._set(number, row, column, value)

    def address(self, area: Area, last_sheet: str | None = None) -> str:
        """The area as the engine's formulas name it; with `last_sheet`, over several sheets."""
        sheet, top, left, bottom, right = area
        prefix = f"S_{self._numbers[sheet]}"
        if last_sheet:
            prefix += f":S_{self._numbers[last_sheet]}"
        if top == bottom and left == right:
            return f"{prefix}!{column_letters(left)}{top}"
        # The engine skips the empty part of a whole column or row only when it is written so.
        if bottom - top + 1 == LAST_ROW:
            return f"{prefix}!{column_letters(left)}:{column_letters(right)}"
        if right - left + 1 == LAST_COLUMN:
            return f"{prefix}!{top}:{bottom}"
        return f"{prefix}!{column_letters(left)}{top}:{column_letters(right)}{bottom}"

    def filled_parts(self, area: Area) -> list[Area]:
        """Areas that hold all that was put into this one, in the same order, and little else.

        That is the area itself, unless it is large and mostly empty.
        """
        return self._filled[self._numbers[area.sheet]].parts(area)

    def evaluate(self, formula: str) -> Result:
        """One value or rows of them, as a cell shows them: a blank is 0.

        Equal rows may be one list. Raises EngineLimitError rather than give a limit as a value.
        """
        return self._evaluate(self._made_safe(formula))

    def _made_safe(self, formula: str) -> str:
        formula = spelled_out(formula, self._evaluate)
        check_size(formula, self._filled, self._evaluate)
        return formula

    def _evaluate(self, formula: str) -> Result:
        height, width = self._run(formula)
        if height * width == 1:
            value = self._element(0)
            if isinstance(value, ErrorValue) and value.code == NAME:
                self._check_syntax(formula)
            return value
        fetched = self._rows_to_fetch(formula, height)
        rows = [
            [self._element(row * width + column) for column in range(width)]
            for row in range(fetched)
        ]
        return rows + rows[-1:] * (height - fetched) if height * width else ErrorValue(CALC)

    def _rows_to_fetch(self, formula: str, height: int) -> int:
        """What is calculated from whole columns ends in a million equal rows."""
        if height < _MANY_ROWS:
            return height
        ends = [row for cells in self._filled for row in cells.last_rows.values()]
        used = max((row for row in ends if row < height // 2), default=0) + 1
        # Where the engine itself keeps only the used rows, dropping them leaves #CALC!.
        kinds = self._evaluate(f"ROWS(UNIQUE(DROP({formula},{used})))")
        self._run(formula)
        return used + 1 if kinds in (1.0, ErrorValue(CALC)) else height

    def apply(self, name: str, numbers: Sequence[float]) -> Value:
        """A function of single numbers, or `^`, by the shortest way through the engine."""
        cells = _CORNER_CELLS[: len(numbers)]
        for up, number in enumerate(numbers, 1):
            self._set_number(self._handle, 0, LAST_ROW - up, LAST_COLUMN - 1, number)
        self._run("^".join(cells) if name == "^" else f"{name}({','.join(cells)})")
        return self._element(0)

    def gives_array(self, formula: str) -> bool:
        """Far quicker than fetching the array, which may be a whole column."""
        return self._run(self._made_safe(formula)) != (1, 1)

    def evaluate_keeping_blanks(self, formula: str) -> Result:
        return self.evaluate(_KEEPING_BLANKS.format(formula))

    def reference(self, formula: str) -> Area | None:
        """The cells that a formula gives, if it gives a reference to one area."""
        if self.evaluate(f"ISREF({formula})") is not True:
            return None
        questions = ('CELL("address",{})', "ROWS({})", "COLUMNS({})", "AREAS({})")
        match [self.evaluate(question.format(formula)) for question in questions]:
            case [str(address), float(height), float(width), 1.0]:
                number, _, corner = address.removeprefix("S_").rpartition("!")
                if first := parse_area(self._sheets[int(number or 0)], corner):
                    bottom, right = first.top + int(height) - 1, first.left + int(width) - 1
                    return first._replace(bottom=bottom, right=right)
        return None

    def _start_workbook(self) -> None:
        if self._sandbox.export("fm_workbook_create_empty")(self._out):
            raise EngineError("the formula engine could not start a workbook")
        self._handle = _TWO_WORDS.unpack_from(self._sandbox.memory, self._out)[0]
        self._handles[self._locale] = self._handle
        self._do("set_excel_profile_id", self._sandbox.put_text(f"win-365-{self._locale}"))
        self._do("set_date1904", self._date1904)
        struct.pack_into("<6i", self._sandbox.memory, self._out, *self._now.timetuple()[:6])
        self._do("set_pinned_now", self._out)
        for number, cells in enumerate(self._filled):
            self._do("add_sheet", self._sandbox.put_text(f"S_{number}"))
            for row, column, value in cells:
                self._set(number, row, column, value)

    def _set(self, sheet: int, row: int, column: int, value: Value) -> None:
        place = (sheet, row - 1, column - 1)
        if type(value) is float:
            if self._set_number(self._handle, *place, value):
                raise EngineError(f"the formula engine refused the number {value}")
        elif value is None:
            self._do("set_blank", *place)
        elif isinstance(value, bool):
            self._do("set_bool", *place, value)
        elif isinstance(value, str):
            self._do("set_text", *place, self._sandbox.put_text(value))
        elif isinstance(value, ErrorValue):
            known = value.code in _ERROR_CODES and value != _BLANK_MARK
            self._do("set_error", *place, _ERROR_CODES.index(value.code if known else "#UNKNOWN!"))
        else:
            self._set(sheet, row, column, float(value))

    def _run(self, formula: str) -> tuple[int, int]:
        text = self._sandbox.put_text("=" + formula)
        self._do("evaluate_formula_array", 0, 0, 0, text, self._out, self._out + 4)
        height, width = _TWO_WORDS.unpack_from(self._sandbox.memory, self._out)
        return height, width

    def _check_syntax(self, formula: str) -> None:
        """The engine also answers #NAME? to text that is too long or too deep for it."""
        self._run(f"IF(TRUE,1,({formula}))")
        if self._element(0) != 1:
            raise FormulaSyntaxError("it is too much for the formula engine")

    def _element(self, index: int) -> Value:
        self._do("evaluate_formula_array_cell", index, self._out)
        kind, number = _KIND_AND_NUMBER.unpack_from(self._sandbox.memory, self._out)
        if kind == _NUMBER:
            return float(number)
        word = _TWO_WORDS.unpack_from(self._sandbox.memory, self._out + 8)[0]
        if kind == _LOGICAL:
            return bool(word)
        if kind == _TEXT:
            return self._sandbox.text_at(word)
        if kind == _BLANK:
            return 0.0
        error = ErrorValue(_ERROR_CODES[word] if kind == _ERROR else CALC)
        return None if error == _BLANK_MARK else error

    def _do(self, action: str, *arguments: float) -> None:
        if status := self._sandbox.export("fm_workbook_" + action)(self._handle, *arguments):
            raise EngineError(f"the formula engine failed in {action}, with status {status}")
