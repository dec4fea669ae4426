"""Recalculating many files, with results in the order of the files."""

import contextlib
import os
import signal
import threading
from collections.abc import Generator, Iterable, Iterator, Mapping
from pathlib import Path

from xl_uncert.recalc.batch.job_queue import JobQueue
from xl_uncert.recalc.batch.jobs import plan
from xl_uncert.recalc.calculation.entries import Setting
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.reports import check_report_path, writing_report
from xl_uncert.recalc.results import Batch, FileResult

PathLike = str | os.PathLike[str]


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
    """Recalculate saved workbooks without Excel, as `xl-uncert recalc` does.

    Without `out`, `in_place` or `check`, each copy is NAME.recalculated.xlsx beside its original.
    The result holds every change in memory; for a large archive, loop over a `BatchRun` instead.

    Parameters
    ----------
    paths : path or iterable of paths
        Workbooks, folders of them, or patterns such as ``*.xlsx``.
    out : path, optional
        The folder for the copies.
    in_place : bool
        Replace the files themselves.
    check : bool
        Write nothing, and list the saved values that differ.
    settings : mapping, optional
        New values by cell or name, which are set in every file first.
    get : str or iterable of str
        Cells, ranges or names whose values are collected.
    freeze : bool
        Replace the formulas that need the add-in by their values.
    report : path, optional
        A .json, .csv or .xlsx report to write.
    jobs : int, optional
        How many files are calculated at a time; one a core by default.
    timeout : float
        The seconds after which a file is given up.

    Returns
    -------
    Batch
        A result for each file. A file that fails does not raise: see its `failure`.

    Raises
    ------
    UsageError
        If the request makes no sense, or the report cannot be written.
    KeyboardInterrupt
        After Ctrl+C, once the report has been written.

    Examples
    --------
    >>> import openpyxl, tempfile
    >>> book = openpyxl.Workbook()
    >>> book.active.append([1, "=2*A1"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     book.save(f"{folder}/sensor.xlsx")
    ...     batch = recalculate(folder, settings={"A1": 1.5}, get="B1")
    >>> batch.files[0].values
    {'B1': 3.0}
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
    run = BatchRun(paths, options)
    with stopped_by_signals(run, "SIGINT") as received:
        batch = Batch(tuple(run))
    if received:
        raise KeyboardInterrupt
    return batch


class BatchRun:
    """A batch whose files are recalculated as it is looped over.

    The loop gives a `FileResult` for each file, and `len` is their number. If the loop is left
    early, the report is still written, and says which files were done and which were not.

    Parameters
    ----------
    paths : path or iterable of paths
        Workbooks, folders of them, or patterns such as ``*.xlsx``.
    options : Options
        What to do with them.

    Examples
    --------
    >>> for result in BatchRun("absent.xlsx", Options(check=True)):
    ...     print(result.failure)
    There is no such file or folder. Check the name.
    """

    def __init__(self, paths: PathLike | Iterable[PathLike], options: Options) -> None:
        named = [paths] if isinstance(paths, str | os.PathLike) else paths
        if options.report:
            check_report_path(options.report)
        self._options = options
        self._jobs = plan(map(Path, named), options)
        self._stopped = False

    def __len__(self) -> int:
        return len(self._jobs)

    def stop(self) -> None:
        """Finish no more files. The loop goes on, and gives the others as `interrupted`.

        This may be called from another thread, or from a signal handler.
        """
        self._stopped = True

    def __iter__(self) -> Generator[FileResult, None, None]:
        left_by: BaseException | None = None
        with (
            writing_report(self._options) as add_to_report,
            contextlib.closing(JobQueue(self._jobs, self._options, lambda: self._stopped)) as queue,
        ):
            report_fault = None
            while queue:
                try:
                    result = queue.take()
                    try:
                        if not report_fault:
                            add_to_report(result)
                    except OSError as fault:
                        # No more files may change unrecorded, but the caller hears of each.
                        report_fault = fault
                        self.stop()
                    if not left_by:
                        yield result
                except (KeyboardInterrupt, GeneratorExit) as reason:
                    left_by = reason
                    self.stop()
            if report_fault:
                raise report_fault
        self._stopped = False
        if left_by:
            raise left_by


@contextlib.contextmanager
def stopped_by_signals(run: BatchRun, *names: str) -> Iterator[list[int]]:
    """Within the block these signals stop the run in good order. Gives those that were received."""
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        run.stop()

    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in names if in_main_thread and hasattr(signal, name)]
    # A signal that is ignored, as under nohup, or that the program handles, is left alone.
    usual = (signal.SIG_DFL, signal.default_int_handler)
    before = {n: signal.signal(n, stop) for n in numbers if signal.getsignal(n) in usual}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
