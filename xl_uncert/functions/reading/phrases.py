"""Finding known words in a user's text, whatever its case, accents, spaces and plurals."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")

_LETTERS = str.maketrans({"ø": "o", "æ": "a"})
_WORD = re.compile(r"[^\W\d_]+|\d+|[#°]")
# The endings of plurals, adjectives and definite forms, each with what the listed word may have
# in its place.
_ENDINGS = (
    *((ending, "") for ending in ("es", "en", "er", "ar", "e", "n", "r", "ens", "et", "ets")),
    *(("ies", "y"), ("heden", "heid"), ("or", "a"), ("e", "a")),
    *(("i", vowel) for vowel in "aeo"),
)
_SHORTEST_STEM = 4


def words_of(text: str) -> list[str]:
    """The words and numbers of a text, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    return _WORD.findall("".join(c for c in letters if not unicodedata.combining(c)))


class Phrases(Generic[T]):
    """Known phrases, each with its meaning. `listed` gives them with commas in between."""

    def __init__(self, listed: Mapping[T, str]) -> None:
        self._meanings = {
            "".join(words_of(phrase)): meaning
            for meaning, phrases in listed.items()
            for phrase in phrases.split(",")
        }
        self._beginnings = {key[:end] for key in self._meanings for end in range(1, len(key) + 1)}

    def at_start(self, words: Sequence[str]) -> tuple[T | None, int]:
        """The meaning of the longest phrase that `words` begin with, and its count of words."""
        found: tuple[T | None, int] = (None, 0)
        spellings = [""]
        for count, word in enumerate(words, 1):
            joined = (start + form for start in spellings for form in _forms(word))
            if not (spellings := [each for each in joined if each in self._beginnings]):
                break
            if known := [each for each in spellings if each in self._meanings]:
                found = self._meanings[known[0]], count
        return found

    def whole(self, words: Sequence[str]) -> T | None:
        """The meaning of `words`, if they are one phrase and nothing more."""
        meaning, count = self.at_start(words)
        return meaning if count == len(words) else None

    def within(self, words: Sequence[str]) -> list[T]:
        """The meanings of the phrases that begin at any of the words."""
        found = (self.at_start(words[start:])[0] for start in range(len(words)))
        return [meaning for meaning in found if meaning is not None]

    def removed_from(self, words: Sequence[str]) -> list[str]:
        kept, start = [], 0
        while start < len(words):
            if not (count := self.at_start(words[start:])[1]):
                kept.append(words[start])
            start += count or 1
        return kept


def any_of(listed: str) -> Phrases[bool]:
    """Phrases that all mean the same."""
    return Phrases({True: listed})


def _forms(word: str) -> Iterator[str]:
    yield word
    if len(word) > 2 and word.endswith("s"):
        yield word[:-1]
    for ending, singular in _ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_STEM:
            yield word.removesuffix(ending) + singular
