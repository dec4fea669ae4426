"""Jobs on their way through the workers. Each gives exactly one result, whatever happens."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

from xl_uncert.recalc.batch.jobs import Job
from xl_uncert.recalc.batch.pool import Pool
from xl_uncert.recalc.batch.saving import check_unchanged, save_workbook, sha256
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import NO_MEMORY, FileResult, Status
from xl_uncert.xlsx.errors import FileError

# How many files are handed out together, for each worker. Two such lots may be under way.
_LEAD = 16
_POLL_SECONDS = 0.05


class JobQueue:
    """Its length is the number of results that have not been taken."""

    def __init__(
        self, jobs: Sequence[Job], options: Options, is_stopped: Callable[[], bool]
    ) -> None:
        workers = min(options.jobs or _cores(), len(jobs))
        self._lot_size = _LEAD * workers
        self._pool, self._threads = Pool(options), ThreadPoolExecutor(workers)
        self._is_stopped = is_stopped
        self._unstarted = deque(jobs)
        self._started: deque[Future[FileResult]] = deque()

    def __len__(self) -> int:
        return len(self._unstarted) + len(self._started)

    def take(self) -> FileResult:
        """The next result, in the order of the jobs."""
        while self._unstarted and len(self._started) <= self._lot_size:
            self._start_lot()
        while not wait([self._started[0]], _POLL_SECONDS).done:
            if self._is_stopped():
                # A file that is being saved is finished; one that is being calculated is not.
                self._pool.close()
        return self._started.popleft().result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._pool.close()
        self._threads.shutdown()

    def _start_lot(self) -> None:
        lot = [self._unstarted.popleft() for _ in range(min(self._lot_size, len(self._unstarted)))]
        try:
            # The largest go first, so that none is left to run alone at the end.
            by_size = sorted(lot, key=_size, reverse=True)
            futures = {job: self._threads.submit(self._do, job) for job in by_size}
        except RuntimeError as no_thread:
            raise MemoryError from no_thread
        self._started.extend(futures[job] for job in lot)

    def _do(self, job: Job) -> FileResult:
        failed = FileResult(job.source, Status.FAILED, failure=job.refusal)
        if job.refusal:
            return failed
        try:
            if not self._is_stopped():
                result, content = self._pool.process(job.source)
                failed = replace(failed, source_sha256=result.source_sha256)
            if not self._is_stopped():
                return result if result.failure else _save(result, job, content)
        except (FileError, OSError, MemoryError, RuntimeError) as fault:
            if not self._is_stopped():
                return replace(failed, failure=_failure(fault))
        failure = "The batch was interrupted, and this file was left as it is."
        return replace(failed, failure=failure, interrupted=True)


def _save(result: FileResult, job: Job, content: bytes) -> FileResult:
    if job.target is None:
        return result
    digest = sha256(content)
    if job.target != job.source:
        save_workbook(job.target, content)
    elif digest != result.source_sha256:
        save_workbook(job.target, content, replaces_sha256=result.source_sha256)
    else:
        check_unchanged(job.source, digest)
    return replace(result, target=job.target, target_sha256=digest)


def _failure(fault: Exception) -> str:
    # A thread that cannot be started for lack of memory raises RuntimeError.
    if isinstance(fault, MemoryError | RuntimeError):
        return NO_MEMORY
    return str(fault).removesuffix(".") + "."


def _size(job: Job) -> int:
    try:
        return job.source.stat().st_size
    except OSError:
        return 0


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
