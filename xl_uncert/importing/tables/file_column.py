"""A column of a data file, and what its heading and its contents show about it."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from statistics import fmean

from xl_uncert.core.number_text import is_ambiguous
from xl_uncert.importing import vocabulary, words
from xl_uncert.importing.files.rows import as_text, quoted
from xl_uncert.importing.vocabulary import Cell

_MOST_RATIO = 3
_LAST_MARK = re.compile(r"[\W_]*(\d+|(?<![^\W_])\w)\W*$")
_NUMBERED_LABEL = re.compile(r"\d+[^\W\d]+\d*")


@dataclass(frozen=True, eq=False)
class FileColumn:
    """`name` and `unit` are the two parts of the heading.

    `numbers_the_file` says that it counts up through the file, of which these are only some rows.
    """

    number: int
    heading: str
    name: str
    unit: str
    cells: Sequence[Cell]
    numbers_the_file: bool = False

    def __str__(self) -> str:
        return f"column {self.number}" + (f" {quoted(self.heading)}" if self.heading else "")

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @cached_property
    def texts(self) -> list[str]:
        return [*map(as_text, self.cells)]

    @cached_property
    def values(self) -> list[float]:
        """Its numbers, roughly: good for judging the column, and never entered in a form."""
        return [n for cell in self.filled if (n := vocabulary.rough_value(cell)) is not None]

    @cached_property
    def is_numeric(self) -> bool:
        readings = [
            cell
            for cell in self.filled
            if vocabulary.is_reading(cell) and not _NUMBERED_LABEL.fullmatch(str(cell))
        ]
        return 2 * len(readings) > len(self.filled) or bool(self.values)

    @cached_property
    def is_whole(self) -> bool:
        return bool(self.values) and all(value.is_integer() for value in self.values)

    @property
    def is_sorted(self) -> bool:
        return sorted(self.values) in (self.values, self.values[::-1])

    @cached_property
    def has_whole_hundreds(self) -> bool:
        return any(re.fullmatch(r"\d{3}", text) for text in self.texts)

    @cached_property
    def has_only_doubtful_commas(self) -> bool:
        return all("," in text and is_ambiguous(text) for text in self.texts if text)

    @cached_property
    def counts_up(self) -> bool:
        """1, 2, 3 and so on, or from 0; or, on five rows or more, from any whole number."""
        if self.numbers_the_file:
            return True
        if len(self.values) < len(self.cells) or not self.is_whole:
            return False
        if any(re.search("[.,]", text) for text in self.texts):
            return False
        starts_well = self.values[0] in (0, 1) or len(self.values) > 4
        return starts_well and all(after == before + 1 for before, after in pairwise(self.values))

    @cached_property
    def is_numbering(self) -> bool:
        """Each whole number from 1 or 0 up to the highest, once or more often."""
        texts = set(self.texts)
        return any(texts == {*map(str, range(first, first + len(texts)))} for first in (0, 1))

    @property
    def has_repeats(self) -> bool:
        """A few values, each of which comes more than once, in any order."""
        counts = Counter(self.texts)
        return len(counts) > 1 and min(counts.values()) > 1

    @cached_property
    def has_pattern(self) -> bool:
        """A few values that come in runs, such as 4 4 5 5, or in turns, such as 4 5 4 5."""
        labels = self.labels
        runs, count = [label for label, _ in groupby(labels)], len(set(labels))
        if len(labels) < 4 or not 2 <= count <= 2 * len(labels) / 3 or "" in labels:
            return False
        if len(set(self.values)) == 1:
            return False
        return runs[count:] == runs[:-count] or self.is_numbering

    @cached_property
    def heads_blocks(self) -> bool:
        """Whether each label stands only on the first row of its block, as in merged cells."""
        texts = self.texts
        is_twice = any(before and before == after for before, after in pairwise(texts))
        return bool(texts[0]) and "" in texts and not is_twice

    @cached_property
    def labels(self) -> list[str]:
        """Its texts. One that heads a block also stands for the empty cells below it."""
        starts = [at for at, text in enumerate(self.texts) if text]
        sizes = [end - start for start, end in pairwise([*starts, len(self.texts)])]
        is_evident = len(set(sizes)) == 1 < len(sizes) or words.ANALYTE.names(self.name)
        if not (self.heads_blocks and is_evident):
            return self.texts
        return [self.texts[at] for at, size in zip(starts, sizes, strict=True) for _ in range(size)]

    @property
    def is_headed_as_row_numbers(self) -> bool:
        """A `Refractive index` or an `Acid number` has decimals, which row numbers lack."""
        return words.ROW_NUMBER.is_all_of(self.heading) and (self.is_whole or not self.values)

    @cached_property
    def digits(self) -> float:
        """About how many digits it takes to write one of its numbers. Set values take few."""
        distinct = sorted(set(self.values))
        if len(distinct) < 2:
            return math.inf
        written = [f"{abs(value):.11e}".partition("e")[0].strip("0.") for value in distinct]
        digits = fmean(len(text.replace(".", "")) - text.endswith("5") / 2 for text in written)
        steps = [after - before for before, after in pairwise(distinct)]
        if len(steps) > 2 and math.isclose(min(steps), max(steps), rel_tol=1e-6):
            digits = min(digits, 0.5)
        ratios = [after / before for before, after in pairwise(distinct) if before > 0]
        if (
            len(ratios) > 2
            and math.isclose(min(ratios), max(ratios), rel_tol=0.02)
            and ratios[0] > 1.9
        ):
            digits = min(digits, 0.5)
        return digits * len(distinct) / len(self.values)

    def is_rounder_than(self, other: "FileColumn") -> bool:
        """Whether its numbers look set, being round or repeated, and the other's look measured."""
        is_clear = self.digits <= min(1.35, 0.65 * other.digits) and other.digits > 1
        # Weighed standards are not round, but each is measured more than once.
        is_varied = len(set(other.texts)) == len(other.texts) > 5
        is_clear |= self.has_repeats and is_varied and self.digits <= other.digits / 2
        # Three numbers are round by chance too often, unless the others have far more digits.
        fewest = 3 if other.digits >= self.digits + 1.5 else 4
        return is_clear and len(self.values) >= fewest and other.digits < math.inf


def are_comparable(columns: Sequence[FileColumn]) -> bool:
    """Results on one material are of one size, which a column of batch numbers lacks."""
    sizes = [[abs(value) for value in column.values] or [0.0] for column in columns]
    if min(map(min, sizes)) == 0:
        return max(map(min, sizes)) <= _MOST_RATIO * min(map(max, sizes)) or not all(
            map(any, sizes)
        )
    return max(map(min, sizes)) < _MOST_RATIO * min(map(max, sizes))


def are_alike(columns: Sequence[FileColumn]) -> bool:
    """Whether headings differ only in a last number or letter, such as `Day 1` and `Day 2`."""
    return len({_stem(column) for column in columns}) == 1


def are_replicates(columns: Sequence[FileColumn]) -> bool:
    """Such as `Rep 1` and `Rep 2`."""
    return all(
        words.REPLICATE.is_all_of(_stem(column)) and column.name[-1].isdigit() for column in columns
    )


def _stem(column: FileColumn) -> str:
    return _LAST_MARK.sub("", column.name).casefold()


def listed(columns: Sequence[FileColumn]) -> str:
    return ", ".join(map(str, columns))
