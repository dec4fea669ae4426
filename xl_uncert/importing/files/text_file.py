"""Splitting CSV, TSV and aligned text into cells, by the separator that its numbers show."""

import csv
import re
from collections.abc import Iterator

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Row, Rows, quoted, tidy_row
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.vocabulary import Cell, is_number, number_and_unit

SPACES, ONE_COLUMN = " ", ""

_WIDE_GAPS = "  "
# In order of preference, where they do equally well.
_SEPARATORS = ("\t", ";", "|", ",", ONE_COLUMN, _WIDE_GAPS, SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[ ,;]*', re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"[\t;|]|^[^:]*\d +[-+−]?\d[^:]*$")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+(?: [(\[][^)\]]*[)\]])?)')
_COMMA_AND_SPACE = re.compile(r", +")
_LINES_TRIED = 500


def split_text(text: str, decimal: str | None) -> Rows:
    lines = text.split("\n")
    if declared := _DECLARED.fullmatch(lines[0]):
        return _rows(["", *lines[1:]], declared[1])
    if _has_commas_for_both(lines[:_LINES_TRIED]):
        return _rows([_COMMA_AND_SPACE.sub(";", line) for line in lines], ";")
    separator = _separator(lines[:_LINES_TRIED])
    if separator in (",", ONE_COLUMN):
        return _commas(lines, separator, decimal)
    return _rows(lines, separator)


def _has_commas_for_both(lines: list[str]) -> bool:
    """`10, 10,3` below two headings: a comma with a space separates, and one without does not."""
    rows = [_COMMA_AND_SPACE.split(line.strip()) for line in lines if line.strip()]
    cells = [cell for row in rows[1:] for cell in row]
    return (
        len({*map(len, rows)}) == 1
        and len(rows[0]) > 1
        and not any(is_number(cell) or re.search(r"[,;\t]", cell) for cell in rows[0])
        and any("," in cell for cell in cells)
        and all("." not in cell and is_number(cell) for cell in cells if re.search("[,.;]", cell))
    )


def _separator(lines: list[str]) -> str:
    split = {each: {line for line in lines if _splits_well(line, each)} for each in _SEPARATORS}
    scores = {each: sum(line in split[each] for line in lines) for each in _SEPARATORS}
    best = max(_SEPARATORS, key=scores.__getitem__)
    if best != SPACES:
        return best
    # Single spaces also split a heading such as `Day 1`, which says nothing for them.
    plain = {line for line in split[SPACES] if all(map(is_number, _cells(line, SPACES)))}
    wider = (each for each in ("\t", _WIDE_GAPS) if 2 * scores[each] >= scores[SPACES])
    return next((each for each in wider if plain <= split[each]), SPACES)


def _rows(lines: list[str], separator: str) -> Rows:
    rows = [row for row in _split(lines, separator) if row.cells]
    return Rows(rows, SPACES if separator == _WIDE_GAPS else separator)


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    if separator in (ONE_COLUMN, _WIDE_GAPS, SPACES):
        for number, line in enumerate(lines, 1):
            yield tidy_row("line", number, _cells(line, separator))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # A heading may wrap, but a quote left open would swallow the lines below it.
            swallowed = lines[start : reader.line_num]
            if any(_splits_well(line, separator) and '"' not in line for line in swallowed):
                raise csv.Error
            yield tidy_row("line", start, [*cells])
            start = reader.line_num + 1
    except csv.Error:
        raise DataError(f"line {start} opens a quotation mark that it does not close.") from None


def _cells(line: str, separator: str) -> list[Cell]:
    if separator == ONE_COLUMN:
        return [line.strip().strip('"')]
    if separator == _WIDE_GAPS:
        return [cell.strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]
    if separator == SPACES:
        return [in_quotes or word for in_quotes, word in _WORD.findall(line)]
    try:
        return [*next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error:
        return []


def _splits_well(line: str, separator: str) -> bool:
    """Whether it gives a number, and no cell that is two run together."""
    cells = [str(cell).strip() for cell in _cells(line, separator)]
    if separator == ONE_COLUMN:
        return is_number(cells[0]) and " " not in cells[0]
    # In `2.003,<tab>4.11` the comma separates, and the tab only aligns.
    if separator == "\t" and cells[1:] and all(cell.endswith((",", ";")) for cell in cells[:-1]):
        return False
    if separator == "," and any(map(_RUN_TOGETHER.search, cells)):
        return False
    if separator in (_WIDE_GAPS, SPACES) and any(
        _RUN_TOGETHER.search(cell) or cell.endswith(",") or ("," in cell and not is_number(cell))
        for cell in cells
    ):
        return False
    return len(cells) > 1 and any(is_number(number_and_unit(cell)[0]) for cell in cells)


def _commas(lines: list[str], separator: str, decimal: str | None) -> Rows:
    """`30,5` on every line is one column with a decimal comma, or two of whole numbers."""
    whole, split = _rows(lines, ONE_COLUMN), _rows(lines, ",")
    with_numbers = [row for row in split.rows if any(map(is_number, row.cells))]
    matches = [row for row in whole.rows if _is_comma_number(str(row.cells[0]))]
    fractions = [str(row.cells[0]).partition(",")[2] for row in matches]
    if len(matches) * 2 <= len(with_numbers) or not any(fractions):
        return split if separator else whole
    if decimal:
        return whole if decimal == "," else split
    first = matches[0]
    above = whole.rows[: whole.rows.index(first)]
    heading = str(above[-1].cells[0]) if above else ""
    if re.search(r",\S", re.sub(r"[(\[].*?[)\]]", "", heading)):
        return split
    has_decimals = any(not digits or re.match(r"0\d", digits) for digits in fractions)
    if has_decimals or (heading and "," not in heading):
        whole.notes.append("Read as one column with decimal commas; --decimal point makes it two.")
        return whole
    split.doubt = AmbiguousDataError(
        f"{first.place}: {quoted(first.cells[0])} may be one number or two.",
        [
            Choice("take it as one number", Options(decimal=",")),
            Choice("take it as two numbers", Options(decimal=".")),
        ],
    )
    return split


def _is_comma_number(text: str) -> bool:
    return is_number(text) and text.count(",") < 2 and not re.search(r"[. ]|^[-+−]?,|,$", text)
