"""What the recalc command prints."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from xl_uncert.formulas.values import Result, Value
from xl_uncert.recalc import FileResult, FindingKind, Options, Status

_MOST_LISTED = 12
# Text from a workbook must not be able to steer the terminal.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Summary:
    def __init__(self, options: Options) -> None:
        self._options = options
        self._statuses: Counter[Status] = Counter()
        self._formulas = self._changes = self._converted = 0
        self._done: list[str] = []
        self._not_done: list[str] = []

    @property
    def status(self) -> Status:
        return Status.FAILED if self._not_done else max(self._statuses, default=Status.OK)

    def add(self, result: FileResult) -> list[str]:
        """The lines about one file; none if there is nothing to say."""
        if result.interrupted:
            self._not_done.append(str(result.source))
            return []
        if not result.failure:
            self._done.append(str(result.source))
        self._statuses[result.status] += 1
        self._converted += result.converted
        self._formulas += result.formulas
        self._changes += len(result.changes)
        lines = [f"  {line}" for line in self._lines(result)]
        return _printable([str(result.source), *lines] if lines else [])

    def closing_lines(self, has_report: bool) -> list[str]:
        """The totals; after an interruption also which files were done, and which were not."""
        if not self._statuses and not self._not_done:
            return []
        report = f" The report is {self._options.report}." if has_report else ""
        if not self._not_done:
            return _printable([self._totals() + report])
        lines = []
        for heading, files in (("Done:", self._done), ("Not done:", self._not_done)):
            shown = files[:_MOST_LISTED] if has_report else files
            more = [f"and {len(files) - len(shown):,} more (see the report)"] * (shown != files)
            lines += [heading, *(f"  {file}" for file in shown + more)] if files else []
        left = f"Not done, and left unchanged: {_count(len(self._not_done), 'workbook')}."
        return _printable([*lines, f"Interrupted. {self._totals()} {left}{report}"])

    def _totals(self) -> str:
        options, failed = self._options, self._statuses[Status.FAILED]
        done = _count(self._statuses.total() - failed, "workbook")
        line = f"{'Checked' if options.check else 'Recalculated'} {done}"
        if failed < self._statuses.total():
            if not options.check:
                beside = "into NAME.recalculated.xlsx"
                place = "in place" if options.in_place else options.out and f"into {options.out}"
                line += f" {place or beside}"
            changed = "different" if options.check else "changed"
            line += (
                f": {_count(self._formulas, 'formula')}, {_count(self._changes, 'value')} {changed}"
            )
        if attention := self._statuses[Status.ATTENTION]:
            line += f"; {attention:,} {'needs' if attention == 1 else 'need'} attention"
        if failed:
            line += f"; {_count(failed, 'file')} failed"
        if self._converted:
            line += f"; {self._converted:,} converted to .xlsx by LibreOffice"
        return line + "."

    def _lines(self, result: FileResult) -> Iterator[str]:
        if result.failure:
            yield result.failure
        yield from _findings(result)
        if self._options.check:
            for change in result.changes:
                saved, new = _shown(change.old, 15), _shown(change.new, 15)
                yield f"{change.cell}: saved {saved}, recalculated {new}"
        for reference, value in result.values.items():
            yield from _collected(reference, value)


def _printable(lines: list[str]) -> list[str]:
    return [_CONTROL.sub(" ", line) + "\n" for line in lines]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _findings(result: FileResult) -> Iterator[str]:
    """Each error has a line. Cells kept for one reason share one, as do their dependents."""
    kept: dict[str, list[str]] = defaultdict(list)
    dependents: dict[str, list[str]] = defaultdict(list)
    for finding in result.findings:
        if finding.kind is FindingKind.KEPT:
            kept[finding.message].append(finding.cell)
        elif finding.kind is FindingKind.DEPENDENT:
            dependents[finding.origin].append(finding.cell)
        else:
            yield f"{finding.cell}: {finding.message}" if finding.cell else finding.message
    for message, cells in kept.items():
        yield f"{_listed(cells)}: not recalculated, saved value kept. {message}"
        if following := [cell for origin in cells for cell in dependents.get(origin, ())]:
            yield f"  These depend on it, and keep their saved values too: {_listed(following)}"


def _listed(cells: list[str]) -> str:
    more = len(cells) - _MOST_LISTED
    rest = f" and {more:,} more (--report lists all)" if more > 0 else ""
    return ", ".join(cells[:_MOST_LISTED]) + rest


def _collected(reference: str, value: Result) -> Iterator[str]:
    if not isinstance(value, list):
        yield f"{reference} = {_shown(value, 15)}"
        return
    yield f"{reference} ="
    rows = [
        ["" if cell is None else _shown(cell, 10, quoted=False) for cell in row] for row in value
    ]
    # A template's range has room for more rows than were filled in.
    while rows and not any(rows[-1]):
        rows.pop()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        yield ("  " + "  ".join(cells)).rstrip()


def _shown(value: Value, digits: int, quoted: bool = True) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, str):
        return f'"{value}"' if quoted else value
    return f"{value:.{digits}g}" if type(value) is float else str(value).upper()
