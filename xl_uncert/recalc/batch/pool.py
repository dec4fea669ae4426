"""Worker processes that are replaced when they crash or hang, so that the batch goes on."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from xl_uncert.formulas.engine import is_compiled
from xl_uncert.recalc.batch.jobs import Options
from xl_uncert.recalc.results import FileResult
from xl_uncert.xlsx.errors import FileError

# -P keeps the working directory, which may be a folder of workbooks, off the import path.
WORKER_COMMAND = (sys.executable, "-P", "-m", "xl_uncert.recalc.batch.worker")
_START_SECONDS = 300


class Pool:
    """Each thread that calls `process` gets a process of its own."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._workers: dict[int, subprocess.Popen[bytes]] = {}
        self._compiling = threading.Lock()
        self._closed = False

    def process(self, source: Path) -> tuple[FileResult, bytes]:
        worker = self._workers.get(threading.get_ident())
        if worker is None or worker.poll() is not None:
            worker = self._start()
        result, content = _exchange(worker, (source, self._options), self._options.timeout)
        return result, content

    def close(self) -> None:
        self._closed = True
        for worker in list(self._workers.values()):
            worker.kill()
            worker.wait()

    def _start(self) -> "subprocess.Popen[bytes]":
        # The first worker on a machine compiles the engine, and the others wait for that.
        with self._compiling if not is_compiled() else contextlib.nullcontext():
            worker = self._workers[threading.get_ident()] = subprocess.Popen(
                WORKER_COMMAND,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            if self._closed:
                worker.kill()
            _exchange(worker, None, _START_SECONDS)
        return worker


def _environment() -> dict[str, str]:
    """Our matrices are small: a pool of BLAS threads in each worker only slows its start."""
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    home = str(Path(__file__).resolve().parents[2])
    if not any(Path(home).is_relative_to(prefix) for prefix in (sys.prefix, sys.base_prefix)):
        # The worker must run this very copy, also where a script put it on the path.
        others = environment.get("PYTHONPATH")
        environment["PYTHONPATH"] = home + os.pathsep + others if others else home
    return environment


def _exchange(worker: "subprocess.Popen[bytes]", request: object, seconds: float) -> Any:
    assert worker.stdin
    assert worker.stdout
    overdue = threading.Event()

    def stop() -> None:
        overdue.set()
        worker.kill()

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), stop)
    timer.daemon = True
    timer.start()
    try:
        if request is not None:
            pickle.dump(request, worker.stdin)
            worker.stdin.flush()
        return pickle.load(worker.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        worker.kill()
        worker.wait()
        if overdue.is_set():
            raise FileError(
                f"It was not finished in {seconds:g} s, and was left as it is. "
                "Allow more with --timeout, or recalculate it in Excel."
            ) from None
        raise FileError(
            "The calculation crashed, perhaps for lack of memory, and the file was left as it is. "
            "Try --jobs 1, or recalculate it in Excel."
        ) from None
    finally:
        timer.cancel()
