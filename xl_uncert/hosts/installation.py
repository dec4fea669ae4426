"""What xl-uncert keeps outside the spreadsheet programs, and its removal."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from xl_uncert.hosts.files import trying_to

# install/install.py leaves this in the environment that it makes. Any other is the user's own.
RECEIPT = "xl-uncert-receipt.json"

# Windows cannot delete a running program, so this does it once the program has ended, and then
# deletes itself. The paths come in variables, since a batch file cannot hold every letter.
_REMOVE_LATER = """\
@echo off
set /a TRIES=0
:again
timeout /t 1 /nobreak
rmdir /s /q "%XL_UNCERT_ENVIRONMENT%"
del /f /q "%XL_UNCERT_COMMAND%"
set /a TRIES+=1
if %TRIES% geq 120 goto done
if exist "%XL_UNCERT_ENVIRONMENT%" goto again
if exist "%XL_UNCERT_COMMAND%" goto again
:done
rmdir "%XL_UNCERT_FOLDER%"
del "%~f0"
"""


def lab_folder() -> Path | None:
    """The folder that was given to the installer with --folder."""
    folder = _receipt(Path(sys.prefix)).get("lab_folder")
    return Path(folder) if folder else None


def manual() -> Path | None:
    """The first page of the manual, which the installer puts into the environment."""
    page = Path(sys.prefix, "manual", "index.html")
    return page if page.is_file() else None


def remove_cache() -> list[str]:
    """The compiled formula engine."""
    cache = user_cache_path("xl-uncert", appauthor=False)
    if not cache.is_dir():
        return []
    _remove_folder(cache)
    if cache.parent.name == "xl-uncert":
        _remove_if_empty(cache.parent)
    return [str(cache)]


def remove_environment(environment: Path) -> list[str]:
    """The installer's private Python environment, and the command that it put on the PATH."""
    if not (environment / RECEIPT).is_file():
        return []
    command = _our_command(environment)
    removed = [command, environment] if command else [environment]
    if sys.platform == "win32":
        _remove_later(environment, command)
        return list(map(str, removed))
    if command:
        with suppress(OSError):
            command.unlink()
    _remove_folder(environment)
    _remove_if_empty(environment.parent)
    return [str(path) for path in removed if not path.exists()]


def _receipt(environment: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((environment / RECEIPT).read_text(encoding="utf-8")))
    return {}


def _our_command(environment: Path) -> Path | None:
    """The link or copy that the receipt names, unless something else has taken its place."""
    receipt = _receipt(environment)
    with suppress(OSError, KeyError, TypeError):
        # In a lab's folder it is named by %LOCALAPPDATA%, and so is each user's own.
        command = Path(os.path.expandvars(receipt["command"]))
        if command.read_bytes() == Path(receipt["original"]).read_bytes():
            return command
    return None


def _remove_later(environment: Path, command: Path | None) -> None:
    with trying_to("remove", environment):
        with tempfile.NamedTemporaryFile(
            "w", prefix="xl-uncert-", suffix=".bat", delete=False
        ) as f:
            f.write(_REMOVE_LATER)
        paths = {
            "XL_UNCERT_SCRIPT": f.name,
            "XL_UNCERT_ENVIRONMENT": str(environment),
            "XL_UNCERT_COMMAND": str(command or environment / RECEIPT),
            "XL_UNCERT_FOLDER": str(environment.parent),
        }
        subprocess.Popen(
            f'"{os.environ["COMSPEC"]}" /d /v:off /s /c ""%XL_UNCERT_SCRIPT%""',
            cwd=environment.anchor,
            env=os.environ | paths,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def _remove_folder(folder: Path) -> None:
    with trying_to("remove", folder):
        shutil.rmtree(folder)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
