"""The download for Windows: building it, and using it under Wine as a user would."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path, PureWindowsPath

PROJECT = Path(__file__).resolve().parents[2]
UNPACKED = PureWindowsPath(r"C:\Downloads\xl-uncert für Zoë (1)")
LAB_FOLDER = PureWindowsPath(r"C:\Labor Müller\xl-uncert")


def built_download(folder):
    builder = [sys.executable, PROJECT / "install" / "bundle.py", "--out", folder]
    subprocess.run(builder, check=True)
    (download,) = folder.glob("xl-uncert-*-windows.zip")
    return download


def unpack(wine, download):
    with zipfile.ZipFile(download) as archive:
        archive.extractall(wine.file(UNPACKED))


def install(wine, *options):
    return wine.run("cmd", "/c", "call", UNPACKED / "install.bat", *options)


def played(wine, scene):
    """What a scene of client.py saw, with the add-in that is installed in the lab's folder."""
    client = PureWindowsPath("Z:", Path(__file__).resolve().with_name("client.py"))
    python, addin = LAB_FOLDER / "environment" / "python.exe", LAB_FOLDER / "xl_uncert.xlam"
    status, said = wine.run(python, "-B", client, addin, scene)
    assert status == 0, said
    return json.loads(said.rpartition("SEEN ")[2])
