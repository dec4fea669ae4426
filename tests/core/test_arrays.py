"""A value that numpy masks is left out or refused, and never used."""

import numpy as np
import pytest

from xl_uncert.core.arrays import as_floats, as_readings
from xl_uncert.core.checks import as_pairs
from xl_uncert.core.errors import OutOfRangeError, WrongKindError


def test_masked_readings_are_left_out():
    assert as_readings(np.ma.masked_greater([1, 2, 99, 3], 50), "values").tolist() == [1, 2, 3]
    assert as_readings(np.ma.masked_invalid([1, np.nan, 3]), "values").tolist() == [1, 3]


def test_masked_readings_do_not_count_as_enough():
    with pytest.raises(OutOfRangeError, match="1 of 2 needed"):
        as_readings(np.ma.masked_greater([1, 99], 50), "values", at_least=2)


def test_a_mask_on_either_side_drops_the_whole_pair():
    xs, ys = np.ma.masked_equal([1, 0, 3, 4], 0), np.ma.masked_equal([10, 20, 0, 40], 0)
    assert [each.tolist() for each in as_pairs(2, xs=xs, ys=ys)] == [[1, 4], [10, 40]]


def test_a_mask_is_refused_where_positions_matter():
    with pytest.raises(WrongKindError, match="sensitivities is masked at position 2"):
        as_floats(np.ma.masked_equal([1, 0, 3], 0), "sensitivities")


def test_an_array_with_nothing_masked_is_a_plain_one():
    assert as_floats(np.ma.array([1, 2], mask=[False, False]), "x").tolist() == [1, 2]
