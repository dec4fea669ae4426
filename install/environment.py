"""A private Python environment, made with nothing but the standard library."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
WINDOWS = sys.platform == "win32"
MKDOCS = "mkdocs>=1.6,<2"

_OLDEST_PYTHON = (3, 11)


def check_python() -> None:
    if sys.version_info < _OLDEST_PYTHON:
        raise SystemExit(
            f"xl-uncert needs Python 3.11 or later, and this is {sys.version.split()[0]}. "
            "Install a newer one from python.org."
        )


def program(environment: Path, name: str) -> Path:
    return environment / "Scripts" / f"{name}.exe" if WINDOWS else environment / "bin" / name


def create(environment: Path) -> None:
    """One that still works is kept. One whose Python has been removed is made anew."""
    # The download's Python lacks this module, and does not need it.
    import venv

    if not _succeeds(program(environment, "python"), "-m", "pip", "--version"):
        venv.create(environment, clear=True, symlinks=not WINDOWS)


def install(environment: Path, *requirements: str) -> None:
    python = program(environment, "python")
    _add_pip(python)
    quietly = ("--quiet", "--disable-pip-version-check", "--no-warn-script-location")
    if subprocess.call([python, "-I", "-m", "pip", "install", *quietly, *requirements]):
        raise SystemExit(
            "The packages could not be installed: see the message above. Check the internet "
            "connection or the proxy, close Excel and LibreOffice, and try again."
        )


def build_manual(python: Path, folder: Path) -> bool:
    """With a Python that has MkDocs. False if it fails."""
    build = ["-m", "mkdocs", "build", "--quiet", "--site-dir", str(folder)]
    return not subprocess.call([str(python), "-I", "-B", *build], cwd=PROJECT)


def _add_pip(python: Path) -> None:
    """Debian and Ubuntu leave ensurepip out, but their own pip can fill an environment."""
    if not (
        _succeeds(python, "-m", "pip", "--version")
        or _succeeds(python, "-m", "ensurepip")
        or _succeeds(Path(sys.executable), "-m", "pip", "--python", str(python), "install", "pip")
    ):
        raise SystemExit(
            "This Python comes without a way to install packages. On Debian and Ubuntu run "
            "`sudo apt install python3-venv`, and then try again."
        )


def _succeeds(python: Path, *arguments: str) -> bool:
    try:
        return not subprocess.run([python, "-E", *arguments], capture_output=True).returncode
    except OSError:
        return False
