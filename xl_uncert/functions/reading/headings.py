"""What the heading of a budget's column says: its role, and any unit or coverage factor."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import takewhile

from xl_uncert.core.uncertainty.units import is_unit
from xl_uncert.functions.reading import vocabulary
from xl_uncert.functions.reading.divisors import take_coverage
from xl_uncert.functions.reading.phrases import Phrases, any_of, words_of
from xl_uncert.functions.reading.vocabulary import Role

FIGURES = frozenset({Role.LIMIT, Role.EXPANDED, Role.UNCERTAINTY})
UNCERTAINTIES = FIGURES | {Role.STANDARD, Role.SCATTER}

_LONGEST_HEADING = 200
_LAST_RANK = 9
_LETTER_U = ("u", "ui", "ux", "uxi")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?[-−]")
_RATIO = re.compile(r"(?:%|‰|\bpp[mb]\b)(?!\w)")
_AFTER_MARK = re.compile(r"(?:/|,| in | en | i )\s*([^\s,]+)$")
# The argument of u(xi), which is no unit.
_ARGUMENT = re.compile(r"[xXq] ?_?[iᵢ]?|x̄|[uUa] ?_?i?")
# ui(y), c·u and u², which the sheet has calculated from the columns that we read.
_OF_THE_RESULT = re.compile(
    r"(?:^|\s)[uU] ?_?[ic]? ?\([yY]\)|^\W*c_?i?\W*[*·×⋅x ]\W*u|^\W*u\S* ?[*·×⋅] ?\W*c"
    r"|^[^/\[( ]*(?:\(\w*\))?(?:²|\^2)|^\(.*\)(?:²|\^2)$"
)
# After a heading, these letters are more often a symbol or a Type than a unit.
_DOUBTFUL_UNITS = frozenset("AsdhCSTFH1")


@dataclass(frozen=True)
class Heading:
    """`role` is None for a heading that we do not know. A lower `rank` takes precedence."""

    text: str
    role: Role | None = None
    rank: int = 0
    unit: str = ""
    k: float | None = None
    relative: bool = False
    # A U without a k or a word for "expanded", which 1.0.0 took for u.
    is_bare_u: bool = False
    # `Value`, as against `Estimate` or `Mean`.
    is_plain_value: bool = False

    @property
    def is_a_guess(self) -> bool:
        """Whether it is a letter such as x or v, which could head any column."""
        return self.rank == _LAST_RANK


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Heading:
    """What a heading says.

    >>> heading = read_heading("Utvidgad osäkerhet (mg, k=2)")
    >>> heading.role.value, heading.unit, heading.k
    ('expanded uncertainty', 'mg', 2.0)
    """
    rest = " ".join(unicodedata.normalize("NFC", text[:_LONGEST_HEADING]).split())
    if _is_a_result(rest):
        return Heading(text, Role.NOT_READ)
    for pattern, words_for_it in vocabulary.SPELLINGS.items():
        rest = re.sub(pattern, words_for_it, rest)
    rest, plus_minus = _PLUS_MINUS.subn(" ", rest)
    without_k, k = take_coverage(rest)
    outside, unit, remarks = _take_unit(without_k)
    words = _phrases(vocabulary.QUALIFIERS).removed_from(words_of(outside))
    relative_words = _phrases(vocabulary.RELATIVE)
    # In `Uncertainty of relative humidity`, the word belongs to the quantity.
    own_words = list(takewhile("of".__ne__, words))
    relative = bool(relative_words.within(own_words + remarks))
    heading = Heading(text, unit=unit, k=k, relative=relative)
    heading = _with_role(heading, relative_words.removed_from(words), outside, remarks)
    if plus_minus and heading.role in (None, Role.VALUE):
        heading = replace(heading, role=Role.LIMIT, rank=0, is_plain_value=False)
    if plus_minus and heading.role is Role.UNIT:
        heading = replace(heading, role=Role.UNCERTAINTY_UNIT)
    if heading.role is None and unit and not words and k is None:
        return replace(heading, role=Role.NOT_READ if _RATIO.match(unit) else None)
    return _with_coverage(heading, has_words=bool(words))


def is_total(name: str) -> bool:
    """Whether a row's name says that it holds the result of the budget."""
    words = words_of(name[:_LONGEST_HEADING])
    if words and words[0].startswith(("combined", "total")):
        return True
    if _phrases(vocabulary.TOTALS).at_start(words)[0] or _phrases(vocabulary.SUMS).whole(words):
        return True
    # "Expanded uncertainty" is the result, but "Expanded uncertainty of the standard" is an input.
    words = words_of(_BRACKETS.sub("", take_coverage(name[:_LONGEST_HEADING])[0]))
    found = _headings().within(words)
    rest = [word for word in _headings().removed_from(words) if word != "u"]
    return bool(found) and found[0][0] is Role.EXPANDED and not rest


