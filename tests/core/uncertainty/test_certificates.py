import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.uncertainty import (
    assess_conformance,
    coverage_factor,
    format_result,
    u_certificate,
)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((10.05762, 0.027), "10.058 ± 0.027"),
        ((6000.4, 403), "6000 ± 400"),
        ((0.9996, 0.0996, 2, "g", ","), "(1,00 ± 0,10) g"),
        ((2.675, 0.125), "2.68 ± 0.13"),
        ((10_000_000.00000012, 2e-7), "10000000.00000012 ± 0.00000020"),
        ((-0.001, 0.96, 1), "0 ± 1"),
        ((1.602176e-19, 4.9e-25), "(1.6021760 ± 0.0000049)E-19"),
    ],
)
def test_gum_7_2_6_rounding(arguments, text):
    assert format_result(*arguments) == text


@given(st.floats(-1e6, 1e6), st.floats(1e-6, 1e6))
def test_a_statement_reads_back_to_two_digits_of_the_uncertainty(value, expanded):
    shown = format_result(value, expanded).split(" ± ")
    assert list(map(float, shown)) == pytest.approx([value, expanded], abs=0.05 * expanded + 1e-9)
    assert len({len(number.partition(".")[2]) for number in shown}) == 1


@pytest.mark.parametrize(
    ("dof", "level", "k"),
    [(1, 0.95, 12.71), (4.99, 0.95, 2.78), (3.9999999999999996, 0.95, 2.78), (20, 0.9545, 2.13)],
)
def test_gum_table_g2(dof, level, k):
    assert round(coverage_factor(dof, level), 2) == k


@pytest.mark.parametrize(
    ("case", "probability"),
    [
        ((-5.47, 0.05, None, -5.40), 0.92),
        ((509.7, 8.6, 490, None), 0.99),
        ((13.6, 1.8, 12.5, 16.3), 0.66),
    ],
    ids=["Zener diode", "metal can", "engine oil"],
)
def test_jcgm_106_7(case, probability):
    result = assess_conformance(*case)
    assert round(result.probability, 2) == probability
    assert result.decision is (probability > 0.95)


@given(st.floats(0.01, 1.9), st.sampled_from([0.8, 0.95, 0.99]), st.floats(-1, 11))
def test_the_probability_at_an_acceptance_limit_is_the_level(u, level, value):
    result = assess_conformance(value, u, 0, 10, level)
    for limit in (result.accept_lower, result.accept_upper):
        true_value = stats.norm(limit, u)
        assert true_value.cdf(10) - true_value.cdf(0) == pytest.approx(level, abs=1e-9)
    assert result.decision is (result.probability >= level)


def test_with_too_large_an_uncertainty_nothing_is_accepted():
    result = assess_conformance(5, 3, 0, 10)
    assert (result.accept_lower, result.accept_upper, result.decision) == (None, None, False)


def test_what_is_not_finite_is_refused():
    with pytest.raises(OutOfRangeError, match="k is not a finite number"):
        u_certificate(1, k=math.inf)
    with pytest.raises(OutOfRangeError, match="value is not a finite number"):
        assess_conformance(math.nan, 1, 0, 10)
