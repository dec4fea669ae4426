"""Finding LibreOffice, and running it without a window to convert a file."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from threading import Event, Lock
from typing import Literal, Self

from xl_uncert import atomic

Format = Literal["xlsx", "pdf"]

_RUN_SECONDS = 180
# A command line on Windows holds 32,767 characters.
_FILES_A_START = 50
# Naming the filter keeps LibreOffice from guessing, and from opening a web page named .xls.
_READERS = {".xlsx": "Calc MS Excel 2007 XML", ".xls": "MS Excel 97", ".ods": "calc8"}
_WRITERS = {"xlsx": "Calc MS Excel 2007 XML", "pdf": "calc_pdf_Export"}
_NEVER = 1
_SAFE_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "MacroSecurityLevel", 3),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Calc/Content/Update", "Link", _NEVER),
    ("Calc/Formula/Load", "ODFRecalcMode", _NEVER),
    ("Calc/Formula/Load", "OOXMLRecalcMode", _NEVER),
)


class SofficeError(Exception):
    """LibreOffice is absent, or did not do its job. The message is a whole sentence."""


def find_soffice() -> Path | None:
    """A Snap does not count, as it may not start our Python; a Flatpak is not on the PATH."""
    on_path = [Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name))]
    for candidate in (*on_path, *_usual_places()):
        if candidate.is_file() and "snap" not in (*candidate.parts, candidate.resolve().name):
            return candidate.resolve()
    return None


class Converter:
    """Converts files, one call at a time, in a profile that is thrown away when it is closed.

    LibreOffice sees only copies. It runs no macro, updates no link, and is told to keep the saved
    values. The first call is the slowest, since LibreOffice then fills the profile.
    """

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._busy, self._closed = Lock(), Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Also stops a conversion that another thread is waiting for."""
        self._closed.set()
        with self._busy:
            if self._folder:
                self._folder.cleanup()

    def convert(
        self, files: Sequence[bytes], suffix: str, to: Format, seconds: float = _RUN_SECONDS
    ) -> list[bytes]:
        """`suffix` says whether the files are .xlsx, .xls or .ods. Raises SofficeError."""
        lots = (files[at : at + _FILES_A_START] for at in range(0, len(files), _FILES_A_START))
        try:
            with self._busy:
                return [done for lot in lots for done in self._convert(lot, suffix, to, seconds)]
        except OSError as fault:
            why = atomic.cause(fault)
            raise SofficeError(f"A temporary copy could not be made: {why}.") from None

    def _convert(
        self, files: Sequence[bytes], suffix: str, to: Format, seconds: float
    ) -> list[bytes]:
        if (soffice := find_soffice()) is None:
            raise SofficeError("LibreOffice is not installed.")
        if self._closed.is_set():
            raise SofficeError("LibreOffice was stopped.")
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory("", "xl-uncert-", ignore_cleanup_errors=True)
        profile = Path(self._folder.name, "profile").resolve()
        _write_safe_settings(profile)
        # One folder for sources and results, so that a relative link to a file stays as it is.
        with tempfile.TemporaryDirectory(dir=profile.parent, ignore_cleanup_errors=True) as folder:
            sources = [Path(folder, f"{number}{suffix}") for number in range(len(files))]
            for source, content in zip(sources, files, strict=True):
                source.write_bytes(content)
            filters = (f"--infilter={_READERS[suffix]}", "--convert-to", f"{to}:{_WRITERS[to]}")
            arguments = ("--norestore", *filters, "--outdir", folder, *map(str, sources))
            run_headless(soffice, profile, *arguments, seconds=seconds, stop=self._closed)
            try:
                return [source.with_suffix(f".{to}").read_bytes() for source in sources]
            except FileNotFoundError:
                raise SofficeError(
                    f"LibreOffice could not open it as an {suffix} file. It may be damaged, or "
                    "protected by a password."
                ) from None


def run_headless(
    soffice: Path,
    profile: Path,
    *arguments: str | Path,
    seconds: float = _RUN_SECONDS,
    stop: Event | None = None,
) -> None:
    """Run LibreOffice until it ends, or until another thread sets `stop`. Raises SofficeError."""
    command = [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless", *arguments]
    with tempfile.TemporaryFile() as messages:
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=messages,
                start_new_session=True,
            )
        except OSError as fault:
            raise SofficeError(f"Could not run {soffice}: {fault.strerror}.") from None
        deadline, stop = time.monotonic() + seconds, stop or Event()
        try:
            while process.poll() is None:
                if stop.wait(0.02):
                    raise SofficeError("LibreOffice was stopped.")
                if time.monotonic() > deadline:
                    raise SofficeError(f"{soffice} did not end within {seconds:g} seconds.")
        finally:
            _end(process)
        messages.seek(0)
        said = messages.read().decode(errors="replace").strip().splitlines()
    if process.returncode:
        last_words = "".join(said[-1:])
        raise SofficeError(f"{soffice} ended with status {process.returncode}. {last_words}")


def _usual_places() -> list[Path]:
    if sys.platform == "win32":
        folders = (os.environ.get(name) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)"))
        return [Path(folder, "LibreOffice/program/soffice.exe") for folder in folders if folder]
    if sys.platform == "darwin":
        inside = "Applications/LibreOffice.app/Contents/MacOS/soffice"
        return [Path("/", inside), Path.home() / inside]
    return sorted(Path("/opt").glob("libreoffice*/program/soffice"), reverse=True)


def _write_safe_settings(profile: Path) -> None:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>\n'
        for path, name, value in _SAFE_SETTINGS
    )
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user" / "registrymodifications.xcu").write_text(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">\n{items}</oor:items>\n'
    )


def _end(process: "subprocess.Popen[bytes]") -> None:
    """soffice only starts the real program, which must end too."""
    if process.poll() is None:
        if sys.platform == "win32":
            tree = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
            subprocess.run(tree, capture_output=True, check=False)
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
