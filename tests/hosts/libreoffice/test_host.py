import shutil

import pytest

from tests.support.libreoffice import in_calc, soffice
from xl_uncert.hosts.host import HostError
from xl_uncert.hosts.libreoffice import host as host_module
from xl_uncert.hosts.libreoffice import program
from xl_uncert.hosts.libreoffice.host import LibreOffice
from xl_uncert.hosts.libreoffice.library import Library
from xl_uncert.hosts.libreoffice.menu import Menu
from xl_uncert.hosts.libreoffice.opening import OpeningEvent
from xl_uncert.soffice import run_headless

OWN_MACRO = "Function DOUBLED(x)\n    DOUBLED = 2 * x ' größer & <kleiner>\nEnd Function\n"
OWN_EVENT = (
    '<item oor:path="/org.openoffice.Office.Events/ApplicationEvents/Bindings">'
    '<node oor:name="{}" oor:op="replace"><prop oor:name="BindingURL" oor:op="fuse"><value>'
    "vnd.sun.star.script:Standard.Module1.Main?language=Basic&amp;location=application"
    "</value></prop></node></item>\n"
)


@pytest.fixture(scope="module")
def plain_profile(tmp_path_factory):
    profile = tmp_path_factory.mktemp("plain")
    run_headless(soffice(), profile, "--terminate_after_init")
    Library(profile).add({"Mine": OWN_MACRO})
    return profile


@pytest.fixture
def profile(plain_profile, tmp_path):
    return shutil.copytree(plain_profile, tmp_path / "Jürgen's profile")


@pytest.fixture
def quick_checks(monkeypatch):
    """Without the trial start of the server, which one test covers."""
    monkeypatch.setattr(host_module, "_check_server", lambda: host_module.Check("skipped"))


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def faults_of(host):
    return [check.finding for check in host.checks() if check.remedy]


def take_events(profile, *events):
    file = OpeningEvent(profile).file
    items = "".join(map(OWN_EVENT.format, events))
    file.write_text(file.read_text().replace("</oor:items>", items + "</oor:items>"))


def test_install_twice_and_uninstall_leave_every_byte_as_it_was(profile):
    take_events(profile, "OnSave")
    before, host = files_in(profile), LibreOffice(profile)
    host.install()
    once = files_in(profile)
    host.install()
    assert host.is_installed()
    assert files_in(profile) == once != before
    assert len(host.uninstall()) == 3
    assert files_in(profile) == before
    assert not host.is_installed()
    assert host.uninstall() == []


def test_the_users_macros_run_beside_ours_and_after_them(profile):
    take_events(profile, "OnLoad")
    host, cells = LibreOffice(profile), {"A1": ["=DOUBLED(4)", "=_xll.U_CERTIFICATE(4)"]}
    host.install()
    assert in_calc([cells], profile=profile)[0]["A1:A2"] == [[8], [2]]
    # LibreOffice has written its settings anew by now.
    host.uninstall()
    after = in_calc([cells], profile=profile)[0]
    assert (after["A1"], str(after["A2"])) == (8, "#NAME?")
    assert [file for file, content in files_in(profile).items() if b"XlUncert" in content] == []
    assert "Standard.Module1.Main" in OpeningEvent(profile).file.read_text()


def test_events_that_the_user_has_taken_stay_theirs(profile):
    take_events(profile, "OnLoad", "OnLoadFinished")
    settings = OpeningEvent(profile).file.read_bytes()
    assert "XlUncertRepairWorkbook" in LibreOffice(profile).install()
    Menu(profile).remove()
    assert OpeningEvent(profile).file.read_bytes() == settings


@pytest.mark.parametrize(
    ("module", "source", "named"),
    [
        ("Stats", "Private Function u_rect(a)\nEnd Function", "Stats.U_RECT"),
        ("XlUncertBridge", OWN_MACRO, "module XlUncertBridge"),
    ],
)
def test_a_name_that_the_user_has_is_refused_and_kept(profile, module, source, named):
    Library(profile).add({module: source})
    before = files_in(profile)
    with pytest.raises(HostError, match=f"{named} has .* Rename it"):
        LibreOffice(profile).install()
    assert LibreOffice(profile).uninstall() == []
    assert files_in(profile) == before


