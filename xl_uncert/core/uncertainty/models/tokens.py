"""The text of a model as tokens, with each comma settled as a decimal mark or a separator."""

import re
import unicodedata
from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.number_text import COMMA_NUMBER, POINT_NUMBER, is_ambiguous
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS

_SIGNS = str.maketrans("−–×·⋅∗÷", "--****/") | str.maketrans(
    {"≤": "<=", "≥": ">=", "≠": "<>", "\u200b": None, "\ufeff": None}
)
SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_RESULT_NAME = re.compile(r"[^-=<>()+*/^]*=(?!=)")
_CALL = re.compile(r"([A-Za-z][A-Za-z0-9.]*)\s*\(")
_WORD = re.compile(r"[^\W\d]\w*")
_SIGN = re.compile(r"\*\*|<=|>=|<>|[-+*/^%=<>(),;]")
_SECOND_IS_OPTIONAL = frozenset({"LOG", "TRUNC", "FLOOR.MATH", "CEILING.MATH"})
_UNUSUAL_NAME = re.compile(r"[^-+*/^%=<>(),;0-9.][^-+*/^%=<>(),;]*")


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    CALL = auto()  # the name and its opening bracket
    SIGN = auto()
    END = auto()


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int


def normalise(text: str) -> str:
    """One spelling for what looks alike, such as the two signs for micro, with x² as x^2."""
    powers = SUPERSCRIPT.sub(lambda found: f"^{found[0]} ", text)
    return unicodedata.normalize("NFKC", powers).translate(_SIGNS).strip()


def tokenize(text: str, names: Collection[str], subject: str) -> list[Token]:
    """`text` and `names` are normalised; `subject` names the argument in a refusal."""
    return _Scanner(text, names, subject).scan()


class _Scanner:
    def __init__(self, text: str, names: Collection[str], subject: str) -> None:
        self._text = text
        self._subject = subject
        # Names such as `flow rate` and `T'` are found by their spelling, the longest first.
        unusual = [n for n in names if _UNUSUAL_NAME.fullmatch(n) and not _WORD.fullmatch(n)]
        spelled = [re.escape(name) + r"(?!\w)" for name in sorted(unusual, key=len, reverse=True)]
        self._name = re.compile("|".join([*spelled, _WORD.pattern])) if spelled else _WORD
        # For each open bracket its function, or "" where it only groups.
        self._brackets: list[str] = []
        # Commas between digits that could be read the other way, with the function they are in.
        self._doubtful: list[tuple[Token, str]] = []

    def scan(self) -> list[Token]:
        result_name = _RESULT_NAME.match(self._text)
        position = result_name.end() if result_name else 0
        tokens = []
        while position < len(self._text):
            if self._text[position].isspace():
                position += 1
                continue
            token, position = self._token_at(position)
            tokens.append(token)
            if token.kind is Kind.CALL or token.text == "(":
                self._brackets.append(token.text.upper() if token.kind is Kind.CALL else "")
            elif token.text == ")":
                del self._brackets[-1:]
        self._refuse_doubtful_commas([t.text for t in tokens if t.kind is Kind.NUMBER])
        return [*tokens, Token(Kind.END, "", position)]

    def _token_at(self, start: int) -> tuple[Token, int]:
        found = COMMA_NUMBER.match(self._text, start)
        if found and self._is_decimal(token := Token(Kind.NUMBER, found[0], start)):
            return token, found.end()
        if found := _CALL.match(self._text, start):
            return Token(Kind.CALL, found[1], start), found.end()
        for kind, pattern in (
            (Kind.NUMBER, POINT_NUMBER),
            (Kind.NAME, self._name),
            (Kind.SIGN, _SIGN),
        ):
            if found := pattern.match(self._text, start):
                return Token(kind, found[0].replace("**", "^"), start), found.end()
        raise WrongKindError(
            f"{self._subject} has {self._text[start]!r} at character {start + 1}, "
            "which is no part of a formula."
        )

    def _is_decimal(self, number: Token) -> bool:
        if ";" in self._text:
            return True
        inside = self._brackets[-1] if self._brackets else ""
        if inside in FUNCTIONS and FUNCTIONS[inside].most != 1:
            self._doubtful.append((number, inside))
            return False
        if is_ambiguous(number.text):
            self._doubtful.append((number, ""))
        return True

    def _refuse_doubtful_commas(self, numbers: list[str]) -> None:
        has_point = any("." in number for number in numbers)
        commas = [number for number in numbers if "," in number]
        for number, inside in self._doubtful:
            place = f"{self._subject} has {number.text} at character {number.start + 1}"
            if not inside and all(map(is_ambiguous, commas)):
                raise WrongKindError(
                    f"{place}, which may be a decimal or thousands; write it with a decimal "
                    "point, or without the comma."
                )
            # LOG(2,5*x) makes sense both ways; MAX(0,5*x) does only beside decimal commas.
            # In MAX(x, 0,5) the space sets one comma apart from the other.
            # Nobody means the two constants of MAX(x,0,5) apart.
            suspect = (
                inside in _SECOND_IS_OPTIONAL
                or ", " in self._text
                or (inside in ("MIN", "MAX") and self._stands_alone(number))
            )
            if inside and (commas or (suspect and not has_point)):
                raise WrongKindError(
                    f"{place}, which may be one number or two arguments of {inside}; use a "
                    "decimal point, or put ; between arguments."
                )

    def _stands_alone(self, number: Token) -> bool:
        before, after = self._text[: number.start], self._text[number.start + len(number.text) :]
        return before.rstrip(" -").endswith(("(", ",")) and after.lstrip().startswith((")", ","))
