"""How to read a data file, and the question that arises where the file does not show that."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from xl_uncert.importing.data import DataError


@dataclass(frozen=True)
class Options:
    """The options of `xl-uncert new` that concern the data file, under the same names.

    A column is given by its heading or its number. `where` holds pairs of a column and a value.
    `skip` and `keep` hold the numbers of lines, or of a sheet's rows. `decimal` is "," or ".",
    and `dates` is "dmy" or "mdy".
    """

    columns: Sequence[str] = ()
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    where: Sequence[tuple[str, str]] = ()
    by: Sequence[str] = ()
    pool: bool = False
    skip: frozenset[int] = frozenset()
    keep: frozenset[int] = frozenset()
    across: bool = False
    dates: str | None = None

    def plus(self, more: "Options") -> "Options":
        """These options with the answer to a question added."""
        return Options(
            columns=more.columns or self.columns,
            sheet=more.sheet or self.sheet,
            decimal=more.decimal or self.decimal,
            encoding=more.encoding or self.encoding,
            where=(*self.where, *more.where),
            by=(*self.by, *more.by),
            pool=self.pool or more.pool,
            skip=self.skip | more.skip,
            keep=self.keep | more.keep,
            across=self.across or more.across,
            dates=more.dates or self.dates,
        )


@dataclass(frozen=True)
class Choice:
    """One answer to a question: what it means in a few words, and the options that say so."""

    label: str
    options: Options


class AmbiguousDataError(DataError):
    """The file can be read in several ways. The message is the question.

    Where it is raised, each choice holds only the options to add. `read_records` completes them.
    """

    def __init__(self, question: str, choices: Iterable[Choice] = ()) -> None:
        super().__init__(question)
        self.choices = tuple(choices)


def skipping(lines: Iterable[int], word: str) -> Choice:
    """The choice to leave out lines. `word` is `line` or `row`."""
    numbers = frozenset(lines)
    named = f"{word}{'s' * (len(numbers) > 1)} {as_ranges(numbers)}"
    return Choice(f"leave out {named}", Options(skip=numbers))


def keeping(lines: Iterable[int], word: str) -> Choice:
    """The choice to take lines for data."""
    numbers = frozenset(lines)
    named = f"{word}{'s' * (len(numbers) > 1)} {as_ranges(numbers)}"
    return Choice(f"take {named} as data", Options(keep=numbers))


def as_ranges(numbers: Iterable[int]) -> str:
    """Such as `3,7-9`."""
    steps = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in steps)
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
