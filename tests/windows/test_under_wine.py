"""The download for Windows, from its building to its removal, under Wine with no other Python.

The tests share one installation, and the last removes it. XL_UNCERT_WINE=1 turns them on.
XL_UNCERT_DOWNLOAD may name a zip to test, in the place of one that is built now.
"""

import json
import os
import shutil
import time
import zipfile
from pathlib import Path

import pytest

from tests.hosts.excel.fake_excel import ERROR_NUMBERS
from tests.support.sheets import Saved, content_of
from tests.windows.download import (
    LAB_FOLDER,
    PROJECT,
    UNPACKED,
    built_download,
    install,
    played,
    unpack,
)
from tests.windows.wine import is_installed, running_wine
from xl_uncert.functions.registry import all_functions
from xl_uncert.hosts.excel.addin import build_addin, read_modules
from xl_uncert.hosts.installation import RECEIPT

pytestmark = pytest.mark.skipif(
    not os.environ.get("XL_UNCERT_WINE"),
    reason="they need Debian 12's Wine and several minutes: set XL_UNCERT_WINE=1, as .ci/run does",
)

OPTIONS = r"HKCU\Software\Microsoft\Office\16.0\Excel\Options"
RULES = (
    r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
)
ENVIRONMENT = LAB_FOLDER / "environment"


class Computer:
    """Where things are on it, as files of this machine."""

    def __init__(self, wine):
        self.wine = wine
        self.local = wine.variable("LOCALAPPDATA")
        self.usual = wine.file(self.local / "xl-uncert" / "environment")
        self.command = self.local / "Microsoft" / "WindowsApps" / "xl-uncert.exe"
        self.xlstart = wine.file(wine.variable("APPDATA") / "Microsoft" / "Excel" / "XLSTART")

    def xl_uncert(self, *arguments):
        return self.wine.run(self.command, *arguments)

    def listed_add_ins(self):
        lines = self.wine.run("reg", "query", OPTIONS)[1].splitlines()
        return [line.split()[0] for line in lines if "REG_SZ" in line]


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    given = os.environ.get("XL_UNCERT_DOWNLOAD")
    return Path(given) if given else built_download(tmp_path_factory.mktemp("download"))


@pytest.fixture(scope="module")
def computer(download, tmp_path_factory):
    assert is_installed(), "XL_UNCERT_WINE is set, but Wine is not installed"
    prefix = tmp_path_factory.mktemp("wine") / "prefix"
    with running_wine(prefix) as wine:
        unpack(wine, download)
        yield Computer(wine)
    shutil.rmtree(prefix)


@pytest.fixture(scope="module")
def upgraded(computer):
    """What a double-click did to an installation laid out like that of release 1.0.0."""
    python = computer.local / "xl-uncert" / "environment" / "Scripts" / "python.exe"
    launcher = f"MZ\0#!{python}\n".encode()
    receipt = {"command": str(computer.command), "original": str(python.with_name("xl-uncert.exe"))}
    for path, content in {
        computer.usual / RECEIPT: json.dumps(receipt).encode(),
        computer.usual / "pyvenv.cfg": b"home = C:\\Python312",
        computer.usual / "Scripts" / "xl-uncert.exe": launcher,
        computer.wine.file(computer.command): launcher,
        computer.xlstart / "xl_uncert.xlam": build_addin({"XlUncertServer.bas": "' 1.0.0\n"}),
        computer.xlstart / "PERSONAL.XLSB": b"the user's own",
    }.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    status, said = install(computer.wine)
    left = {path.name for path in computer.usual.iterdir()}
    return status, said, left, read_modules(computer.xlstart / "xl_uncert.xlam")


@pytest.fixture(scope="module")
def installed(computer, upgraded):
    """The computer, after that installation has been moved to a lab's folder."""
    computer.wine.run("reg", "add", OPTIONS, "/v", "OPEN", "/d", "SOLVER.XLAM", "/f")
    status, said = install(computer.wine, "--folder", LAB_FOLDER)
    assert status == 0, said
    return computer


@pytest.fixture(scope="module")
def seen(installed):
    return played(installed.wine, "calls")


def test_the_download_holds_what_it_should_and_nothing_that_it_may_not(download):
    assert download.stat().st_size < 100e6
    with zipfile.ZipFile(download) as archive:
        names = archive.namelist()
    assert {
        "install.bat",
        "manual/index.html",
        "workbooks/templates/recovery.xlsx",
        "licences/Python/LICENSE.txt",
        "licences/xlwings/LICENSE.txt",
        "python/xlwings32-0.37.8.dll",
    } <= set(names)
    assert not [name for name in names if "xlwings/pro" in name or "/tests/" in name]
    # Windows allows a path 260 characters, and the user's folder comes before these.
    assert max(map(len, names)) <= 130


def test_a_double_click_upgrades_release_1_0_0(upgraded):
    status, said, left, modules = upgraded
    assert status == 0, said
    assert " 0 values different" in said
    assert "All is well." in said
    assert {"python.exe", "manual"} <= left
    assert "pyvenv.cfg" not in left
    assert "XlUncertServer.cls" in modules


def test_in_a_labs_folder_no_path_has_the_users_name(installed):
    assert installed.wine.file(LAB_FOLDER / "xl_uncert.xlam").is_file()
    assert installed.listed_add_ins() == ["OPEN", "OPEN1"]
    assert [path.name for path in installed.xlstart.iterdir()] == ["PERSONAL.XLSB"]
    assert not installed.usual.exists()


