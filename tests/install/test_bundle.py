"""What goes into the download for Windows. tests/windows/ builds it and runs it."""

import ast
import re
import tomllib
import zipfile
from importlib import import_module
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PROJECT / "install")
    return import_module


def zipped(path, *names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, name)
    return path


def test_every_dependency_is_pinned_within_its_bounds():
    listing = (PROJECT / "install" / "download" / "wheels.txt").read_text()
    pinned = dict(re.findall(r"(?m)^([\w-]+)==(\S+) --hash=sha256:\w{64}$", listing))
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert pinned[canonicalize_name(needed.name)] in needed.specifier


def test_nothing_that_we_import_is_left_out(script):
    imported = set()
    for file in (PROJECT / "xl_uncert").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                package = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {(package + each.name).replace(".", "/") for each in node.names}
    is_left_out = script("bundle_contents").is_left_out
    assert "scipy/special" in imported
    assert is_left_out("scipy/signal/welch/__init__.py")
    assert [name for name in imported if is_left_out(f"{name}/__init__.py")] == []


def test_each_part_of_a_wheel_goes_to_its_place(script, tmp_path):
    wheel = zipped(
        tmp_path / "xlwings-1-py3-none-any.whl",
        *("xlwings/udfs.py", "xlwings/license.py", "xlwings/pro/utils.py", "xlwings/tests/a.py"),
        *("xlwings-1.data/data/xlwings64-1.dll", "xlwings-1.dist-info/licenses/LICENSE.txt"),
    )
    files = script("bundle_contents").contents({"LICENSE.txt": b""}, [wheel], tmp_path / "manual")
    assert {name for name in files if "xlwings" in name} == {
        "python/Lib/site-packages/xlwings/udfs.py",
        "python/Lib/site-packages/xlwings/license.py",
        "python/xlwings64-1.dll",
        "licences/xlwings/LICENSE.txt",
    }
    assert "python/Lib/site-packages/xl_uncert/hosts/excel/vba/ThisWorkbook.cls" in files
    assert not re.search(rb"[^\r]\n", files["install.bat"])


def test_a_wheel_without_a_licence_is_refused(script, tmp_path):
    wheel = zipped(tmp_path / "other-1-py3-none-any.whl", "other.py")
    with pytest.raises(SystemExit, match="no licence file"):
        script("bundle_contents").contents({"LICENSE.txt": b""}, [wheel], tmp_path)


def test_another_python_is_refused_before_anything_is_fetched(script, tmp_path):
    python = zipped(tmp_path / "python.zip", "python.exe", "python312._pth")
    with pytest.raises(SystemExit, match=r"python-3\.11\.9-embed-amd64\.zip"):
        script("bundle").main(["--out", str(tmp_path / "out"), "--python", str(python)])


@pytest.fixture
def download(script, tmp_path, monkeypatch):
    """The module that installs, for an unpacked download with next to nothing in it."""
    embedded = script("embedded")
    monkeypatch.setattr(embedded, "PROJECT", tmp_path)
    for name in ("python/python.exe", "manual/index.html", "install/launcher.bin"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("1")
    return embedded


def test_an_installation_in_use_stays_whole(download, tmp_path, monkeypatch):
    def in_use(*_):
        raise PermissionError

    download.install(environment := tmp_path / "lab" / "environment", {"receipt": b""})
    monkeypatch.setattr(Path, "rename", in_use)
    # The same version again changes nothing, and so succeeds.
    download.install(environment, {"receipt": b""})
    (tmp_path / "python" / "python.exe").write_text("2, a newer one")
    with pytest.raises(SystemExit, match="Close Excel"):
        download.install(environment, {"receipt": b""})
    assert (environment / "python.exe").read_text() == "1"
    assert list(environment.parent.iterdir()) == [environment]
