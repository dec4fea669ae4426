"""Writing a file so that whatever happens, the old one or the new one is there, whole."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from xl_uncert.xlsx.errors import FileError

_DRAFT_SUFFIX = ".xl-uncert.tmp"


@contextlib.contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A stream to a draft beside the target, which takes its place if the block ends well."""
    target = target.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}{_DRAFT_SUFFIX}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            _copy_permissions(target, draft)
        draft.replace(target)
    except OSError as fault:
        raise FileError(_cannot_write(target, fault)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def save_workbook(target: Path, content: bytes) -> None:
    if lock := next((lock for lock in _lock_files(target) if lock.exists()), None):
        raise FileError(
            f"{target.name} is open in Excel or LibreOffice, so it was left as it is. "
            f"Close it, or delete {lock.name} if nobody has it open."
        )
    if target.exists() and not target.stat().st_mode & 0o222:
        raise FileError(f"{target.name} is read-only, so it was left as it is. Use --out.")
    with replacing(target) as stream:
        stream.write(content)


def _lock_files(target: Path) -> list[Path]:
    # A name too long for a lock file's prefix has none.
    names = (f"~${target.name}", f".~lock.{target.name}#")
    return [target.with_name(name) for name in names if len(os.fsencode(name)) <= 255]


def _copy_permissions(original: Path, draft: Path) -> None:
    """Some network drives have no such thing, and only an administrator may give a file away."""
    with contextlib.suppress(OSError):
        shutil.copymode(original, draft)
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(draft, original.stat().st_uid, original.stat().st_gid)


def _cannot_write(target: Path, fault: OSError) -> str:
    if fault.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "the disk is full. Make room, or use --out on another disk"
    elif isinstance(fault, PermissionError):
        remedy = "it is open in Excel, or you may not write there. Close it, or use --out"
    else:
        remedy = fault.strerror or str(fault)
    return f"{target.name} could not be written, and nothing was changed: {remedy}."