def test_values_pass_over_com(seen):
    assert (seen["plain"], seen["skipped"]) == (1.5, 1.5)
    assert seen["gaps"] == [[""], [2], [""]]
    assert seen["table"] == [[1, 2, 3], [4, 5, 6]]
    assert seen["text"] == "(1.235 ± 0.012) µΩ 𝜎 ł 日本"
    assert (seen["date"], seen["currency"]) == (45000.25, [[1.2345, 2]])
    assert seen["errors"] == list(ERROR_NUMBERS)


def test_a_model_is_traced_over_com(seen):
    assert seen["traced"] == pytest.approx([0.5] * 3)
    assert seen["simulated"] == pytest.approx(0.5, rel=0.01)
    assert "#DIV/0! arises in Sheet1!A6" in seen["why"]


def test_the_server_runs_unseen_on_our_packages_alone(seen):
    assert not seen["has console"]
    assert all(path.startswith(str(ENVIRONMENT)) for path in seen["search path"])


def test_the_server_is_started_again_and_ends_with_excel(installed, seen):
    assert seen["after a kill"] == [1.5, 2]
    assert seen["ends when Excel closes"]
    assert played(installed.wine, "crash") == {"server ends": True}


def test_the_self_test_and_the_examples_pass_over_com(installed):
    seen = played(installed.wine, "workbooks")
    assert (seen["failed"], seen["called"]) == ([], sorted(all_functions()))
    assert seen["passed"] > len(all_functions())
    examples = (PROJECT / "workbooks" / "examples").glob("*.xlsx")
    assert seen["changes"] == {example.name: [] for example in examples}


def test_the_buttons_work_over_com(installed):
    seen = played(installed.wine, "buttons")
    assert "#DIV/0! arises in Sheet1!B4" in seen["why"][0]
    assert seen["copy"][0].startswith("Wrote")
    assert seen["written"] == ["für Zoë ł.xlsx", "record.xlsx"]
    assert seen["opened"] == ["record.xlsx", "index.html"]
    assert seen["budget"] == []
    # Of a product, each factor's sensitivity is the other factor.
    assert [(row[0], row[-1]) for row in seen["inputs"]] == [("Größe", 3), ("Ω", 2)]


def test_a_name_that_exists_is_that_file_and_a_pattern_still_works(installed):
    (folder := installed.wine.file(r"C:\work")).mkdir()
    for name in ("a[1].xlsx", "a1.xlsx", "łΩ.xlsx"):
        (folder / name).write_bytes(blank := content_of({"A1": "=U_CERTIFICATE(3)"}))
    assert installed.xl_uncert("recalc", r"work\a[1].xlsx", "--in-place")[0] == 0
    assert Saved((folder / "a[1].xlsx").read_bytes())["A1"] == 1.5
    assert (folder / "a1.xlsx").read_bytes() == blank
    status, said = installed.xl_uncert("recalc", r"work\*.xlsx", "--jobs", "2", "--get", "A1")
    assert status == 0, said
    assert all(name in said for name in ("a[1].xlsx", "a1.xlsx", "łΩ.xlsx"))


def test_new_reads_the_data_file_that_it_is_given(installed):
    points = "".join(f"{x},{y}\n" for x, y in enumerate((0.1, 2.1, 3.9, 6.2, 7.8, 10.1)))
    installed.wine.file(r"C:\run[1].csv").write_text("Concentration,Signal\n" + points)
    installed.wine.file(r"C:\run1.csv").write_text("the wrong file")
    status, said = installed.xl_uncert("new", "calibration-curve", "Ω.xlsx", "--data", "run[1].csv")
    assert status == 0, said
    sheets = Saved(installed.wine.file(r"C:\Ω.xlsx").read_bytes()).book.sheets.values()
    assert {7.8, 10.1} <= {value for sheet in sheets for value in sheet.values.values()}


def test_doctor_names_a_rule_of_defender(installed):
    rule = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
    installed.wine.run("reg", "add", RULES, "/v", rule, "/d", "1", "/f")
    status, said = installed.xl_uncert("doctor")
    installed.wine.run("reg", "delete", RULES, "/f")
    assert (status, said.count("FAULT")) == (1, 1)
    assert f"Please add {ENVIRONMENT / 'python.exe'} to the exclusions" in said


def test_the_installer_of_the_source_finds_a_python_or_says_what_to_do(installed):
    wine, source = installed.wine, UNPACKED / "source"
    shutil.copytree(PROJECT / "install", wine.file(source))
    status, said = wine.run("cmd", "/c", "call", source / "install.bat")
    assert (status, "Install it from python.org" in said) == (1, True)
    wine.file(r"C:\with.bat").write_text("@set PATH=%~1;%PATH%\r\n@call %2 --help\r\n")
    status, said = wine.run("cmd", "/c", r"C:\with.bat", ENVIRONMENT, source / "install.bat")
    assert (status, "--no-add-in" in said) == (0, True)


def test_a_double_click_mends_the_installation_where_it_is(installed):
    (lost := installed.wine.file(ENVIRONMENT / "xlwings64-0.37.8.dll")).unlink()
    status, said = install(installed.wine, "--no-add-in")
    assert status == 0, said
    assert lost.is_file()
    assert not installed.usual.exists()


def test_uninstall_leaves_nothing_of_ours_and_all_else(installed):
    status, said = installed.wine.run("cmd", "/c", "call", UNPACKED / "uninstall.bat")
    assert status == 0, said
    ours = [installed.wine.file(path) for path in (LAB_FOLDER, installed.command)]
    deadline = time.monotonic() + 120
    while any(map(Path.exists, ours)) and time.monotonic() < deadline:
        time.sleep(0.5)
    assert not [path for path in (*ours, installed.usual.parent) if path.exists()]
    assert installed.listed_add_ins() == ["OPEN"]
    assert [path.name for path in installed.xlstart.iterdir()] == ["PERSONAL.XLSB"]
