import pytest

from xl_uncert.formulas.number_formats import shows_percent


@pytest.mark.parametrize(
    "code", ["0%", "0.00 %", "0,0%", '0.0%" rel"', "[Red]0.0%;-0.0%", '"a;b"0%', r"0.0\ %", "%0"]
)
def test_a_bare_percent_sign_scales(code):
    assert shows_percent(code)


@pytest.mark.parametrize(
    "code", ["General", "", '0.0"%"', r"0.0\%", '0.0" %"', "0.0_%", "0*%", "[$%-409]0", "0.0;0%"]
)
def test_any_other_percent_sign_is_only_shown(code):
    assert not shows_percent(code)
