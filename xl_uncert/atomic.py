"""Writing a file so that, whatever happens, the old one or the new one is there, whole."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO


@contextlib.contextmanager
def writing(
    target: Path, *, overwrite: bool = True, last_check: Callable[[], None] | None = None
) -> Iterator[BinaryIO]:
    """A stream to a draft beside the target, which takes the target's place if the block ends well.

    Missing folders are made. A file that is replaced keeps its permissions, and a link to it stays
    a link. `last_check` runs just before the replacement, and may raise to prevent it.
    Raises OSError, which is FileExistsError where the target exists and `overwrite` is off.
    """
    if overwrite:
        target = target.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.xl-uncert.tmp")
    try:
        _make_folder(target.parent)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if overwrite and target.exists():
            _copy_permissions(target, draft)
        if last_check:
            last_check()
        if overwrite:
            draft.replace(target)
        else:
            _move_to_new_name(draft, target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write(target: Path, content: bytes, *, overwrite: bool = True) -> None:
    """`writing` for content that is ready."""
    with writing(target, overwrite=overwrite) as stream:
        stream.write(content)


def is_disk_full(fault: OSError) -> bool:
    return fault.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def cause(fault: OSError) -> str:
    """Why writing failed, in words that complete "It could not be written: "."""
    if is_disk_full(fault):
        return "the disk is full"
    if isinstance(fault, FileExistsError):
        return "a file of that name exists"
    if isinstance(fault, PermissionError):
        return "it is open in another program, or you may not write there"
    return fault.strerror or str(fault)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        # Callers take FileExistsError to be about the target.
        raise NotADirectoryError(errno.ENOTDIR, f"{folder} is not a folder") from None


def _move_to_new_name(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)
    except FileExistsError:
        raise
    except OSError:
        # Memory sticks and some network drives have no hard links, so claim the name first.
        target.touch(exist_ok=False)
        try:
            draft.replace(target)
        except OSError:
            target.unlink()
            raise


def _copy_permissions(original: Path, draft: Path) -> None:
    """Some network drives have no such thing, and only an administrator may give a file away."""
    with contextlib.suppress(OSError):
        shutil.copymode(original, draft)
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(draft, original.stat().st_uid, original.stat().st_gid)
