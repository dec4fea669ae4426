"""`xl-uncert new`: calculated forms in files that were not there before."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING

from xl_uncert import atomic
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.loading import DataFile
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.reading import Records, read_records
from xl_uncert.recalc.calculation.entries import Setting, check_settings
from xl_uncert.recalc.results import UsageError
from xl_uncert.xlsx.errors import FileError

if TYPE_CHECKING:
    from xl_uncert.templates.forms.template import Template

_NOT_IN_NAMES = re.compile(r'[<>:"/\\|?*\s]+')
_LONGEST_LABEL = 60


class OpenQuestionError(FileError):
    """Nothing was made, since the data file can be read in several ways.

    Each of the `choices` has a label, and the complete options with which `create` then succeeds.
    There are none where only a change to the file can help.
    """

    def __init__(self, message: str, question: str, choices: Sequence[Choice]) -> None:
        super().__init__(message, question, choices)
        self.question, self.choices = question, tuple(choices)

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class Record:
    """`is_complete` is false where the verdict is a hint, or a function is in error."""

    path: Path
    notes: Sequence[str]
    verdict: str
    is_complete: bool


@dataclass(frozen=True)
class Created:
    """`summary` is the workbook that --by adds. `pdf_fault` says why a PDF is missing."""

    records: Sequence[Record]
    summary: Path | None = None
    pdfs: Sequence[Path] = ()
    pdf_fault: str = ""

    @property
    def is_complete(self) -> bool:
        return all(record.is_complete for record in self.records) and not self.pdf_fault


def create(
    template: str,
    target: Path | None = None,
    data_file: Path | None = None,
    options: Options | None = None,
    settings: Mapping[str, Setting] | None = None,
    pdf: bool = False,
) -> Created:
    """Make the record `target`; with `options.by`, several records beside it, and their summary.

    Raises UsageError or FileError, which may be an OpenQuestionError, and then has written nothing.
    """
    options, settings = options or Options(), settings or {}
    check_settings(settings)
    if target and target.suffix.lower() != ".xlsx":
        raise UsageError("The new file's name must end in .xlsx; a data file goes after --data.")
    if data_file is None and options != Options():
        raise UsageError("The options that say how to read a data file need --data.")
    with _reading(data_file):
        file = data_file and _opened(data_file, options)
    # Only now are the forms imported, so that an oversized file is refused without that delay.
    from xl_uncert.templates.filling import fill, texts_among
    from xl_uncert.templates.record_summary import summary_of

    chosen = find_template(template)
    target = target or Path(f"{chosen.name}.xlsx")
    _refuse_existing([target], pdf)
    entries: Records = {(): chosen.sample_data}
    if file:
        with _reading(data_file):
            entries = read_records(chosen.layout, file, options, texts_among(settings))
    paths = _paths(target, [*entries])
    _refuse_existing(paths, pdf)
    filled = {
        path: fill(chosen, data, settings)
        for path, data in zip(paths, entries.values(), strict=True)
    }
    contents = {path: each.content for path, each in filled.items()}
    if options.by:
        contents[target] = summary_of(chosen, entries, filled)
    pdfs, pdf_fault = _as_pdfs(contents) if pdf else ({}, "")
    _write_all(contents | pdfs)
    records = [Record(p, each.notes, each.verdict, each.is_complete) for p, each in filled.items()]
    return Created(records, target if options.by else None, [*pdfs], pdf_fault)


def find_template(name: str) -> "Template":
    from xl_uncert.templates.forms import TEMPLATES

    key = name.strip().lower().replace("_", "-")
    if key in TEMPLATES:
        return TEMPLATES[key]
    close = get_close_matches(key, TEMPLATES, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"There are: {', '.join(TEMPLATES)}."
    raise UsageError(f"There is no template {name}. {hint}")


@contextlib.contextmanager
def _reading(path: Path | None) -> Iterator[None]:
    try:
        yield
    except DataError as fault:
        message = f"Nothing was made from {path}: {fault}"
        if isinstance(fault, AmbiguousDataError):
            question = str(fault)[:1].upper() + str(fault)[1:]
            raise OpenQuestionError(message, question, fault.choices) from None
        raise FileError(message) from None


def _opened(path: Path, options: Options) -> DataFile:
    file = DataFile(path)
    # `read_records` asks any question again, and tries its answers.
    with contextlib.suppress(AmbiguousDataError):
        file.rows(options)
    return file


def _paths(target: Path, labels: Sequence[tuple[str, ...]]) -> list[Path]:
    """Windows ignores case, so Co and CO need a number to tell them apart."""
    paths: dict[str, Path] = {}
    for values in labels:
        label = _NOT_IN_NAMES.sub("_", "-".join(values))[:_LONGEST_LABEL]
        first = stem = f"{target.stem}-{label}" if values else target.stem
        count = 1
        while stem.casefold() in paths:
            count += 1
            stem = f"{first}-{count}"
        paths[stem.casefold()] = target.with_name(stem + target.suffix)
    return [*paths.values()]


def _refuse_existing(paths: Sequence[Path], pdf: bool) -> None:
    for path in [*paths, *(each.with_suffix(".pdf") for each in paths if pdf)]:
        if os.path.lexists(path):
            raise _exists(path)


def _as_pdfs(contents: Mapping[Path, bytes]) -> tuple[dict[Path, bytes], str]:
    from xl_uncert.soffice import SofficeError
    from xl_uncert.templates.pdfs import as_pdfs

    try:
        return as_pdfs(contents), ""
    except SofficeError as fault:
        return {}, f"No PDF was made. {fault} You can save the record as PDF from Excel."


def _write_all(contents: Mapping[Path, bytes]) -> None:
    """All files or none, so that the same command can be run again."""
    with contextlib.ExitStack() as undo:
        for path, content in contents.items():
            try:
                atomic.write(path, content, overwrite=False)
            except FileExistsError:
                raise _exists(path) from None
            except OSError as fault:
                raise FileError(f"{path} could not be written: {atomic.cause(fault)}.") from None
            undo.callback(_remove, path)
        undo.pop_all()


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def _exists(target: Path) -> FileError:
    return FileError(f"{target} exists, and was left as it is. Give the new file another name.")
