"""Sizes past which we refuse at once, so that a slip cannot freeze the spreadsheet."""

from dataclasses import dataclass

from xl_uncert.core.errors import OutOfRangeError


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str

    def __str__(self) -> str:
        return f"{self.most:,} {self.unit}"

    def check(self, count: float, subject: str) -> None:
        """Refuse a count above the limit; `subject` names the argument."""
        if count > self.most:
            raise OutOfRangeError(f"{subject} is past the limit of {self}.")


ARGUMENT_CELLS = Limit(1_048_576, "cells")
INPUTS = Limit(1_000, "inputs")
MODEL_CHARACTERS = Limit(8_192, "characters")
MODEL_NESTING = Limit(100, "levels of nesting")
TRACED_CELLS = Limit(10_000, "traced cells")
TRIALS = Limit(100_000_000, "trials")
PASSING_BABLOK_POINTS = Limit(5_000, "points")
RESAMPLED_POINTS = Limit(500, "points")
WEIGHTED_JACKKNIFE_POINTS = Limit(5_000, "points")
SHAPIRO_WILK_VALUES = Limit(5_000, "values")
CURVE_PARAMETERS = Limit(20, "parameters")
UNPACKED_MEGABYTES = Limit(500, "MB")
