"""Installing, checking and removing the add-in, with a folder in place of Windows' AppData."""

import re
import subprocess
from dataclasses import replace

import pytest

from xl_uncert.hosts import installation
from xl_uncert.hosts.excel import host, launch, windows
from xl_uncert.hosts.excel.addin import build_addin, read_modules
from xl_uncert.hosts.excel.host import ADDIN_NAME, Excel
from xl_uncert.hosts.host import HostError

THEIR_MACRO = {"Mine.bas": "Sub Greet()\nEnd Sub\n"}


@pytest.fixture
def xlstart(tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: True)
    monkeypatch.setenv("APPDATA", str(tmp_path / "Zoë Müller"))
    folder = tmp_path / "Zoë Müller" / "Microsoft" / "Excel" / "XLSTART"
    folder.mkdir(parents=True)
    return folder


@pytest.fixture
def sound(xlstart, tmp_path, monkeypatch):
    """An installation in which doctor finds nothing. Gives how it starts Python."""
    started = launch.Launch(r"C:\env\python.exe", tmp_path, "0.37.8")
    for bits in (32, 64):
        started.dll(bits).touch()
    monkeypatch.setattr(host, "this_launch", lambda: started)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0))
    Excel().install()
    return started


def faults():
    return " ".join(check.finding for check in Excel().checks() if check.remedy)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_install_install_again_and_uninstall_leave_the_users_macros(xlstart):
    (xlstart / "PERSONAL.XLSB").write_bytes(b"the user's")
    (xlstart / "other.xlam").write_bytes(build_addin(THEIR_MACRO))
    before = contents(xlstart)
    for _ in range(2):
        Excel().install()
        assert "PI_LOWER" in read_modules(xlstart / ADDIN_NAME)["XlUncertFunctions.bas"]
    assert Excel().uninstall() == [str(xlstart / ADDIN_NAME)]
    assert (contents(xlstart), Excel().uninstall()) == (before, [])


def test_someone_elses_file_of_our_name_is_left_alone(xlstart):
    (xlstart / ADDIN_NAME).write_bytes(build_addin(THEIR_MACRO))
    before = contents(xlstart)
    with pytest.raises(HostError, match="not a file of ours"):
        Excel().install()
    assert (Excel().uninstall(), contents(xlstart)) == ([], before)


def test_without_windows_it_is_only_written_where_asked(tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: False)
    with pytest.raises(HostError, match="install libreoffice"):
        Excel().install()
    Excel().install(tmp_path / "new folder")
    assert list(contents(tmp_path / "new folder")) == [ADDIN_NAME]


def test_doctor_finds_each_fault_of_the_add_in(sound, xlstart, monkeypatch):
    assert faults() == ""
    monkeypatch.setattr(host, "this_launch", lambda: replace(sound, interpreter="other.exe"))
    assert "another Python" in faults()
    monkeypatch.setattr(host, "this_launch", lambda: replace(sound, xlwings_version="0.38.0"))
    assert "xlwings is 0.38.0" in faults()
    assert "another version" in faults()
    (xlstart / ADDIN_NAME).write_bytes(b"PK")
    assert "damaged" in faults()
    (xlstart / ADDIN_NAME).unlink()
    assert "not in Excel's start-up folder" in faults()


def test_doctor_finds_each_fault_around_it(sound, monkeypatch):
    sound.dll(64).unlink()

    def fail(*_, stderr, **__):
        stderr.write(b"Traceback\nImportError: no pywintypes")
        return subprocess.CompletedProcess([], 1)

    monkeypatch.setattr(subprocess, "run", fail)
    monkeypatch.setattr(windows, "registry_values", lambda *_: {"requireaddinsig": 1})
    for fault in ("xlwings64-0.37.8.dll", "no pywintypes", "to be signed"):
        assert fault in faults()


@pytest.fixture
def registry(monkeypatch):
    """The values of each key, by the end of the key's path."""
    keys = {"Options": {}}

    def values(hive, key):
        return next((dict(found) for end, found in keys.items() if key.endswith(end)), {})

    def set_values(key, changes):
        changed = keys["Options"] | changes
        keys["Options"] = {name: value for name, value in changed.items() if value is not None}

    monkeypatch.setattr(windows, "registry_values", values)
    monkeypatch.setattr(windows, "set_user_values", set_values)
    return keys


def test_in_a_labs_folder_the_add_in_is_listed_between_the_users_own(
    sound, xlstart, registry, tmp_path, monkeypatch
):
    registry["Options"] = {"OPEN": '/R "SOLVER.XLAM"', "OPEN1": rf'"D:\old\{ADDIN_NAME}"'}
    registry["Options"] |= {"OPEN2": '"mine.xlam"', "Pos": "1,2"}
    others = {"OPEN": '/R "SOLVER.XLAM"', "OPEN1": '"mine.xlam"', "Pos": "1,2"}
    assert "another copy" in faults()
    monkeypatch.setattr(installation, "lab_folder", lambda: tmp_path / "lab")
    with monkeypatch.context() as patch:
        patch.setattr(windows, "is_excel_running", lambda: True)
        with pytest.raises(HostError, match="Excel is open"):
            Excel().install()
    assert "not ticked" in faults()
    Excel().install()
    assert registry["Options"] == others | {"OPEN2": f'/R "{tmp_path / "lab" / ADDIN_NAME}"'}
    assert (faults(), contents(xlstart)) == ("", {})
    assert len(Excel().uninstall()) == 2
    assert (registry["Options"], contents(tmp_path / "lab")) == (others, {})


CHILD, WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"Rules": {CHILD: "1", WIN32: 6}}, ["child processes", "Win32 API calls"]),
        ({"Rules": {CHILD: "2", WIN32: 0, "another rule": 1}}, []),
        ({"Manager": {"ASRRules": f"{CHILD}=0|{WIN32}=1"}}, ["Win32 API calls"]),
        ({"Rules": {CHILD: "1"}, "Exclusions": {r"c:\ENV": 0}}, []),
        ({"Rules": {CHILD: "1"}, "Exclusions": {r"C:\en": 0}}, ["child processes"]),
    ],
)
def test_doctor_names_the_rules_of_defender_that_block_us(sound, registry, keys, named):
    registry |= keys
    assert re.findall("child processes|Win32 API calls", faults()) == named


def test_doctor_asks_defender_itself_and_says_what_to_ask_for(sound, monkeypatch):
    monkeypatch.setenv("SYSTEMROOT", r"C:\Windows")
    answer = subprocess.CompletedProcess([], 0, f"{CHILD}=1\r\n{WIN32}=2\r\n".encode())
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: answer)
    (remedy,) = [check.remedy for check in Excel().checks() if check.remedy]
    assert f"Please add {sound.interpreter} to the exclusions" in remedy
    assert CHILD in remedy


def test_a_path_that_the_dll_would_garble_is_refused(monkeypatch):
    monkeypatch.setattr(launch, "_ansi_code_page", lambda: "cp1252")
    assert launch.startable(r"C:\Zoë Müller\python.exe") == r"C:\Zoë Müller\python.exe"
    for path in (r"C:\Łukasz\python.exe", r"C:\$(HOME)\python.exe"):
        with pytest.raises(HostError, match="--folder"):
            launch.startable(path)
