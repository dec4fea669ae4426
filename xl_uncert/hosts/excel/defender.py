"""The Attack Surface Reduction rules of Microsoft Defender that keep Excel from starting Python."""

import os
import subprocess
from pathlib import Path, PureWindowsPath

from xl_uncert.hosts.excel import windows
from xl_uncert.hosts.host import Check

_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_TITLES = {
    _CHILD_PROCESSES: "Block all Office applications from creating child processes",
    _WIN32_CALLS: "Block Win32 API calls from Office macros",
}
# 0 is off, 2 only writes a log, and 6 blocks until the user allows it for a day.
_BLOCKING = {"1": "blocks", "6": "warns and blocks"}

_HIVE = "HKEY_LOCAL_MACHINE"
# The computer's own setting, then that of a group policy. Intune has a key of its own.
_KEYS = [
    rf"SOFTWARE\{branch}Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
    for branch in ("", "Policies\\")
]
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_QUERY = (
    "$p = Get-MpPreference; $i = 0; foreach ($id in $p.AttackSurfaceReductionRules_Ids) "
    "{ $id + '=' + $p.AttackSurfaceReductionRules_Actions[$i++] }"
)
_QUERY_SECONDS = 30


def blocking_rules(interpreter: str, addin: Path | None) -> list[Check]:
    """A fault for each such rule that is on, unless the file that it would stop is excluded."""
    states, faults = _states(), []
    for rule, file in ((_CHILD_PROCESSES, interpreter), (_WIN32_CALLS, str(addin or ""))):
        if (effect := _BLOCKING.get(states.get(rule, ""))) and not _is_excluded(file):
            finding = (
                f'Microsoft Defender\'s Attack Surface Reduction rule "{_TITLES[rule]}" is on, '
                f"and {effect} the add-in."
            )
            remedy = (
                f'Send your IT department this: "Please add {file} to the exclusions of the Attack '
                f"Surface Reduction rule {rule.upper()}. The Excel add-in xl-uncert starts its own "
                'Python to calculate, and uses no network." If the functions work in Excel, that '
                "has been done already. xl-uncert recalc and LibreOffice are not affected."
            )
            faults.append(Check(finding, remedy))
    return faults


def _states() -> dict[str, str]:
    """By the rule's id. Some of the keys are closed to users, so Defender itself is asked too."""
    settings = [
        f"{rule}={state}"
        for key in _KEYS
        for rule, state in windows.registry_values(_HIVE, rf"{key}\Rules").items()
    ]
    settings += _from_intune("ASRRules") + _from_defender()
    pairs = (setting.lower().partition("=") for setting in settings)
    return {rule.strip("{} "): state.strip() for rule, _, state in pairs}


def _is_excluded(file: str) -> bool:
    keys = (rf"{key}\ASROnlyExclusions" for key in _KEYS)
    listed = [path for key in keys for path in windows.registry_values(_HIVE, key)]
    return any(
        PureWindowsPath(file).is_relative_to(os.path.expandvars(path).removesuffix("*"))
        for path in listed + _from_intune("ASROnlyExclusions")
        if path.strip("* ")
    )


def _from_intune(name: str) -> list[str]:
    return str(windows.registry_values(_HIVE, _INTUNE).get(name, "")).split("|")


def _from_defender() -> list[str]:
    """Nothing where PowerShell is barred, or another scanner has taken Defender's place."""
    if not (system := os.environ.get("SYSTEMROOT")):
        return []
    powershell = Path(system, "System32", "WindowsPowerShell", "v1.0", "powershell.exe")
    try:
        asked = subprocess.run(
            [powershell, "-NoProfile", "-NonInteractive", "-Command", _QUERY],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_QUERY_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired):
        return []
    return asked.stdout.decode("ascii", "replace").split()
