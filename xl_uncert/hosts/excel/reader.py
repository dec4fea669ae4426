"""A workbook that Excel has open, read through VBA while one of our functions is calculated."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from xl_uncert.core.errors import RefusalError
from xl_uncert.formulas.number_formats import shows_percent
from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.references import area_of, spelled_sheet, split_reference
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tables import Table, table_definition
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Reference, parse
from xl_uncert.formulas.values import REF, VALUE, FormulaError, Rows
from xl_uncert.hosts.excel.conversation import Ask, Question
from xl_uncert.hosts.excel.fetching import SMALL_AREA, Fetcher, cells_of, tile_around

_CELLS_READ_AHEAD = 5_000
# These take a reference without reading its value, so it may be to the calling cell.
_PLACE_FUNCTIONS = frozenset(
    "AREAS CELL COLUMN COLUMNS FORMULATEXT ISFORMULA ISREF OFFSET ROW ROWS SHEET SHEETS".split()  # noqa: SIM905
)


class ExcelReader:
    """It serves one call, during which the workbook cannot change, and keeps nothing beyond it.

    `arguments` are the call's own ranges in this workbook.
    """

    def __init__(self, ask: Ask, arguments: Sequence[Area] = ()) -> None:
        self._fetcher = Fetcher(ask)
        self._arguments = list(arguments)
        self._followed: set[Area] = set()
        # By the name's sheet, which is "" for the workbook, and the name in small letters.
        self._names: dict[tuple[str, str], str] = {}
        self._names_asked: set[tuple[str, str]] = set()
        self._has_all_names = False

    def sheet_names(self) -> list[str]:
        # Whoever asks this is about to read formulas, and one exchange can bring both.
        small = (area for area in self._arguments if area.size <= SMALL_AREA)
        self._fetcher.fetch(formulas=map(tile_around, small))
        return self._fetcher.sheets()

    def values(self, area: Area) -> Rows:
        self._fetcher.fetch(values=[area])
        if (rows := self._fetcher.values.rows(area)) is None:
            raise self._refusal(area, f"Excel did not give the values of {area}.")
        return rows

    def formulas(self, area: Area) -> dict[Cell, str]:
        if self._fetcher.values.lacks(area) or self._fetcher.formulas.lacks(area):
            self._read_ahead(area)
        if (rows := self._fetcher.formulas.rows(area)) is None:
            raise self._hidden(area)
        texts, contents = dict(cells_of(area, rows)), dict(cells_of(area, self.values(area)))
        found = {cell: text for cell, text in texts.items() if text.startswith("=")}
        # Range.Formula has a constant's text too, and nothing for a cell spilled into.
        doubtful = [
            cell
            for cell, content in contents.items()
            if not texts.get(cell) or found.get(cell) == content
        ]
        origins = self._fetcher.ask(*(Question("origin", cell.sheet, cell.a1) for cell in doubtful))
        for cell, origin in zip(doubtful, origins, strict=True):
            has_formula, found[cell] = origin or (True, "")
            if not has_formula:
                del found[cell]
            elif not found[cell]:
                raise self._hidden(cell.area)
        return {cell: text.removeprefix("=") for cell, text in sorted(found.items())}

    def percent_cells(self, area: Area) -> set[Cell]:
        (parts,) = self._fetcher.ask(Question("formats", area.sheet, area.a1))
        if parts is None:
            raise self._refusal(area, f"Excel did not give the number formats of {area}.")
        return {
            cell
            for address, number_format in parts
            if shows_percent(number_format)
            for cell in _area(area.sheet, address).cells()
        }

    def definition(self, name: str, at: Cell) -> str | None:
        book, sheet, target = split_reference(name)
        scope = spelled_sheet(sheet, self.sheet_names()) if sheet else at.sheet
        if book or scope is None:
            return None
        defined = None if "[" in target else self._defined(scope, target)
        return defined or table_definition(target, at, self._tables)

    def _read_ahead(self, wanted: Area) -> None:
        """Fetches an area with all that its formulas lead to, in a few exchanges.

        Formula texts come by the tile. Values are read only of the cells that are referred to: to
        read that of the calling cell, or of one that depends on it, would be a circular reference.
        """
        pending, self._arguments = [wanted, *self._arguments], []
        found, room = [wanted], _CELLS_READ_AHEAD
        while pending and room > 0:
            areas = {area for area in pending if area.size <= SMALL_AREA} - self._followed
            self._followed |= areas
            self._fetcher.fetch(formulas=map(tile_around, areas))
            found += areas
            room -= sum(area.size for area in areas)
            pending = [referred for area in areas for referred in self._precedents(area)]
        # A hidden formula makes Excel refuse its whole tile, but not the cells beside it.
        self._fetcher.fetch(values=found, formulas=found)

    def _precedents(self, area: Area) -> Iterator[Area]:
        for cell, text in cells_of(area, self._fetcher.formulas.rows(area) or []):
            pending = list(_references(text[1:])) if text.startswith("=") else []
            # A name may stand for further names, and in a circle.
            for reference in pending:
                with suppress(FormulaError, RefusalError, FormulaSyntaxError):
                    if referred := area_of(reference, cell, self):
                        yield referred
                    elif meaning := self.definition(reference, cell):
                        pending += [each for each in _references(meaning) if each not in pending]

    def _defined(self, sheet: str, name: str) -> str | None:
        """A name of the sheet hides one of the workbook."""
        key = (sheet, name.casefold())
        if not self._has_all_names and key not in self._names_asked:
            self._fetcher.check_sheet(sheet)
            (answer,) = self._fetcher.ask(Question("names", sheet, name))
            if answer is None:
                raise FormulaError(VALUE, f"Excel did not give the meaning of the name {name}.")
            self._names_asked.add(key)
            self._has_all_names, listed = answer
            for full_name, meaning in listed:
                _, owner, plain = split_reference(full_name)
                self._names[owner, plain.casefold()] = meaning.removeprefix("=")
        formula = self._names.get(key, self._names.get(("", key[1])))
        if formula is not None and _is_relative(formula):
            # Excel gives these as seen from whichever cell is selected.
            raise FormulaError(
                VALUE, f"The name {name} has a relative reference; write it with $ signs."
            )
        return formula

    @cached_property
    def _tables(self) -> list[Table]:
        (listed,) = self._fetcher.ask(Question("tables"))
        if listed is None:
            raise FormulaError(VALUE, "Excel did not give the workbook's tables.")
        return [
            Table(name, _area(sheet, address), tuple(columns), int(headers), int(totals))
            for name, sheet, address, columns, headers, totals in listed
        ]

    def _hidden(self, area: Area) -> FormulaError:
        remedy = "unprotect the sheet or unhide the formula"
        return self._refusal(area, f"Excel hides the formula in {area}; {remedy}.")

    def _refusal(self, area: Area, cause: str) -> FormulaError:
        self._fetcher.check_sheet(area.sheet)
        return FormulaError(VALUE, cause)


@lru_cache(maxsize=4096)
def _references(formula: str) -> tuple[str, ...]:
    """The references whose values the formula uses."""
    try:
        pending = [parse(formula)]
    except FormulaSyntaxError:
        return ()
    for node in pending:
        if not (isinstance(node, Call) and function_name(node.written) in _PLACE_FUNCTIONS):
            pending += node.children
    return tuple(node.text for node in pending if isinstance(node, Reference))


@lru_cache(maxsize=4096)
def _is_relative(formula: str) -> bool:
    return shift(formula, 1, 1) != formula


def _area(sheet: str, address: str) -> Area:
    if (area := parse_area(sheet, address)) is None:
        raise FormulaError(REF, f"Excel gave the address {address}, which is no range.")
    return area
