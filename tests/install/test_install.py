"""The installer, on a stand-in for the package, so that it needs no network."""

import os
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

from xl_uncert.hosts import installation

INSTALL = Path(__file__).resolve().parents[2] / "install"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it would write into WindowsApps")


@pytest.fixture
def home(tmp_path, monkeypatch):
    home = tmp_path / "Zoë Müller"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    return home


@pytest.fixture
def installer(home, monkeypatch):
    """Runs the installer for a package whose command prints its version and its arguments."""
    monkeypatch.syspath_prepend(INSTALL)
    script, environment = import_module("install"), import_module("environment")
    install = environment.install

    def run(version, *arguments):
        wheel = home.parent / f"xl_uncert-{version}-py3-none-any.whl"
        about = f"xl_uncert-{version}.dist-info"
        with zipfile.ZipFile(wheel, "w") as package:
            package.writestr("fake.py", f"import sys\ndef main(): print({version}, *sys.argv[1:])")
            package.writestr(f"{about}/entry_points.txt", "[console_scripts]\nxl-uncert=fake:main")
            package.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
            metadata = f"Metadata-Version: 2.1\nName: xl-uncert\nVersion: {version}"
            package.writestr(f"{about}/METADATA", metadata)
            package.writestr(f"{about}/RECORD", "")

        def install_offline(to, requirement):
            if requirement == environment.MKDOCS:
                raise SystemExit("There is no network.")
            install(to, str(wheel))

        monkeypatch.setattr(environment, "install", install_offline)
        return script.main(list(arguments))

    return run


def test_install_upgrade_and_uninstall(installer, home, capfd):
    assert installer(1) == 0
    said = capfd.readouterr().out
    assert "1 recalc examples --check --get Headline" in said
    assert "1 install" in said
    assert "The manual could not be built" in said
    assert installer(2, "--no-add-in") == 0
    assert "2 install" not in capfd.readouterr().out
    command = home / ".local/bin/xl-uncert"
    assert subprocess.check_output([command], text=True).strip() == "2"
    (environment,) = home.rglob("environment")
    assert installation.remove_environment(environment) == [str(command), str(environment)]
    assert not list(home.rglob("xl-uncert*"))


def test_what_is_not_ours_is_left_alone(installer, home, capfd):
    theirs = [home / ".local/bin/xl-uncert", home / "taken/environment/notes.txt"]
    for path in theirs:
        path.parent.mkdir(parents=True)
        path.write_text("mine")
    with pytest.raises(SystemExit, match="not ours"):
        installer(1, "--folder", str(home / "taken"))
    assert installer(1, "--folder", str(home / "free")) == 0
    assert str(home / "free/environment/bin/xl-uncert") in capfd.readouterr().out
    assert installation.remove_environment(home / "taken/environment") == []
    installation.remove_environment(home / "free/environment")
    assert not (home / "free").exists()
    assert [path.read_text() for path in theirs] == ["mine", "mine"]


def test_the_shell_script_finds_python_or_says_what_to_do(tmp_path):
    shutil.copytree(INSTALL, folder := tmp_path / "a b" / "install")
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))

    def run():
        command = ["/bin/sh", folder / "install.sh", "--help"]
        environment = os.environ | {"PATH": str(tmp_path)}
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    assert "python.org" in run().stderr
    (tmp_path / "python3.12").symlink_to(Path(sys.executable).resolve())
    assert "--no-add-in" in run().stdout
