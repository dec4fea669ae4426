"""Where LibreOffice keeps its user's profile, and whether it is running."""

import os
import re
import subprocess
import sys
from pathlib import Path

from xl_uncert.hosts.host import HostError
from xl_uncert.hosts.libreoffice.launch import path_of

_USUAL_PROFILE = "$SYSUSERCONFIG/libreoffice/4"


def find_profile(soffice: Path | None) -> Path:
    """The folder that LibreOffice calls UserInstallation. It too heeds that variable."""
    setting = os.environ.get("UserInstallation") or _own_setting(soffice)  # noqa: SIM112
    for name, folder in (
        ("SYSUSERCONFIG", _settings_folder()),
        ("ORIGIN", soffice and soffice.parent),
    ):
        if folder:
            setting = re.sub(rf"\${name}|\$\{{{name}\}}", folder.as_uri(), setting)
    if not setting.startswith("file:") or "$" in setting:
        raise HostError(
            f"Cannot tell which folder LibreOffice means by {setting}. Set the environment "
            "variable UserInstallation to the file:/// address of its profile."
        )
    return Path(os.path.normpath(path_of(setting)))


def _own_setting(soffice: Path | None) -> str:
    names = ("bootstraprc", "bootstrap.ini", "../Resources/bootstraprc")
    for file in (soffice.parent / name for name in names) if soffice else ():
        text = file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
        if found := re.search(r"^UserInstallation=(.+)", text, re.M):
            return found[1].strip()
    return _USUAL_PROFILE


def _settings_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config").absolute()


def is_running(profile: Path) -> bool:
    """A crash leaves the lock file behind, so it counts only beside a live LibreOffice."""
    if not (profile / ".lock").exists():
        return False
    try:
        return b"soffice" in _processes()
    except (OSError, subprocess.CalledProcessError):
        return True


def _processes() -> bytes:
    command = ["tasklist"] if sys.platform == "win32" else ["ps", "-A", "-o", "comm="]
    return subprocess.run(command, capture_output=True, check=True).stdout
