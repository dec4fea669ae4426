"""Recalculating many files on every core, with results in the order of the files."""

import contextlib
import hashlib
import os
from collections import deque
from collections.abc import Generator, Iterable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from xl_uncert.recalc.batch.jobs import Job, Options, plan
from xl_uncert.recalc.batch.pool import Pool
from xl_uncert.recalc.batch.saving import save_workbook
from xl_uncert.recalc.calculation.entries import Setting
from xl_uncert.recalc.reports import check_report_path, writing_report
from xl_uncert.recalc.results import Batch, FileResult, Status
from xl_uncert.xlsx.errors import FileError

PathLike = str | os.PathLike[str]

# How many files are handed out together, for each worker. Two such lots may be under way.
_LEAD = 16


def recalculate(
    paths: PathLike | Iterable[PathLike],
    *,
    out: PathLike | None = None,
    in_place: bool = False,
    check: bool = False,
    settings: Mapping[str, Setting] | None = None,
    get: str | Iterable[str] = (),
    freeze: bool = False,
    report: PathLike | None = None,
    jobs: int | None = None,
    timeout: float = Options.timeout,
) -> Batch:
    """`xl-uncert recalc` as a function; `settings` is `--set`. Raises UsageError.

    A file that fails does not raise: see its `status` and `failure`. The batch holds every
    result in memory; for a large archive, loop over a BatchRun instead.
    """
    options = Options(
        out=None if out is None else Path(out),
        in_place=in_place,
        check=check,
        settings=dict(settings or {}),
        get=(get,) if isinstance(get, str) else tuple(get),
        freeze=freeze,
        report=None if report is None else Path(report),
        jobs=jobs,
        timeout=timeout,
    )
    return Batch(tuple(BatchRun(paths, options)))


class BatchRun:
    """A batch whose files are recalculated as it is looped over. Its length is their number."""

    def __init__(self, paths: PathLike | Iterable[PathLike], options: Options) -> None:
        named = [paths] if isinstance(paths, str | os.PathLike) else paths
        if options.report:
            check_report_path(options.report)
        self._options = options
        self._jobs = plan(map(Path, named), options)

    def __len__(self) -> int:
        return len(self._jobs)

    def __iter__(self) -> Generator[FileResult, None, None]:
        with (
            writing_report(self._options) as add_to_report,
            contextlib.closing(_results(self._jobs, self._options)) as results,
        ):
            for result in results:
                add_to_report(result)
                yield result


def _results(jobs: Sequence[Job], options: Options) -> Generator[FileResult, None, None]:
    workers = min(options.jobs or _cores(), len(jobs))
    pool, threads = Pool(options), ThreadPoolExecutor(workers)
    waiting: deque[Future[FileResult]] = deque()
    try:
        lot_size = _LEAD * workers
        for start in range(0, len(jobs), lot_size):
            lot = jobs[start : start + lot_size]
            # The largest go first, so that none is left to run alone at the end.
            started = {
                job: threads.submit(_do, job, pool) for job in sorted(lot, key=_size, reverse=True)
            }
            waiting.extend(started[job] for job in lot)
            while len(waiting) > lot_size:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.close()
        threads.shutdown()


def _size(job: Job) -> int:
    try:
        return job.source.stat().st_size
    except OSError:
        return 0


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _do(job: Job, pool: Pool) -> FileResult:
    result = FileResult(job.source, Status.FAILED, failure=job.refusal)
    try:
        if not job.refusal:
            result, content = pool.process(job.source)
            if job.target and not result.failure:
                return _save(result, job.target, content)
    except FileError as fault:
        return FileResult(job.source, Status.FAILED, None, str(fault), result.source_sha256)
    except OSError as fault:
        return FileResult(job.source, Status.FAILED, None, f"{fault}.", result.source_sha256)
    return result


def _save(result: FileResult, target: Path, content: bytes) -> FileResult:
    digest = hashlib.sha256(content).hexdigest()
    in_place = target == result.source
    if in_place and hashlib.sha256(target.read_bytes()).hexdigest() != result.source_sha256:
        raise FileError("Someone saved it while it was being calculated. Run the command again.")
    if not in_place or digest != result.source_sha256:
        save_workbook(target, content)
    return replace(result, target=target, target_sha256=digest)
