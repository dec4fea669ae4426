"""The process that reads and calculates files. It writes none, so it may be killed at any time."""

import gc
import os
import pickle
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from xl_uncert.formulas.engine import EngineError, is_native
from xl_uncert.recalc.batch.conversion import Conversion
from xl_uncert.recalc.batch.converted import calculate_converted
from xl_uncert.recalc.batch.saving import read_workbook, sha256
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import NO_MEMORY, FileResult, Status
from xl_uncert.xlsx.errors import FileError

Request = tuple[Path, Options, Conversion | None]


def process(
    source: Path, options: Options, conversion: Conversion | None
) -> tuple[FileResult, bytes]:
    """What was found, and the content of the copy."""
    digest = ""
    try:
        content = conversion.original if conversion else read_workbook(source)
        digest = sha256(content)
        if conversion:
            done = calculate_converted(content, conversion.xlsx, options)
        else:
            done = calculate(content, options.settings, options.get, options.freeze)
        if done.breaks_signature and options.in_place:
            raise FileError("It is digitally signed, and new values would void that. Use --out.")
    except FileError as fault:
        failure = str(fault)
    except MemoryError:
        failure = NO_MEMORY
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
            converted=conversion is not None,
        )
        return result, b"" if options.check else done.content
    return FileResult(source, Status.FAILED, failure=failure, source_sha256=digest), b""


def _listen(requests: BinaryIO, inbox: "SimpleQueue[Request]") -> None:
    """Ends the process when the batch is gone, even in the middle of a file."""
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)


def _start(requests: BinaryIO, inbox: "SimpleQueue[Request]") -> str:
    """Why the worker cannot work, or nothing."""
    try:
        threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
        is_native("SUM")
    except Exception as fault:
        detail = (str(fault).splitlines() or [type(fault).__name__])[0]
        return f"The calculation could not start, perhaps for lack of memory or disk: {detail}."
    return ""


def main() -> None:
    # Streams of our own: a stray print must not reach the batch, nor a blocked read hold stdin.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    inbox: SimpleQueue[Request] = SimpleQueue()
    reply: object = _start(requests, inbox)
    # A large workbook is millions of small objects; searching them for cycles costs a third.
    gc.disable()
    while True:
        pickle.dump(reply, replies)
        replies.flush()
        del reply
        gc.collect()
        gc.freeze()
        reply = process(*inbox.get())


if __name__ == "__main__":
    main()
