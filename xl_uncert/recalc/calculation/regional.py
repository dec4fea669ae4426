"""Formulas whose value depends on the PC's regional settings, which a file does not record.

`=A1&" V"`, `TEXT(A1,"0,00")` and `COUNTIF(A:A,">0,5")` all change with the decimal mark, and
the text `03/04/2024` is a day in March or in April. The saved values show which settings the
workbook was calculated under. Where they do not, and the formula has such text, we do not guess.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache

from xl_uncert.core import number_text
from xl_uncert.formulas.engine.book import DEFAULT_LOCALE, EngineBook
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.values import VALUE, ErrorValue, Result, Value, first_value
from xl_uncert.recalc.calculation.comparison import agree
from xl_uncert.recalc.calculation.live_sheets import LiveSheets
from xl_uncert.xlsx.book import Book

_POINT = DEFAULT_LOCALE
_COMMA = ("de_DE", "fr_FR", "nl_NL", "es_ES", "it_IT", "pt_BR", "ru_RU")
_ALL = (_POINT, *_COMMA)

_STRING = re.compile(r'"([^"]*)"')
_ANY_COMMA = re.compile(r"[\d#],[\d#]")
_POINT_NUMBER = re.compile(r"[<>=\s+-]*[\d#,]*\.[\d#]+(?:[eE][+-]?\d+)?\s*%?\s*")
# A format's `#,##0` and `#,###` group thousands; `0,0`, `0,#` and `>2,5` have a decimal comma.
_DECIMAL_COMMA = re.compile(r"\d,[\d#]|#,(?!##[#0])[\d#]")
_LOCAL_DATE = re.compile(r"[<>=\s]*\d\d?[./-]\d\d?[./-]\d\d(?:\d\d)?(?: [\d:]+)?")
_FOREIGN_YEAR = re.compile(r"(?i)(?<![^\W\d])(jjjj|aaaa|åååå|rrrr|vvvv|éééé|гггг|εεεε|(tt|jj)\.mm)")


class WatchedBook(EngineBook):
    """While `watching`, it notices whether a decimal comma would change any result."""

    watching = False
    sensitive = False

    def evaluate(self, formula: str) -> Result:
        result = super().evaluate(formula)
        if self.watching and not self.sensitive and "RAND" not in formula:
            self.use_locale(_COMMA[0])
            self.sensitive = super().evaluate(formula) != result
            self.use_locale(_POINT)
        return result


class LocaleEvidence:
    """What the saved values have shown so far. It lasts over all passes through one workbook."""

    def __init__(self, book: Book) -> None:
        self._book = book
        written, values = _texts(book)
        self._has_foreign_text = (
            any(map(_is_foreign_format, written))
            or any(map(_ANY_COMMA.search, values))
            or any(map(_LOCAL_DATE.fullmatch, written | values))
        )
        self.matters = self._has_foreign_text or any(map(_POINT_NUMBER.fullmatch, written | values))
        # Saved values are evidence only beside the saved inputs, so --set turns this off.
        self.learning = True
        self._fitting: dict[Cell, Sequence[str]] = {}
        self._fitting_all = set(_ALL)
        self._comma_seen = False
        self._guesses: set[Sequence[str]] = set()

    def start_pass(self) -> None:
        self._guesses.clear()

    @property
    def guessed_too_early(self) -> bool:
        return bool(self._guesses - {self._likely()})

    def evaluate(
        self, cell: Cell, run: Callable[[], Result], engine: WatchedBook, sheets: LiveSheets
    ) -> Result:
        """The result of `run` under the settings that the workbook was made with."""
        if not self.matters:
            return run()
        engine.watching, engine.sensitive = True, False
        try:
            result = run()
            engine.watching = False
            if not engine.sensitive:
                return result
            foreign = self._has_foreign_text and not self._fitting
            return self._choose(cell, run, engine, foreign and _looks_foreign(cell, sheets, result))
        finally:
            engine.watching = False
            engine.use_locale(_POINT)

    def _choose(
        self, cell: Cell, run: Callable[[], Result], engine: EngineBook, foreign: bool
    ) -> Result:
        @cache
        def under(locale: str) -> Result:
            engine.use_locale(locale)
            return run()

        saved = self._book.sheets[cell.sheet].values.get((cell.row, cell.column))
        if self.learning and saved is not None and cell not in self._fitting:
            self._learn(cell, saved, under)
        candidates = self._fitting.get(cell)
        if candidates is None:
            self._guesses.add(self._likely())
            candidates = _ALL if foreign else self._likely()
        candidates = [locale for locale in candidates if locale in self._fitting_all] or candidates
        result = under(candidates[0])
        if any(under(locale) != result for locale in candidates):
            raise UncomputableError("depends on regional settings, which the file does not show")
        if result == saved == ErrorValue(VALUE) and any(under(other) != result for other in _ALL):
            raise UncomputableError(
                "reads text that is a number only under other regional settings; "
                "enter it as a number"
            )
        # Once more, so that the evaluator's record of errors is that of the result we give.
        engine.use_locale(candidates[0])
        return run()

    def _learn(self, cell: Cell, saved: Value, under: Callable[[str], Result]) -> None:
        """Settings that earlier cells ruled out are tried only if no others fit."""
        for locales in ([at for at in _ALL if at in self._fitting_all], _ALL):
            if fitting := [at for at in locales if agree(first_value(under(at)), saved)]:
                self._fitting[cell] = fitting
                self._fitting_all.intersection_update(fitting)
                self._comma_seen |= _POINT not in fitting
                return

    def _likely(self) -> Sequence[str]:
        if not self._comma_seen:
            return (_POINT,)
        return tuple(locale for locale in _COMMA if locale in self._fitting_all) or _COMMA


def _texts(book: Book) -> tuple[set[str], set[str]]:
    """The texts in the workbook's formulas, and those in its cells."""
    formulas = {element.text or "" for element in book.names.values()}
    values: set[str] = set()
    for sheet in book.sheets.values():
        formulas.update({formula.source for formula in sheet.formulas.values()})
        values.update({value for value in sheet.values.values() if type(value) is str})
    return {string for formula in formulas for string in _STRING.findall(formula)}, values


def _looks_foreign(cell: Cell, sheets: LiveSheets, result: Result) -> bool:
    written = _STRING.findall(sheets.formulas(cell.area)[cell])
    values = [text for area in set(sheets.read) for text in sheets.texts(area)]
    # A date that only goes into a sentence is not read as one.
    reads_date = not isinstance(result, str) and any(map(_LOCAL_DATE.fullmatch, written + values))
    return reads_date or any(map(_is_foreign_format, written)) or any(map(_is_comma_number, values))


def _is_foreign_format(text: str) -> bool:
    return bool(_DECIMAL_COMMA.search(text) or _FOREIGN_YEAR.search(text))


def _is_comma_number(text: str) -> bool:
    return "," in text and number_text.is_number(text.strip("<>=% "))
