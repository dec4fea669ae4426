"""Installing the add-in for Excel, removing it and checking it."""

import subprocess
import sys
import tempfile
from pathlib import Path

from xl_uncert.hosts import files, installation
from xl_uncert.hosts.excel import defender, listing, windows
from xl_uncert.hosts.excel.launch import SERVER_ARGUMENTS, Launch, this_launch
from xl_uncert.hosts.host import Check, HostError

ADDIN_NAME = "xl_uncert.xlam"

_INSTALL = "Close Excel and run: xl-uncert install excel"
_REINSTALL_XLWINGS = "Close Excel, run xl-uncert uninstall, and then install.bat again."
_STORE_PYTHON = (
    "Python from the Microsoft Store keeps what it writes to itself, so Excel cannot see the "
    "add-in. Run xl-uncert uninstall, install Python from python.org, and run the installer again."
)
_TESTED_XLWINGS = "0.37."
_START_SECONDS = 120


class Excel:
    title = "Excel"

    def is_present(self) -> bool:
        return windows.has_excel()

    def is_installed(self) -> bool:
        return any(map(_is_ours, _places())) or bool(listing.listed(ADDIN_NAME))

    def install(self, to: Path | None = None) -> str:
        if to:
            _write_addin(to / ADDIN_NAME)
            return f"Wrote {to / ADDIN_NAME}, which runs {sys.executable}."
        if not _places():
            raise HostError(
                "Excel can run the functions on Windows only. "
                "Use LibreOffice here: xl-uncert install libreoffice"
            )
        path, *others = _places()
        _write_addin(path)
        if windows.is_hidden_from_excel(path):
            raise HostError(_STORE_PYTHON)
        # Excel cannot load two add-ins of one name.
        listing.keep_only(ADDIN_NAME, path if others else None)
        for other in filter(_is_ours, others):
            files.remove(other)
        return f"Installed {path}. The functions are there when Excel next starts."

    def uninstall(self) -> list[str]:
        lines = [f"{path} from Excel's list of add-ins" for path in listing.listed(ADDIN_NAME)]
        listing.keep_only(ADDIN_NAME, None)
        ours = list(filter(_is_ours, _places()))
        for path in ours:
            files.remove(path)
        return [*lines, *map(str, ours)]

    def checks(self) -> list[Check]:
        try:
            launch = this_launch()
        except HostError as fault:
            return [Check("The path of this Python is of no use to Excel.", str(fault))]
        return [
            _check_xlwings(launch),
            _check_server(launch),
            _check_addin(launch),
            *windows.blocking_settings(),
            *defender.blocking_rules(launch.interpreter, next(iter(_places()), None)),
        ]


def _places() -> list[Path]:
    """Where the add-in belongs: in the lab's own folder if there is one, or else in XLSTART.

    A workbook holds the add-in's path, and that of XLSTART has the user's name in it.
    """
    if (startup := windows.startup_folder()) is None:
        return []
    return [folder / ADDIN_NAME for folder in (installation.lab_folder(), startup) if folder]


def _write_addin(path: Path) -> None:
    from xl_uncert.functions.registry import all_functions
    from xl_uncert.hosts.excel.addin import build_addin

    if path.exists() and not _is_ours(path):
        raise HostError(f"{path} is not a file of ours, and was left alone. Move it away.")
    modules = _modules(this_launch())
    # Another user of the lab's folder may have it open.
    if not path.exists() or _installed_modules(path) != modules:
        files.write(path, build_addin(modules, list(all_functions().values())))


def _modules(launch: Launch) -> dict[str, str]:
    from xl_uncert.functions.registry import all_functions
    from xl_uncert.hosts.excel.wrappers import vba_modules

    return vba_modules(list(all_functions().values()), launch)


def _installed_modules(path: Path) -> dict[str, str] | None:
    from xl_uncert.hosts.excel.addin import read_modules

    with files.trying_to("read", path):
        return read_modules(path)


def _is_ours(path: Path) -> bool:
    """A file of our name is ours, unless it can be read and holds someone else's macros."""
    if not path.is_file():
        return False
    modules = _installed_modules(path)
    return modules is None or any(name.startswith("XlUncert") for name in modules)


def _check_xlwings(launch: Launch) -> Check:
    version = launch.xlwings_version
    if not version.startswith(_TESTED_XLWINGS):
        return Check(f"xlwings is {version}, not {_TESTED_XLWINGS}x.", _REINSTALL_XLWINGS)
    if missing := [str(dll) for dll in map(launch.dll, (32, 64)) if not dll.is_file()]:
        remedy = f"See whether the virus scanner took it. {_REINSTALL_XLWINGS}"
        return Check(f"A DLL of xlwings is missing: {', '.join(missing)}", remedy)
    return Check(f"xlwings {version} has its DLLs in {launch.dll_folder}")


def _check_server(launch: Launch) -> Check:
    try:
        # Not a pipe, whose end a process that inherits it could delay past any timeout.
        with tempfile.TemporaryFile() as messages:
            trial = subprocess.run(
                [launch.interpreter, *SERVER_ARGUMENTS],
                stdout=messages,
                stderr=messages,
                timeout=_START_SECONDS,
            )
            messages.seek(0)
            said = messages.read().decode(errors="replace").strip().splitlines()
    except (OSError, subprocess.TimeoutExpired) as fault:
        cause = str(fault)
    else:
        if trial.returncode == 0:
            return Check(f"{launch.interpreter} loads the functions the way that Excel starts it.")
        cause = said[-1] if said else f"exit status {trial.returncode}"
    return Check(f"{launch.interpreter} cannot serve Excel: {cause}", _REINSTALL_XLWINGS)


def _check_addin(launch: Launch) -> Check:
    from xl_uncert.hosts.excel.wrappers import PATHS_MODULE

    places = _places()
    if not places or not (path := places[0]).is_file():
        where = places[0].parent if len(places) > 1 else "Excel's start-up folder"
        return Check(f"The add-in is not in {where}.", _INSTALL)
    if len(places) > 1 and path not in listing.listed(ADDIN_NAME):
        return Check(f"{path} is not ticked in Excel's list of add-ins.", _INSTALL)
    if copies := {*listing.listed(ADDIN_NAME), *filter(_is_ours, places)} - {path}:
        return Check(f"Excel also loads another copy, {min(copies)}.", _INSTALL)
    if not _is_ours(path):
        return Check(f"{path} is not a file of ours.", f"Move it away. {_INSTALL}")
    if windows.is_hidden_from_excel(path):
        return Check(f"The add-in went to {path.resolve()}", _STORE_PYTHON)
    installed, expected = _installed_modules(path), _modules(launch)
    if installed is None:
        return Check(f"{path} is damaged.", _INSTALL)
    if installed.get(PATHS_MODULE) != expected[PATHS_MODULE]:
        return Check(f"{path} starts another Python than this one.", _INSTALL)
    if installed != expected:
        return Check(f"{path} was built for another version of xl-uncert or xlwings.", _INSTALL)
    return Check(f"{path} is up to date and starts this Python.")
