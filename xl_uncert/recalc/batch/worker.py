"""The process that reads and calculates files. It writes none, so it may be killed at any time."""

import gc
import hashlib
import os
import pickle
import signal
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from xl_uncert.formulas.engine import EngineError, is_native
from xl_uncert.recalc.batch.jobs import Options
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.recalc.results import FileResult, Status
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import check_size


def process(source: Path, options: Options) -> tuple[FileResult, bytes]:
    """What was found, and the content of the copy."""
    digest = ""
    try:
        content = _read(source)
        digest = hashlib.sha256(content).hexdigest()
        done = calculate(content, options.settings, options.get, options.freeze)
        if done.breaks_signature and options.in_place:
            raise FileError("It is digitally signed, and new values would void that. Use --out.")
    except FileError as fault:
        failure = str(fault)
    except MemoryError:
        failure = "There is not enough memory for it. Close other programs, or use --jobs 1."
    except EngineError as fault:
        failure = f"It was left as it is, because {fault}. Recalculate it in Excel."
    except Exception as fault:
        failure = f"It was left as it is, because of a fault in xl-uncert itself: {fault!r}."
    else:
        differs = options.check and done.changes
        result = FileResult(
            source,
            Status.ATTENTION if done.findings or differs else Status.OK,
            source_sha256=digest,
            formulas=done.formulas,
            findings=done.findings,
            changes=done.changes,
            settings=done.settings,
            values=done.values,
        )
        return result, b"" if options.check else done.content
    return FileResult(source, Status.FAILED, failure=failure, source_sha256=digest), b""


def _read(source: Path) -> bytes:
    try:
        if source.exists() and not source.is_file():
            raise FileError("This is not an ordinary file.")
        check_size(source.stat().st_size)
        return source.read_bytes()
    except FileNotFoundError:
        raise FileError("There is no such file or folder. Check the name.") from None
    except OSError as fault:
        raise FileError(
            f"It cannot be read ({fault.strerror}). Close it elsewhere, or check your rights."
        ) from None


def _listen(requests: BinaryIO, inbox: "SimpleQueue[tuple[Path, Options]]") -> None:
    """Ends the process when the batch is gone, even in the middle of a file."""
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Streams of our own: a stray print must not reach the batch, nor a blocked read hold stdin.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    inbox: SimpleQueue[tuple[Path, Options]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    is_native("SUM")
    # A large workbook is millions of small objects; searching them for cycles costs a third.
    gc.disable()
    reply: object = "ready"
    while True:
        pickle.dump(reply, replies)
        replies.flush()
        del reply
        gc.collect()
        gc.freeze()
        reply = process(*inbox.get())


if __name__ == "__main__":
    main()
