"""The command's output. Names and cells come from other people's files, and may hold anything."""

import io
import re
import sys
from collections.abc import Iterable, Iterator
from typing import BinaryIO, TextIO, TypeVar

Item = TypeVar("Item")

# All control characters but a tab and the end of a line, and those that reorder the text.
_CONTROLS = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)")


class FilteredStream(io.TextIOBase):
    """Shows each control character as its code, such as \\u001b.

    It has no file descriptor and claims to be no terminal, so no library writes past it.
    """

    def __init__(self, stream: TextIO) -> None:
        self.unfiltered = stream

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self.unfiltered.encoding

    @property
    def buffer(self) -> BinaryIO:
        return self.unfiltered.buffer

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        self.unfiltered.write(_CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", text))
        return len(text)

    def flush(self) -> None:
        self.unfiltered.flush()

    def close(self) -> None:
        """The stream behind it is not ours to close."""


def prepare_streams() -> None:
    """From here on all output is filtered, and is UTF-8 unless it goes to a terminal."""
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            # Windows would give a pipe or a file its code page, which has no ł or Ω.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
            setattr(sys, name, FilteredStream(stream))


def with_progress(items: Iterable[Item], description: str) -> Iterator[Item]:
    """The items, with a progress bar below what is printed meanwhile if a terminal shows both."""
    before = sys.stdout, sys.stderr
    terminals = [getattr(stream, "unfiltered", stream) for stream in before]
    if not all(stream.isatty() for stream in terminals):
        yield from items
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    try:
        with Progress(*columns, console=Console(file=terminals[0]), transient=True) as bar:
            # The bar has put its own streams in the place of ours.
            sys.stdout, sys.stderr = FilteredStream(sys.stdout), FilteredStream(sys.stderr)
            yield from bar.track(items, description=description)
    finally:
        sys.stdout, sys.stderr = before
