"""Reading a user's workbook and saving its copy, with faults as the user can act on them."""

import hashlib
import os
from pathlib import Path

from xl_uncert import atomic
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import check_size


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_workbook(source: Path) -> bytes:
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


def save_workbook(target: Path, content: bytes, replaces_sha256: str = "") -> None:
    """With `replaces_sha256`, the target must still be the file that was read."""

    def refuse_if_in_use() -> None:
        if lock := next((lock for lock in _lock_files(target) if lock.exists()), None):
            raise FileError(
                f"{target.name} is open in Excel or LibreOffice, so it was left as it is. "
                f"Close it, or delete {lock.name} if nobody has it open."
            )
        if target.exists() and not target.stat().st_mode & 0o222:
            raise FileError(f"{target.name} is read-only, so it was left as it is. Use --out.")
        if replaces_sha256:
            check_unchanged(target, replaces_sha256)

    try:
        with atomic.writing(target, last_check=refuse_if_in_use) as stream:
            stream.write(content)
    except OSError as fault:
        raise FileError(
            f"{target.name} could not be written, and nothing was changed: {atomic.cause(fault)}."
        ) from None


def check_unchanged(source: Path, digest: str) -> None:
    if sha256(read_workbook(source)) != digest:
        raise FileError("Someone saved it while it was being calculated. Run the command again.")


def _lock_files(target: Path) -> list[Path]:
    # A name too long for a lock file's prefix has none.
    names = (f"~${target.name}", f".~lock.{target.name}#")
    return [target.with_name(name) for name in names if len(os.fsencode(name)) <= 255]
