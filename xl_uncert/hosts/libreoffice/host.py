"""Installing the add-in in a LibreOffice profile, removing it and checking it."""

import socket
from functools import cached_property
from pathlib import Path

from xl_uncert.hosts.files import write
from xl_uncert.hosts.host import Check, HostError
from xl_uncert.hosts.libreoffice import program
from xl_uncert.hosts.libreoffice.launch import READY, interpreter, start_server
from xl_uncert.hosts.libreoffice.library import Library
from xl_uncert.hosts.libreoffice.menu import Menu
from xl_uncert.hosts.libreoffice.opening import OpeningEvent
from xl_uncert.soffice import SofficeError, find_soffice, run_headless

_INSTALL = "Close LibreOffice and run: xl-uncert install libreoffice"
_REPAIR_BY_HAND = (
    "Your own macros run when a document opens, so ours does not: where a file from Excel shows "
    "#NAME?, run the macro XlUncertRepairWorkbook."
)
_NO_PROGRAM = (
    "Found no LibreOffice that can run the add-in. Install it from libreoffice.org or with the "
    "system's package manager; a Snap or a Flatpak will not do."
)


class LibreOffice:
    title = "LibreOffice"

    def __init__(self, profile: Path | None = None) -> None:
        """`profile` is the user's own by default."""
        self._chosen = profile
        self._soffice = find_soffice()

    @cached_property
    def _profile(self) -> Path:
        return self._chosen.absolute() if self._chosen else program.find_profile(self._soffice)

    @cached_property
    def _library(self) -> Library:
        return Library(self._profile)

    def is_present(self) -> bool:
        return self._soffice is not None

    def is_installed(self) -> bool:
        return bool(self._library.ours()) or self._has_settings()

    def install(self, to: Path | None = None) -> str:
        modules = _modules()
        if to:
            for name, source in modules.items():
                write(to / f"{name}.bas", source.encode("ascii"))
            files = " and ".join(f"{name}.bas" for name in modules)
            return f"Wrote {files} in {to}, which run {interpreter()}."
        if self._soffice is None:
            raise HostError(_NO_PROGRAM)
        self._refuse_while_running()
        if not self._library.index.is_file():
            # LibreOffice's first start would write over the library.
            try:
                run_headless(self._soffice, self._profile, "--terminate_after_init")
            except SofficeError as fault:
                raise HostError(str(fault)) from None
        if faults := self._clashes(modules):
            raise HostError(f"{faults[0].finding} {faults[0].remedy}")
        self._library.remove([name for name in self._library.ours() if name not in modules])
        self._library.add(modules)
        Menu(self._profile).add()
        done = (
            f"Installed in {self._library.folder}. The functions and the menu are there when Calc "
            "next starts."
        )
        return done if OpeningEvent(self._profile).bind() else f"{done} {_REPAIR_BY_HAND}"

    def uninstall(self) -> list[str]:
        if not self.is_installed():
            return []
        self._refuse_while_running()
        ours, event = self._library.ours(), OpeningEvent(self._profile)
        setting = [f"our lines of {event.file}"] if self._has_settings() else []
        event.unbind()
        Menu(self._profile).remove()
        self._library.remove(ours)
        return [*(str(self._library.file(name)) for name in ours), *setting]

    def checks(self) -> list[Check]:
        modules = _modules()
        found = Check(f"LibreOffice is {self._soffice}")
        return [
            found if self._soffice else Check("LibreOffice has gone.", _NO_PROGRAM),
            self._check_modules(modules),
            *self._clashes(modules),
            _check_server(),
        ]

    def _has_settings(self) -> bool:
        return OpeningEvent(self._profile).is_bound() or Menu(self._profile).is_there()

    def _refuse_while_running(self) -> None:
        if program.is_running(self._profile):
            raise HostError(
                "LibreOffice is running, and could undo the change. Close all its windows and "
                "its Quickstarter, and run this again. If it is closed already, delete "
                f"{self._profile / '.lock'}"
            )

    def _check_modules(self, expected: dict[str, str]) -> Check:
        from xl_uncert.hosts.libreoffice.modules import BRIDGE_MODULE, python_line

        library = self._library
        installed = {name: library.source(name) for name in library.ours()}
        if not installed:
            return Check(f"The add-in is not in {library.folder}", _INSTALL)
        if not all(installed.values()) or not set(expected) <= set(installed) & set(
            library.listed()
        ):
            return Check(f"The add-in in {library.folder} is damaged.", _INSTALL)
        if python_line(interpreter()) not in (installed[BRIDGE_MODULE] or ""):
            return Check("The add-in starts another Python than this one.", _INSTALL)
        if installed != expected:
            return Check("The add-in was edited, or is for another version of xl-uncert.", _INSTALL)
        if not Menu(self._profile).is_there():
            return Check("Calc's settings have lost the menu xl-uncert.", _INSTALL)
        return Check(f"The add-in in {library.folder} is up to date and starts this Python.")

    def _clashes(self, modules: dict[str, str]) -> list[Check]:
        """Of two functions with one name, Calc would call whichever it finds first."""
        from xl_uncert.functions.registry import all_functions

        library = self._library
        theirs = [name for name in library.listed() if name not in library.ours()]
        remedy = "Rename it, under Tools > Macros > Edit Macros, and install again."
        return [
            Check(f"Your own module {module} has a name that the add-in needs.", remedy)
            for module in modules
            if library.file(module).exists() and module not in library.ours()
        ] + [
            Check(f"Your own macro {module}.{name} has the name of one of our functions.", remedy)
            for module in theirs
            for name in sorted(library.procedures(module) & all_functions().keys())
        ]


def _modules() -> dict[str, str]:
    from xl_uncert.functions.registry import all_functions
    from xl_uncert.hosts.libreoffice.modules import basic_modules

    return basic_modules(all_functions().values(), interpreter())


def _check_server() -> Check:
    from xl_uncert.hosts.libreoffice.wire import encode_text

    said = start_server()
    if not said.startswith(READY):
        return Check(f"{interpreter()} cannot serve Calc: {said}", "Run the installer again.")
    port, key = said.removeprefix(READY).split()
    try:
        # Hanging up ends the server.
        with socket.create_connection(("127.0.0.1", int(port)), timeout=10) as connection:
            connection.sendall(encode_text(key))
    except OSError as fault:
        return Check(
            f"Calc cannot reach {interpreter()} on this computer: {fault}",
            "Have the firewall allow it connections from 127.0.0.1.",
        )
    return Check(f"{interpreter()} loads the functions the way that Calc starts it.")
