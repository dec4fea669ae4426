"""Divisors and coverage factors as people type them: `√3`, `k = 2`, `2σ` or `95 %`."""

import math
import re

from xl_uncert.core.distributions import normal_quantile
from xl_uncert.functions.reading import vocabulary
from xl_uncert.functions.reading.phrases import words_of

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_FACTOR = re.compile(
    rf"(?i)(?<![^\W_])k ?[=≈:]? ?{_NUMBER}|(?<![\w.,]){_NUMBER} ?[-·*]? ?(?:σ|sigma\b|sd?\b)"
)
_LEVEL = re.compile(
    r"(?i)(?:\b(?:at|bei|p ?=) ?|[@≈~] ?)?(?<![\d.,])([5-9]\d(?:[.,]\d+)?) ?%"
    r"(?: ?(?:CL|CI|confidence(?: level| interval)?|coverage)\b)?"
    r"|(?<=\bU)_?([5-9]\d)\b"
)
_ROOT = re.compile(
    rf"(?:{_NUMBER}[*·×]?)?(√|[^\W\d]+)\(?{_NUMBER}\)?|{_NUMBER}\^(?:0[.,]5|\(1/2\))"
)
_ROOT_WORDS = frozenset(words_of(vocabulary.SQUARE_ROOT))
# Certificates round the normal quantile at these levels to a whole k.
_USUAL_FACTORS = ((68.0, 68.3, 1.0), (95.0, 95.5, 2.0), (99.7, 99.75, 3.0))


def take_coverage(text: str) -> tuple[str, float | None]:
    """The text without its coverage factor or level, and the k that these stand for.

    >>> take_coverage("normal k=2")
    ('normal  ', 2.0)
    """
    factor, level = _FACTOR.search(text), _LEVEL.search(text)
    rest = _LEVEL.sub(" ", _FACTOR.sub(" ", text))
    if factor:
        return rest, _number(factor[1] or factor[2])
    if not level:
        return text, None
    percent = _number(level[1] or level[2])
    usual = (k for low, high, k in _USUAL_FACTORS if low <= percent <= high)
    return rest, next(usual, None) or normal_quantile(0.5 + percent / 200)


def parse_divisor(text: str) -> float | None:
    """The number that text such as `1,732`, `2√3`, `sqrt(3)` or `k=2` stands for."""
    bare = re.sub(r"(?i)^k?=", "", "".join(text.split()))
    if re.fullmatch(_NUMBER, bare):
        return _number(bare)
    root = _ROOT.fullmatch(bare)
    if root and root[4]:
        return math.sqrt(_number(root[4]))
    if root and (root[2] == "√" or "".join(words_of(root[2])) in _ROOT_WORDS):
        return _number(root[1] or "1") * math.sqrt(_number(root[3]))
    return None


def _number(text: str) -> float:
    """No divisor is in the thousands, so a comma is always a decimal mark."""
    return float(text.replace(",", "."))