def plain_unit(text: str) -> str:
    """A unit without outer brackets, and `% of reading` as `%`."""
    text = text.strip()
    if found := _BRACKETS.fullmatch(text):
        text = (found[1] or found[2] or "").strip()
    ratio = _RATIO.match(text)
    if ratio and _phrases(vocabulary.OF_THE_VALUE).whole(words_of(text[ratio.end() :])):
        return ratio[0]
    return text


def is_share_of_range(unit: str) -> bool:
    """Whether a unit is like `% FS`, a share of an instrument's range and not of the value."""
    ratio = _RATIO.match(unit)
    return bool(ratio and _phrases(vocabulary.OF_THE_RANGE).whole(words_of(unit[ratio.end() :])))


@cache
def _phrases(listed: str) -> Phrases[bool]:
    return any_of(listed)


@cache
def _headings() -> Phrases[tuple[Role, int]]:
    ranked = {
        (role, rank): listed
        for role, ranks in vocabulary.HEADINGS.items()
        for rank, listed in enumerate(ranks)
    }
    return Phrases(ranked | {(Role.SCATTER, 1): vocabulary.RELATIVE_SCATTER})


def _is_a_result(text: str) -> bool:
    # A contributor is a source, though the Italian for contribution is a part of it.
    joined = "".join(words_of(text)).replace("contributor", "")
    marks = ("".join(words_of(word)) for word in vocabulary.RESULT_WORDS.split(","))
    return any(mark in joined for mark in marks) or bool(_OF_THE_RESULT.search(text))


def _take_unit(text: str) -> tuple[str, str, list[str]]:
    """The text outside the brackets and before any unit, the unit, and the bracketed remarks."""
    units, remarks = [], []
    for found in _BRACKETS.finditer(text):
        for part in re.split("[,;]", found[1] or found[2] or ""):
            part = plain_unit(re.sub(r"^\s*in\s+(?=\S)", "", part))
            if not part or _ARGUMENT.fullmatch(part):
                continue
            if not is_unit(part) and _is_remark(words_of(part)):
                remarks += words_of(part)
            else:
                units.append(part)
    outside = _BRACKETS.sub(" ", text).strip(" ,;:")
    if not units:
        outside, unit = _take_bare_unit(outside)
        units = [unit]
    # In u(m) [mg], the last is the unit.
    return outside, units[-1], remarks


def _is_remark(words: list[str]) -> bool:
    if not words or (len(words[0]) > 1 and _headings().at_start(words)[0]):
        return bool(words)
    for listed in (vocabulary.QUALIFIERS, vocabulary.REMARKS, vocabulary.RELATIVE):
        words = _phrases(listed).removed_from(words)
    return not _phrases(vocabulary.OF_THE_MEAN).removed_from(words)


def _take_bare_unit(text: str) -> tuple[str, str]:
    """From `u / mg`, `u in mg`, `u_mg`, `u %` and `% uncertainty`."""
    if ratio := _RATIO.search(text):
        before, after = text[: ratio.start()], text[ratio.start() :]
        if not words_of(before):
            return text[ratio.end() :], ratio[0]
        return before, plain_unit(after)
    marked = _AFTER_MARK.search(text)
    if marked and is_unit(marked[1]) and text.casefold() != "s/n":
        return text[: marked.start()], marked[1]
    start, _, last = text.replace("_", " ").rpartition(" ")
    is_known = _headings().whole(words_of(text)) is not None
    if start and last not in _DOUBTFUL_UNITS and is_unit(last) and not is_known:
        return start, last
    return text, ""


