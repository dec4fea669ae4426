"""Install or upgrade xl-uncert for this user, and recalculate the examples with it."""

from __future__ import annotations

import argparse
import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# The download's Python does not look beside a script by itself.
sys.path.insert(0, str(Path(__file__).parent))

import embedded
import environment
from environment import PROJECT, WINDOWS, program

# `xl-uncert uninstall` removes an environment only if it holds this.
RECEIPT = "xl-uncert-receipt.json"
_WINDOWS_COMMANDS = r"%LOCALAPPDATA%\Microsoft\WindowsApps"


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, help="a place that is the same for every user")
    parser.add_argument("--no-add-in", action="store_true", help="leave Excel and Calc alone")
    options = parser.parse_args(arguments)
    environment.check_python()
    command = _command_folder() / program(Path(), "xl-uncert").name
    earlier = _environment_of(command)
    chosen = options.folder and Path(os.path.abspath(options.folder), "environment")  # noqa: PTH100
    private = chosen or earlier or _usual_environment()
    original = program(private, "xl-uncert")
    try:
        _set_up(private, command)
    except OSError as fault:
        raise SystemExit(f"Could not install into {private}: {fault}") from None
    if earlier or not command.exists() or _is_twin(command, original):
        _put_on_path(original, command)
    print("\nThe examples, recalculated: our result, then the article's where it prints one.")
    examples = [str(original), "recalc", "examples", "--check", "--get", "Headline"]
    failed = subprocess.call(examples, cwd=PROJECT / "workbooks")
    print("")
    if not options.no_add_in:
        failed |= subprocess.call([original, "install"])
        if not failed and earlier == _usual_environment() != private:
            shutil.rmtree(earlier, ignore_errors=True)
        if WINDOWS:
            # It names what on a managed computer would keep the add-in from working.
            failed |= subprocess.call([original, "doctor"])
    command = command if _is_twin(command, original) else original
    typed = "xl-uncert" if _on_path(command) else f'"{command}"'
    print(f"For the commands, run: {typed} --help")
    if (manual := private / "manual" / "index.html").is_file():
        print(f"The manual is {manual}")
    return 1 if failed else 0


def _set_up(private: Path, command: Path) -> None:
    if private.exists() and any(private.iterdir()) and not (private / RECEIPT).exists():
        raise SystemExit(f"{private} is not ours, and was left alone. Choose another --folder.")
    print(f"Installing xl-uncert into {private}. This takes a minute or two.")
    receipt = {
        # On Windows it is named in a way that holds for each user of a lab's folder.
        "command": str(Path(_WINDOWS_COMMANDS, command.name) if WINDOWS else command),
        "original": str(program(private, "xl-uncert")),
        "lab_folder": "" if private == _usual_environment() else str(private.parent),
    }
    if embedded.is_download():
        embedded.install(private, {RECEIPT: json.dumps(receipt).encode()})
        return
    environment.create(private)
    (private / RECEIPT).write_text(json.dumps(receipt))
    environment.install(private, str(PROJECT))
    if not _has_built_manual(private):
        print(f"The manual could not be built. Its pages are in {PROJECT / 'docs'}.")


def _has_built_manual(private: Path) -> bool:
    try:
        environment.install(private, environment.MKDOCS)
    except SystemExit:
        return False
    return environment.build_manual(program(private, "python"), private / "manual")


def _environment_of(command: Path) -> Path | None:
    """Our environment that the command runs, if it is a link into one or a launcher for one."""
    try:
        if command.is_symlink():
            inside = command.readlink()
        else:
            inside = Path(
                re.findall(rb'#!"?([^"\0\n]+python\.exe)', command.read_bytes())[-1].decode()
            )
    except (OSError, IndexError, ValueError):
        return None
    return next((folder for folder in inside.parents[:2] if (folder / RECEIPT).is_file()), None)


def _put_on_path(original: Path, command: Path) -> None:
    with contextlib.suppress(OSError):
        command.parent.mkdir(parents=True, exist_ok=True)
        command.unlink(missing_ok=True)
        # A link needs an administrator on Windows; the launcher works from anywhere.
        (shutil.copy if WINDOWS else os.symlink)(original, command)


def _is_twin(command: Path, original: Path) -> bool:
    try:
        if command.is_symlink():
            return command.readlink() == original
        return command.read_bytes() == original.read_bytes()
    except OSError:
        return False


def _usual_environment() -> Path:
    return _data_folder().absolute() / "xl-uncert" / "environment"


def _data_folder() -> Path:
    if WINDOWS:
        return Path(os.environ["LOCALAPPDATA"])
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")


def _command_folder() -> Path:
    """A folder of the user's own that is usually on the PATH, so that no setting is changed."""
    if WINDOWS:
        return Path(os.path.expandvars(_WINDOWS_COMMANDS))
    return Path.home() / ".local" / "bin"


def _on_path(command: Path) -> bool:
    found = shutil.which(command.name)
    return found is not None and Path(found) == command


if __name__ == "__main__":
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # As the command does. Windows would give a pipe its code page, which lacks letters.
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="replace", line_buffering=True
            )
    sys.exit(main(sys.argv[1:]))
