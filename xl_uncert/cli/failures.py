"""A sentence for what the computer refuses any command: room on the disk, memory, a file."""

import errno
import os
import re
import sys

from xl_uncert import atomic

_LEAST_MEMORY = 400 * 10**6
_NO_MEMORY = (
    "There is not enough memory. Close other programs, raise the limit on memory if there is one, "
    "or give it less to do at once."
)
# How Python, the loader and the formula engine report a limit on memory, short of MemoryError.
_MEMORY_WORDS = re.compile(
    "failed to map segment|cannot map zero-fill|can't start new thread|cannot allocate memory"
    "|mmap failed|bad_alloc|out of memory|paging file is too small",
    re.I,
)
# How lxml and the formula engine report a full disk, in exceptions of their own.
_DISK_WORDS = re.compile(r"^IO_(ENOSPC|EDQUOT|EFBIG|WRITE)$|\(os error (27|28|112|122)\)")


def heed_memory_limit() -> None:
    """Raises MemoryError under a limit at which OpenBLAS would hang or end the process."""
    if sys.platform != "win32":
        import resource

        limits = {resource.getrlimit(of)[0] for of in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
        if limits := limits - {resource.RLIM_INFINITY}:
            if min(limits) < _LEAST_MEMORY:
                raise MemoryError
            # Each thread of these libraries sets memory aside.
            for name in ("OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
                os.environ.setdefault(name, "1")


def explained(fault: BaseException | None) -> str | None:
    """None for a fault of our own, whose traceback is needed to mend it."""
    first = fault
    while fault is not None:
        if _is_lack_of_memory(fault):
            return _NO_MEMORY
        if isinstance(fault, OSError) and atomic.is_disk_full(fault):
            return f"Could not write {fault.filename or 'the output'}: {atomic.cause(fault)}."
        if _DISK_WORDS.search(str(fault)):
            return "Could not write a file: the disk is full."
        fault = fault.__cause__ or fault.__context__
    if isinstance(first, OSError):
        subject = f"Could not use {first.filename}" if first.filename else "Could not go on"
        return f"{subject}: {first.strerror or first}."
    return None


def _is_lack_of_memory(fault: BaseException) -> bool:
    return (
        isinstance(fault, MemoryError)
        or (isinstance(fault, OSError) and fault.errno == errno.ENOMEM)
        or bool(_MEMORY_WORDS.search(str(fault)))
    )
