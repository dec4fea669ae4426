"""The private environment as a copy of the Python that the download for Windows brings."""

from __future__ import annotations

import filecmp
import io
import shutil
import zipfile
from pathlib import Path

from environment import PROJECT, program

# What is copied, and its place in the environment.
_FOLDERS = {"python": ".", "manual": "manual", "licences": "licences"}
_MAIN = "from xl_uncert.cli import main\n\nif __name__ == '__main__':\n    main()\n"


def is_download() -> bool:
    return (PROJECT / "python" / "python.exe").is_file()


def install(environment: Path, extra_files: dict[str, bytes]) -> None:
    """The old environment stays whole until the new one is, and then they change places."""
    launcher = program(environment, "xl-uncert").relative_to(environment)
    made = {launcher: _launcher(environment), **{Path(k): v for k, v in extra_files.items()}}
    copied = {
        Path(target, path.relative_to(PROJECT / source)): path
        for source, target in _FOLDERS.items()
        for path in (PROJECT / source).rglob("*")
        if path.is_file()
    }
    # The next user of a lab's folder finds it ready, and perhaps in use.
    if _is_up_to_date(environment, made, copied):
        return
    new, old = (environment.with_name(f"xl-uncert-{age}") for age in ("new", "old"))
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        for place in (*copied, *made):
            (new / place).parent.mkdir(parents=True, exist_ok=True)
        for place, source in copied.items():
            # This takes the content only, and not Windows' mark on a file from the internet.
            shutil.copyfile(source, new / place)
        for place, content in made.items():
            (new / place).write_bytes(content)
        _swap(environment, new, old)
    finally:
        shutil.rmtree(new, ignore_errors=True)


def _is_up_to_date(environment: Path, made: dict[Path, bytes], copied: dict[Path, Path]) -> bool:
    try:
        return all((environment / place).read_bytes() == made[place] for place in made) and all(
            filecmp.cmp(source, environment / place, shallow=False)
            for place, source in copied.items()
        )
    except OSError:
        return False


def _swap(environment: Path, new: Path, old: Path) -> None:
    if environment.exists():
        try:
            environment.rename(old)
        except PermissionError:
            raise SystemExit(
                f"{environment} is in use, and was left as it was. Close Excel and LibreOffice, "
                "for every user of this computer, and try again."
            ) from None
    try:
        new.rename(environment)
    except OSError:
        if old.exists():
            old.rename(environment)
        raise
    shutil.rmtree(old, ignore_errors=True)


def _launcher(environment: Path) -> bytes:
    """xl-uncert.exe, as pip makes one: a program that has our Python run the zip at its end."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), _MAIN)
    first_line = f'#!"{environment / "python.exe"}"\n'.encode()
    return (PROJECT / "install" / "launcher.bin").read_bytes() + first_line + script.getvalue()
