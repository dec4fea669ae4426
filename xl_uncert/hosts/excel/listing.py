"""Excel's list of add-ins to load, for one that lies outside the user's start-up folder.

The list is the registry values OPEN, OPEN1, OPEN2 and so on. Excel reads up to the first gap.
"""

import re
from pathlib import Path, PureWindowsPath

from xl_uncert.hosts.excel import windows
from xl_uncert.hosts.host import HostError

_KEY = r"Software\Microsoft\Office\16.0\Excel\Options"


def listed(file_name: str) -> list[Path]:
    """Where the list has an add-in of this name."""
    paths = map(_path, _entries().values())
    return [Path(path) for path in paths if _has_name(path, file_name)]


def keep_only(file_name: str, path: Path | None) -> None:
    """Makes `path` the one listed add-in of this name, or leaves none. Others keep their order."""
    if listed(file_name) == ([path] if path else []):
        return
    if windows.is_excel_running():
        raise HostError("Excel is open, and would undo the change. Close it and run this again.")
    entries = _entries()
    kept = [entry for entry in entries.values() if not _has_name(_path(entry), file_name)]
    # /R opens it read-only, so that several users can have it open at once.
    kept += [f'/R "{path}"'] if path else []
    numbered = {f"OPEN{place or ''}": entry for place, entry in enumerate(kept)}
    try:
        windows.set_user_values(_KEY, dict.fromkeys(entries) | numbered)
    except OSError as fault:
        raise HostError(f"Could not change Excel's list of add-ins: {fault.strerror}.") from None


def _entries() -> dict[str, str]:
    values = windows.registry_values("HKEY_CURRENT_USER", _KEY)
    names = [name for name in values if re.fullmatch(r"OPEN\d*", name, re.I)]
    return {
        name.upper(): str(values[name]) for name in sorted(names, key=lambda n: int(n[4:] or 0))
    }


def _path(entry: str) -> str:
    return re.sub(r"^(\s*/\w)*\s*", "", entry).strip('" ')


def _has_name(path: str, file_name: str) -> bool:
    return PureWindowsPath(path).name.lower() == file_name
