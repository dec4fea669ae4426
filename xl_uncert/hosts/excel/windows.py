"""What Windows knows of Excel. On other systems there is nothing to be found."""

import ctypes
import os
import sys
from collections import ChainMap
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from xl_uncert.hosts.host import Check

# Every Excel since 2016 is 16.0. An administrator's policy overrides the user's choice.
_SECURITY_KEYS = (
    r"Software\Policies\Microsoft\Office\16.0\Excel\Security",
    r"Software\Microsoft\Office\16.0\Excel\Security",
)
_BLOCKING = (
    ("", "DisableAllAddins", "Add-ins: Disable all Application Add-ins"),
    ("", "RequireAddinSig", "Add-ins: Require Application Add-ins to be signed"),
    (r"\Trusted Locations", "AllLocationsDisabled", "Trusted Locations: Disable all"),
)


def has_excel() -> bool:
    return bool(registry_values("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID"))


def is_excel_running() -> bool:
    if sys.platform == "win32":
        return bool(ctypes.windll.user32.FindWindowW("XLMAIN", None))
    return False


def startup_folder() -> Path | None:
    """XLSTART, whose add-ins Excel loads and trusts by default."""
    roaming = os.environ.get("APPDATA") if is_windows() else None
    return Path(roaming, "Microsoft", "Excel", "XLSTART") if roaming else None


def is_hidden_from_excel(path: Path) -> bool:
    """Windows may put what a Store app writes below AppData into that app's own folder."""
    return {"Packages", "LocalCache"} <= set(path.resolve().parts)


def blocking_settings() -> list[Check]:
    """The settings of the Trust Center that keep the add-in from loading."""
    faults = []
    for subkey, name, label in _BLOCKING:
        found = (registry_values("HKEY_CURRENT_USER", key + subkey) for key in _SECURITY_KEYS)
        settings = [{key.lower(): value for key, value in each.items()} for each in found]
        if ChainMap(*settings).get(name.lower()):
            remedy = (
                "Turn it off in File > Options > Trust Center > Trust Center Settings, "
                "or ask your administrator."
            )
            faults.append(Check(f'Excel\'s setting "{label}" is on.', remedy))
    return faults


def is_windows() -> bool:
    return sys.platform == "win32"


def registry_values(hive: str, key: str) -> dict[str, object]:
    """Empty for a key that is absent, or closed to this user."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(getattr(winreg, hive), key) as opened:
            count = winreg.QueryInfoKey(opened)[1]
            return dict(winreg.EnumValue(opened, place)[:2] for place in range(count))
    return {}


def set_user_values(key: str, values: Mapping[str, str | None]) -> None:
    """In the user's own part of the registry. None deletes a value."""
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
            for name, value in values.items():
                if value is None:
                    winreg.DeleteValue(opened, name)
                else:
                    winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, value)
