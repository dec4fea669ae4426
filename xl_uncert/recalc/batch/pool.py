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
from xl_uncert.recalc.batch.conversion import convert_if_needed
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import FileResult
from xl_uncert.soffice import Converter
from xl_uncert.xlsx.errors import FileError

# -P keeps the working directory, which may be a folder of workbooks, off the import path.
WORKER_COMMAND = (sys.executable, "-P", "-m", "xl_uncert.recalc.batch.worker")
# What a dying worker prints is of no use to a lab: the file gets a sentence instead.
WORKER_MESSAGES: int | None = subprocess.DEVNULL
_START_SECONDS = 300


class Pool:
    """Each thread that calls `process` gets a process of its own."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._workers: dict[int, subprocess.Popen[bytes]] = {}
        self._compiling = threading.Lock()
        self._converter = Converter()
        self._closed = False

    def process(self, source: Path) -> tuple[FileResult, bytes]:
        conversion = convert_if_needed(source, self._options, self._converter)
        worker = self._workers.get(threading.get_ident())
        if worker is None or worker.poll() is not None:
            worker = self._start()
        request = (source, self._options, conversion)
        result, content = _exchange(worker, request, self._options.timeout)
        return result, content

    def close(self) -> None:
        """Ends all work at once. A thread that waits in `process` gets a FileError."""
        self._closed = True
        self._converter.close()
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
                stderr=WORKER_MESSAGES,
                env=_environment(),
                # Both keep Ctrl+C away from the worker: the batch decides when it ends.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            if self._closed:
                worker.kill()
            if failure := _exchange(worker, None, _START_SECONDS):
                worker.kill()
                worker.wait()
                raise FileError(failure)
        return worker


def _environment() -> dict[str, str]:
    """Our matrices are small: a pool of BLAS threads in each worker only slows its start."""
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    home = str(Path(__file__).resolve().parents[3])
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
