"""From the files and folders that the user names to one job a workbook."""

import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from xl_uncert.recalc.calculation.entries import Setting, check_settings
from xl_uncert.recalc.results import UsageError

REPORT_CREATOR = "xl-uncert report"
_COPY_MARK = ".recalculated"
# The last three cannot be recalculated, but a lab must hear that they were not.
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
# Excel's lock files, and the companions that macOS leaves on shared drives.
_NOT_WORKBOOKS = ("~$", "._", ".~")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `xl-uncert recalc`. `settings` is `--set`; `timeout` is seconds a file."""

    out: Path | None = None
    in_place: bool = False
    check: bool = False
    settings: Mapping[str, Setting] = field(default_factory=dict)
    get: tuple[str, ...] = ()
    freeze: bool = False
    report: Path | None = None
    jobs: int | None = None
    timeout: float = 600

    def __post_init__(self) -> None:
        if (self.out is not None) + self.in_place + self.check > 1:
            raise UsageError("Choose one of --out, --in-place and --check.")
        if self.check and self.freeze:
            raise UsageError("--check writes nothing, so it cannot go with --freeze.")
        if self.out is not None and self.out.exists() and not self.out.is_dir():
            raise UsageError(f"--out must be a folder, but {self.out} is a file.")
        if (self.jobs is not None and self.jobs < 1) or not self.timeout > 0:
            raise UsageError("--jobs and --timeout must be more than 0.")
        check_settings(self.settings)


@dataclass(frozen=True, slots=True)
class Job:
    """`target` is None under `--check`. With a `refusal` the file is reported, and not opened."""

    source: Path
    target: Path | None
    refusal: str = ""


def plan(paths: Iterable[Path], options: Options) -> list[Job]:
    found: dict[Path, Job] = {}
    for path in paths:
        for job in _jobs_in(path, options) if path.is_dir() else _job_for(path, options):
            found.setdefault(job.source.resolve(), job)
    # `*.xlsx` names our earlier copies along with their originals.
    for copy in [_copy_beside(source) for source in found]:
        found.pop(copy, None)
    if options.report and options.report.resolve() in found:
        del found[options.report.resolve()]
    if not found:
        raise UsageError("There is no workbook (.xlsx or .xlsm) in what was named.")
    return list(_without_collisions(found, options))


def _job_for(path: Path, options: Options) -> Iterator[Job]:
    if not path.name.startswith(_NOT_WORKBOOKS):
        yield Job(path, _target(path, Path(path.name), options))


def _jobs_in(folder: Path, options: Options) -> Iterator[Job]:
    out = options.out and options.out.resolve()
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if Path(parent, name).resolve() != out)
        for name in sorted(names):
            path = Path(parent, name)
            is_workbook = path.suffix.lower() in _WORKBOOK_SUFFIXES
            if is_workbook and not name.startswith(_NOT_WORKBOOKS) and not _is_output(path):
                yield Job(path, _target(path, path.relative_to(folder), options))
    for fault in unreadable:
        yield Job(Path(fault.filename), None, f"The folder cannot be read: {fault.strerror}.")


def _target(source: Path, below_folder: Path, options: Options) -> Path | None:
    if options.check:
        return None
    if options.in_place:
        return source
    return options.out / below_folder if options.out else _copy_beside(source)


def is_report(path: Path) -> bool:
    """Whether a workbook is one of our reports."""
    try:
        if not path.is_file():
            return False
        with zipfile.ZipFile(path) as package, package.open("docProps/core.xml") as properties:
            return f">{REPORT_CREATOR}<".encode() in properties.read(10_000)
    except Exception:
        # Whatever is wrong with the file is found, and said, when it is recalculated.
        return False


def _is_output(path: Path) -> bool:
    return path.stem.lower().endswith(_COPY_MARK) or is_report(path)


def _copy_beside(source: Path) -> Path:
    return source.with_name(source.stem + _COPY_MARK + source.suffix)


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