def test_a_module_of_an_earlier_version_goes(profile):
    Library(profile).add({"XlUncertOld": "' Written by xl-uncert install. Version 0.9."})
    LibreOffice(profile).install()
    assert Library(profile).ours() == ["XlUncertBridge", "XlUncertFunctions"]


def test_a_library_without_modules_takes_ours(profile):
    library = Library(profile)
    library.index.write_bytes((library.folder / "dialog.xlb").read_bytes())
    LibreOffice(profile).install()
    assert library.listed() == ["XlUncertBridge", "XlUncertFunctions"]


def test_a_damaged_index_is_left_alone(profile):
    Library(profile).index.write_text("")
    before = files_in(profile)
    with pytest.raises(HostError, match=r"script\.xlb is damaged"):
        LibreOffice(profile).install()
    assert files_in(profile) == before


@pytest.mark.parametrize("step", ["install", "uninstall"])
def test_nothing_changes_while_libreoffice_runs(profile, monkeypatch, step):
    LibreOffice(profile).install()
    (profile / ".lock").touch()
    monkeypatch.setattr(program, "_processes", lambda: b"bash\nsoffice.bin\n")
    before = files_in(profile)
    with pytest.raises(HostError, match=r"LibreOffice is running.*Close all its windows"):
        getattr(LibreOffice(profile), step)()
    assert files_in(profile) == before


def test_a_lock_file_left_by_a_crash_is_no_obstacle(profile, monkeypatch):
    (profile / ".lock").touch()
    monkeypatch.setattr(program, "_processes", lambda: b"bash\n")
    assert "Installed" in LibreOffice(profile).install()


def test_without_libreoffice_only_the_files_can_be_written(tmp_path, monkeypatch):
    monkeypatch.setattr(host_module, "find_soffice", lambda: None)
    host = LibreOffice(tmp_path / "profile")
    assert not host.is_present()
    with pytest.raises(HostError, match="Found no LibreOffice"):
        host.install()
    host.install(to=tmp_path / "out")
    assert {file.name for file in files_in(tmp_path)} == {
        "XlUncertBridge.bas",
        "XlUncertFunctions.bas",
    }


def test_doctor_finds_no_fault_in_a_fresh_installation(profile):
    LibreOffice(profile).install()
    assert faults_of(LibreOffice(profile)) == []


@pytest.mark.usefixtures("quick_checks")
@pytest.mark.parametrize(
    ("file", "old", "new", "finding"),
    [
        ("XlUncertBridge.xba", "file:///", "file:///old/", "starts another Python"),
        ("XlUncertFunctions.xba", "PI_LOWER", "PI_LOW", "another version"),
        ("XlUncertFunctions.xba", "</script:module>", "", "damaged"),
        ("script.xlb", "XlUncertBridge", "Other", "damaged"),
    ],
)
def test_doctor_names_the_fault_and_installing_mends_it(profile, file, old, new, finding):
    host, path = LibreOffice(profile), Library(profile).folder / file
    assert "is not in" in faults_of(host)[0]
    host.install()
    path.write_text(path.read_text().replace(old, new))
    (fault,) = faults_of(host)
    assert finding in fault
    host.install()
    assert faults_of(host) == []


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("$SYSUSERCONFIG/libreoffice/4", "my settings/libreoffice/4"),
        ("$ORIGIN/../Data/my%20profile", "Data/my profile"),
    ],
)
def test_the_profile_is_where_libreoffice_says(tmp_path, monkeypatch, setting, expected):
    monkeypatch.delenv("UserInstallation", raising=False)
    monkeypatch.setattr(program, "_settings_folder", lambda: tmp_path / "my settings")
    (tmp_path / "program").mkdir()
    (tmp_path / "program/bootstraprc").write_text(f"[Bootstrap]\nUserInstallation={setting}\n")
    assert program.find_profile(tmp_path / "program/soffice") == tmp_path / expected
    monkeypatch.setenv("UserInstallation", (tmp_path / "other").as_uri())
    assert program.find_profile(tmp_path / "program/soffice") == tmp_path / "other"
