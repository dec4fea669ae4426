"""The cell that names an input's distribution, in any of our languages."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.core.uncertainty.distributions import WITH_PARAMETER, split_distribution
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading import vocabulary
from xl_uncert.functions.reading.block import quote
from xl_uncert.functions.reading.divisors import parse_divisor, take_coverage
from xl_uncert.functions.reading.phrases import Phrases, words_of

_LONGEST = 80
_PARAMETER = re.compile(r"\(\s*(?:\w+\s*=\s*)?([-−]?\d*[.,]?\d+)\s*\)\s*$")
_ROOT = re.compile(r"\(([^()]*(?:√|sqrt).*)\)\s*$")
# The word `distribution` may stand before or after the name, or be joined to it.
_DISTRIBUTION = re.compile(
    r"(?:distribution|distribucion|distribuzione|verteilung|verteilt|verdeling|fordelning"
    r"|fordelad|fordelt|verdeeld|fordeling|^loi$|^dist$|^distr$)$"
)


class Distribution(NamedTuple):
    """`name` is the core's. `k` is the divisor of `normal (k=2)` or `rectangular (√3)`."""

    name: str
    k: float | None = None


def read_distribution(cell: Value) -> Distribution:
    """A refusal's text continues a sentence about the cell.

    >>> read_distribution("Normalverteilung (k = 2)")
    Distribution(name='normal', k=2.0)
    """
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        split_distribution("")
    return _read(str(cell))


def is_distribution(cell: Value) -> bool:
    with suppress(RefusalError):
        return bool(read_distribution(cell))
    return False


def is_letter(cell: Value) -> bool:
    """Whether a cell has one of the letters N, R and U, beside which T means triangular."""
    return isinstance(cell, str) and cell.strip() in ("N", "R", "U")


@lru_cache(maxsize=256)
def _read(text: str) -> Distribution:
    rest, k = take_coverage(" ".join(text.split()))
    if (root := _ROOT.search(rest)) and (k := parse_divisor(root[1])):
        rest = rest[: root.start()]
    if rest.strip(" (),") == "T":
        return Distribution("triangular", k)
    parameter = _PARAMETER.search(rest)
    words = [_DISTRIBUTION.sub("", word) for word in words_of(_PARAMETER.sub("", rest))]
    words = [word for word in words if word]
    words = words[1:] if words[:1] in (["de"], ["di"]) else words
    kind = _kinds().whole(words) or ("normal" if k and not words else None)
    if kind is None or (parameter and kind not in WITH_PARAMETER):
        if kind:
            raise WrongKindError("of this kind takes no number; a divisor is written as (k=2)")
        if close := get_close_matches(" ".join(words), vocabulary.DISTRIBUTIONS, n=1):
            raise WrongKindError(f"has no such name; did you mean {quote(close[0])}")
        kind = ""
    elif parameter:
        number = float(parameter[1].replace(",", ".").replace("−", "-"))
        kind = f"{kind}({number:.15g})"
    split_distribution(kind)
    return Distribution(kind, k)


@cache
def _kinds() -> Phrases[str]:
    return Phrases(vocabulary.DISTRIBUTIONS)
