"""Asking where a new file is to go, and writing it there. No file is ever written over."""

import os
from collections.abc import Generator
from itertools import count
from pathlib import Path

from xl_uncert import atomic
from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.steps import RefusedStepError, Step, Steps
from xl_uncert.xlsx.errors import FileError


def free_name(wanted: Path) -> Path:
    names = (wanted.with_stem(f"{wanted.stem}-{n}") if n > 1 else wanted for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def ask_for_new_file(title: str, suggestion: Path) -> Generator[Step, str, Path | None]:
    """A path that is free, with the suffix of `suggestion`. None if the user cancels."""
    while answer := (yield steps.pick_new_file(title, free_name(suggestion))):
        path = Path(answer)
        if not path.is_absolute():
            # Excel gives a web address for a folder in OneDrive or SharePoint.
            yield steps.warn(f"{answer} is not in a folder of this computer. Choose one that is.")
            continue
        if path.suffix.lower() != suggestion.suffix:
            path = path.with_name(path.name + suggestion.suffix)
        if not os.path.lexists(path):
            return path
        yield steps.warn(
            f"{path} exists, and xl-uncert never replaces a file. Choose another name."
        )
        suggestion = path.with_suffix(suggestion.suffix)
    return None


def keep(content: bytes, path: Path) -> Path:
    """Where it was written: under a numbered name, if `path` has been taken in the meantime."""
    path = free_name(path)
    try:
        atomic.write(path, content, overwrite=False)
    except OSError as fault:
        raise FileError(f"{path} could not be written: {atomic.cause(fault)}.") from None
    return path


def show(path: Path) -> Steps:
    try:
        yield steps.open_workbook(path)
    except RefusedStepError as refusal:
        yield steps.warn(f"{path} was written, but could not be opened: {refusal}")
