"""Reading, writing and removing an add-in's files, with faults as a user can act on them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xl_uncert import atomic
from xl_uncert.hosts.host import HostError


@contextmanager
def trying_to(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        advice = " If the spreadsheet is open, close it." * isinstance(fault, PermissionError)
        raise HostError(f"Could not {verb} {path}: {fault.strerror}.{advice}") from None


def read(path: Path) -> bytes:
    with trying_to("read", path):
        return path.read_bytes()


def write(path: Path, content: bytes) -> None:
    with trying_to("write", path):
        atomic.write(path, content)


def remove(path: Path) -> None:
    with trying_to("remove", path):
        path.unlink(missing_ok=True)
