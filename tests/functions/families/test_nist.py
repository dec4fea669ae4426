"""NIST's Statistical Reference Datasets, with about the digits that docs/accuracy.md states."""

import re
from pathlib import Path

import pytest

from benchmarks import nonlinear_accuracy
from benchmarks.accuracy import ANOVAS, REGRESSIONS, correct_digits, ours, read_set

PAGE = Path(__file__).parents[3] / "docs" / "accuracy.md"


@pytest.mark.parametrize("name", REGRESSIONS + ANOVAS)
def test_the_certified_values_have_the_digits_that_the_manual_claims(shared, name):
    claimed = re.search(rf"\| {name} \| ([\d.]+) / ([\d.]+) ", PAGE.read_text("utf-8")).groups()
    data = read_set(shared / "nist", name)
    for found, certified, digits in zip(ours(data), data.certified, claimed, strict=True):
        # The last digit depends on the processor and on its linear algebra library.
        assert correct_digits(found, certified) >= float(digits) - 1.5


def test_nonlinear_fits_keep_nine_digits_from_both_starts(shared):
    paths = list((shared / "nist" / "nonlinear").glob("*.dat"))
    assert len(paths) == 26
    for path in paths:
        data = nonlinear_accuracy.read_set(path)
        for start in data.starts:
            values, errors = map(
                correct_digits, nonlinear_accuracy.ours(data, start), data.certified
            )
            assert values > 9, path.stem
            # The residuals of Lanczos1 are rounding, and so are its standard errors.
            assert errors > 8.5 or path.stem == "Lanczos1", path.stem
