"""`xl-uncert new`: a calculated form in a file that was not there before."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from xl_uncert.importing.data import DataError
from xl_uncert.importing.table import Options, read_table
from xl_uncert.recalc.calculation.entries import Setting, check_settings, value_of
from xl_uncert.recalc.results import UsageError
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout.document import calculated
from xl_uncert.xlsx.errors import FileError


@dataclass(frozen=True)
class Created:
    """`is_complete` is false where the verdict is a hint, or a function is in error."""

    notes: Sequence[str]
    verdict: str
    is_complete: bool


def create(
    template: Template,
    target: Path,
    data_file: Path | None,
    options: Options,
    settings: Mapping[str, Setting],
) -> Created:
    """Raises UsageError or FileError, and then has written nothing."""
    check_settings(settings)
    if target.suffix.lower() != ".xlsx":
        raise UsageError("The new file's name must end in .xlsx; a data file goes after --data.")
    if target.is_symlink() or target.exists():
        raise _exists(target)
    notes: Sequence[str] = ()
    if data_file is None:
        book = template.with_sample()
    else:
        try:
            data = template.layout.read(read_table(data_file, options))
        except DataError as fault:
            raise FileError(f"Nothing was made from {data_file}: {fault}") from None
        book, notes = template.build(data), data.notes
    done = calculated(book, _with_level_as_share(settings), get=("Verdict", "Problem"))
    _write_new(target, done.content)
    is_complete = not done.values["Problem"] and not done.findings
    return Created(notes, str(done.values["Verdict"]), is_complete)


def _with_level_as_share(settings: Mapping[str, Setting]) -> dict[str, Setting]:
    """95 means 0.95, as in the functions. A form shows its level as a percentage."""

    def share(setting: Setting) -> Setting:
        level = value_of(setting, old=None, date1904=False)
        return level / 100 if type(level) is float and 50 <= level < 100 else setting

    return {
        name: share(setting) if name.casefold() == "level" else setting
        for name, setting in settings.items()
    }


def _write_new(target: Path, content: bytes) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        stream = target.open("xb")
    except OSError as fault:
        raise _exists(target) if target.exists() else _not_written(target, fault) from None
    try:
        with stream:
            stream.write(content)
    except OSError as fault:
        with contextlib.suppress(OSError):
            target.unlink()
        raise _not_written(target, fault) from None


def _exists(target: Path) -> FileError:
    return FileError(f"{target} exists, and was left as it is. Give the new file another name.")


def _not_written(target: Path, fault: OSError) -> FileError:
    return FileError(f"{target} could not be written: {fault.strerror}.")
