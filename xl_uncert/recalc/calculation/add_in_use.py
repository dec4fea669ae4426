"""Which formulas and names of a workbook cannot be calculated without the add-in."""

from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError, Kind, tokenize
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element, unescape


class AddInUse:
    """`names` maps each name that needs the add-in to a sheet on which it can be evaluated."""

    def __init__(self, book: Book) -> None:
        from xl_uncert.functions.registry import all_functions

        self._book, self._ours = book, all_functions()
        self.names: dict[Element, str] = {}
        sheets = {name.casefold(): name for name in book.sheets}
        # A name may need it through another name, which may come later in the list.
        while found := {
            element: sheets.get(scope, book.sheet_names[0])
            for (scope, _), element in book.names.items()
            if element not in self.names and self.in_formula(unescape(element.text or ""), scope)
        }:
            self.names |= found

    def in_formula(self, formula: str, sheet: str) -> bool:
        try:
            tokens = tokenize(formula)
        except FormulaSyntaxError:
            return False
        for token in tokens:
            written = token.text.removesuffix("(")
            if token.kind is Kind.CALL and function_name(written) in self._ours:
                return True
            may_be_name = self.names and token.kind in (Kind.CALL, Kind.REFERENCE)
            if may_be_name and self._book.name_element(written, sheet) in self.names:
                return True
        return False