def _with_role(heading: Heading, words: list[str], outside: str, remarks: list[str]) -> Heading:
    found, count = _headings().at_start(words)
    letter = re.sub(r" ?_?[iᵢ]$", "", outside.strip())
    if found is None and letter in vocabulary.WHOLE_HEADINGS:
        return replace(heading, role=vocabulary.WHOLE_HEADINGS[letter], rank=_LAST_RANK)
    if found is None and words and words[0] in _LETTER_U:
        capital = bool(re.search(r"(?<![^\W\d_])U(?:x?i?)(?![^\W\d_])", outside))
        found, count = (Role.EXPANDED if capital else Role.STANDARD, 0), 1
        heading = replace(heading, is_bare_u=capital)
    if found is None:
        return heading
    role, rank = found
    if role is Role.SCATTER and rank:
        return replace(heading, role=role, relative=True)
    if role in (Role.NAME, Role.VALUE, Role.UNCERTAINTY):
        second, length = _headings().at_start(words[count:])
        if second and len(words[count]) > 1 and _is_about(role, rank, second[0]):
            (role, rank), count = second, count + length
        elif second and role is Role.NAME and second[0] in (Role.DESCRIPTION, Role.NOT_READ):
            rank = _LAST_RANK - 1
    refined = _refined(role, words[count:], remarks)
    # `u expanded` is expanded, but `Standard uncertainty (expanded/k)` is what it says.
    if role is Role.STANDARD and refined in FIGURES and words[0] not in _LETTER_U:
        refined = role
    is_bare_u = heading.is_bare_u and not _roles_in(words[count:] + remarks)
    plain = role is Role.VALUE and bool(_phrases(vocabulary.PLAIN_VALUE).whole(words[:count]))
    return replace(heading, role=refined, rank=rank, is_bare_u=is_bare_u, is_plain_value=plain)


def _is_about(first: Role, rank: int, second: Role) -> bool:
    """Whether the second of two known words names the column, as in `Parameter value`."""
    if first is Role.UNCERTAINTY:
        return second in (Role.NAME, Role.DESCRIPTION, Role.DISTRIBUTION, Role.DOF)
    # `Bron onzekerheid` is the source of the uncertainty.
    is_source = (first, rank) == (Role.NAME, 2)
    if second in UNCERTAINTIES:
        return not (is_source and second is Role.UNCERTAINTY)
    return first is Role.NAME and second in (Role.VALUE, Role.DISTRIBUTION, Role.SENSITIVITY)


def _roles_in(words: list[str]) -> list[Role]:
    """Single letters are left out: the s of `Standard deviation s` adds nothing."""
    return [role for role, _ in _headings().within([word for word in words if len(word) > 1])]


def _refined(role: Role, following: list[str], remarks: list[str]) -> Role:
    """What follows the known words is ignored, unless it makes the column something else."""
    later = _roles_in(following + remarks)
    if role is Role.UNIT:
        if UNCERTAINTIES.intersection(later) or "u" in following:
            return Role.UNCERTAINTY_UNIT
        return Role.NOT_READ if Role.SENSITIVITY in later or "c" in following else role
    if _roles_in(following[:1]) == [Role.UNIT]:
        if role in UNCERTAINTIES:
            return Role.UNCERTAINTY_UNIT
        return Role.UNIT if role in (Role.NAME, Role.VALUE) else Role.NOT_READ
    if role is Role.SCATTER and _phrases(vocabulary.OF_THE_MEAN).within(following + remarks):
        return Role.STANDARD
    if role is Role.UNCERTAINTY and {"standard", "std"}.intersection(following + remarks):
        return Role.STANDARD
    if role is Role.UNCERTAINTY or (role is Role.STANDARD and Role.EXPANDED in later):
        return next((each for each in later if each in (Role.EXPANDED, Role.LIMIT)), role)
    return role


def _with_coverage(heading: Heading, has_words: bool) -> Heading:
    """A k in the heading makes a column an expanded uncertainty, unless it is called standard."""
    if heading.k is None:
        return heading
    if heading.role is None and not has_words:
        return replace(heading, role=Role.EXPANDED)
    is_letter = heading.role is Role.STANDARD and words_of(heading.text)[0] in ("u", "ui")
    if heading.role in FIGURES or is_letter:
        return replace(heading, role=Role.EXPANDED, is_bare_u=False)
    return heading
