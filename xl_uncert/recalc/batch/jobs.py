"""From the files, folders and patterns that the user names to one job a workbook."""

import glob
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from xl_uncert.recalc.batch.conversion import CONVERTED_SUFFIXES
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.reports.records import is_report
from xl_uncert.recalc.results import UsageError

_COPY_MARK = ".recalculated"
# An .xlsb cannot be recalculated, but a lab must hear that it was not.
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", *CONVERTED_SUFFIXES)
# Excel's lock files, and the companions that macOS leaves on shared drives.
_NOT_WORKBOOKS = ("~$", "._", ".~")


@dataclass(frozen=True, slots=True)
class Job:
    """`target` is None under `--check`. With a `refusal` the file is reported, and not opened."""

    source: Path
    target: Path | None
    refusal: str = ""


def plan(paths: Iterable[Path], options: Options) -> list[Job]:
    found: dict[Path, Job] = {}
    for path in paths:
        for job in _jobs_for(path, options):
            found.setdefault(job.source.resolve(), job)
    # `*.xlsx` names our earlier copies along with their originals.
    for copy in [_copy_beside(source) for source in found]:
        found.pop(copy, None)
    if options.report and options.report.resolve() in found:
        del found[options.report.resolve()]
    if not found:
        raise UsageError("There is no workbook (.xlsx, .xlsm, .xls or .ods) in what was named.")
    return list(_without_collisions(found, options))


def _jobs_for(named: Path, options: Options) -> Iterator[Job]:
    paths = _expand(named)
    if not paths:
        yield Job(named, None, "No workbook matches this pattern.")
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path's, it never raises
            yield from _jobs_in(path, options)
        elif not path.name.startswith(_NOT_WORKBOOKS):
            yield Job(path, _target(path, Path(path.name), options))


def _expand(named: Path) -> list[Path]:
    """Windows' shells leave `~`, `*` and `?` to us. A name that exists is that file.

    Square brackets are never a pattern: a missing `a[1].xlsx` must not rewrite `a1.xlsx`.
    """
    if os.path.lexists(named):
        return [named]
    text = os.path.expanduser(named)  # noqa: PTH111 - unlike Path's, it never raises
    if "*" not in text and "?" not in text:
        return [Path(text)]
    matches = map(Path, sorted(glob.glob(text.replace("[", "[[]"), recursive=True)))  # noqa: PTH207
    return [path for path in matches if path.is_dir() or _is_original(path)]


def _jobs_in(folder: Path, options: Options) -> Iterator[Job]:
    out = options.out and options.out.resolve()
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if Path(parent, name).resolve() != out)
        for name in sorted(names):
            path = Path(parent, name)
            if _is_original(path):
                yield Job(path, _target(path, path.relative_to(folder), options))
    for fault in unreadable:
        yield Job(Path(fault.filename), None, f"The folder cannot be read: {fault.strerror}.")


def _target(source: Path, below_folder: Path, options: Options) -> Path | None:
    if options.check:
        return None
    if options.in_place:
        return source
    if options.out:
        return options.out / below_folder.with_name(_name_of_copy(source))
    return _copy_beside(source)


def _is_original(path: Path) -> bool:
    """Whether a file that was found, and not named, is a workbook that we did not write."""
    return (
        path.suffix.lower() in _WORKBOOK_SUFFIXES
        and not path.name.startswith(_NOT_WORKBOOKS)
        and not path.stem.lower().endswith(_COPY_MARK)
        and not is_report(path)
    )


def _name_of_copy(source: Path) -> str:
    """The copy of a.ods is a.xlsx, or a.ods.xlsx if that would be another workbook's copy too."""
    if source.suffix.lower() not in CONVERTED_SUFFIXES:
        return source.name
    others = {".xlsx", *CONVERTED_SUFFIXES} - {source.suffix.lower()}
    has_namesake = any(os.path.lexists(source.with_suffix(suffix)) for suffix in others)
    return (source.name if has_namesake else source.stem) + ".xlsx"


def _copy_beside(source: Path) -> Path:
    copy = source.with_name(_name_of_copy(source))
    return copy.with_stem(copy.stem + _COPY_MARK)


def _without_collisions(jobs: Mapping[Path, Job], options: Options) -> Iterator[Job]:
    writers: dict[str, Path] = {}
    for job in jobs.values():
        refusal = job.refusal
        if job.target and not options.in_place:
            target = job.target.resolve()
            # Windows and macOS take names that differ in case alone for the same file.
            first = writers.setdefault(str(target).casefold(), job.source)
            if target in jobs or (options.report and target == options.report.resolve()):
                refusal = f"Its copy would overwrite {job.target}. Choose another --out folder."
            elif first != job.source:
                refusal = f"Its copy would overwrite that of {first}. Name their parent folder."
        yield Job(job.source, job.target, refusal)
