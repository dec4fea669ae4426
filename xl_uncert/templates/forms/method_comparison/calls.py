"""The formulas by which the form of a method comparison calls the worksheet functions."""

from xl_uncert.templates.forms.parts import risks

PAIRS = "Y_values,X_values"
# Each of the two tests for a bias; Grubbs' test has the remaining fifth.
RISK = risks.share(0.4)
IS_RELATIVE = 'Scale="relative"'
AT_LEVEL = "ISNUMBER(Decision_level)"


def regression_item(key: str, level: str = "Level") -> str:
    # Without the decision level, Passing–Bablok need not resample.
    at = ",Decision_level" if key.startswith("bias") else ""
    deming = f'DEMING_FIT({PAIRS},"{key}",{level},Variance_ratio,Scale{at})'
    return f'IF(Regression="Deming",{deming},PASSING_BABLOK({PAIRS},"{key}",{level}{at}))'


def agreement_item(key: str, scale: str = "Scale") -> str:
    return f'BLAND_ALTMAN({PAIRS},"{key}",Level,"",{scale})'


def identity_item(key: str) -> str:
    return f'IDENTITY_TEST({PAIRS},"{key}",Level)'
