"""The step that replaces a workbook: when it refuses, and what the new file keeps of the old."""

import errno
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.test_atomic import failing
from xl_uncert import atomic
from xl_uncert.recalc.batch.saving import read_workbook, save_workbook, sha256
from xl_uncert.xlsx.errors import FileError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX rights and names")


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_bytes(b"old")
    return path


def test_only_the_file_that_was_read_is_replaced(book):
    read = sha256(read_workbook(book))
    save_workbook(book, b"new", replaces_sha256=read)
    with pytest.raises(FileError, match="Someone saved it"):
        save_workbook(book, b"newer", replaces_sha256=read)
    assert book.read_bytes() == b"new"


def test_a_file_that_was_deleted_meanwhile_does_not_come_back(book):
    book.unlink()
    with pytest.raises(FileError, match="no such file"):
        save_workbook(book, b"new", replaces_sha256=sha256(b"old"))
    assert not list(book.parent.iterdir())


@pytest.mark.parametrize("lock", ["~$a.xlsx", ".~lock.a.xlsx#"])
def test_an_open_file_is_left_alone(book, lock):
    book.with_name(lock).touch()
    with pytest.raises(FileError, match="is open in"):
        save_workbook(book, b"new")
    assert book.read_bytes() == b"old"


@posix_only
def test_a_long_name_is_saved_in_new_folders_and_its_lock_is_seen(tmp_path):
    book = tmp_path / "new/folders" / ("a" * 248 + ".xlsx")
    save_workbook(book, b"old")
    book.with_name("~$" + book.name).touch()
    with pytest.raises(FileError, match="is open in"):
        save_workbook(book, b"new")
    assert book.read_bytes() == b"old"


@pytest.mark.parametrize("mode", [0o444, 0o555])
def test_a_read_only_file_is_left_alone(book, mode):
    book.chmod(mode)
    with pytest.raises(FileError, match="read-only"):
        save_workbook(book, b"new")
    assert book.read_bytes() == b"old"


@posix_only
def test_the_new_file_has_the_rights_and_owners_of_the_old(book):
    book.chmod(0o660)
    if os.geteuid() == 0:
        os.chown(book, 1234, 5678)
    old = book.stat()
    save_workbook(book, b"new")
    new = book.stat()
    assert (new.st_mode, new.st_uid, new.st_gid) == (old.st_mode, old.st_uid, old.st_gid)


def test_a_drive_without_rights_or_owners_takes_the_file(book, monkeypatch):
    monkeypatch.setattr(shutil, "copymode", failing(errno.ENOTSUP))
    monkeypatch.setattr(os, "chown", failing(errno.EPERM), raising=False)
    save_workbook(book, b"new")
    assert book.read_bytes() == b"new"


def test_ready_content_replaces_a_file_unless_that_is_forbidden(book):
    with pytest.raises(FileExistsError) as caught:
        atomic.write(book, b"new", overwrite=False)
    assert (atomic.cause(caught.value), book.read_bytes()) == ("a file of that name exists", b"old")
    atomic.write(book, b"new")
    assert book.read_bytes() == b"new"


@pytest.mark.parametrize(
    ("number", "cause"),
    [(errno.EACCES, "open in another program"), (errno.EIO, f"changed: {os.strerror(errno.EIO)}")],
)
def test_a_replacement_that_fails_says_why_and_leaves_the_old(book, monkeypatch, number, cause):
    monkeypatch.setattr(Path, "replace", failing(number))
    with pytest.raises(FileError, match=cause):
        save_workbook(book, b"new")
    assert (book.read_bytes(), list(book.parent.iterdir())) == (b"old", [book])


def test_a_folder_is_not_read_as_a_workbook(tmp_path):
    with pytest.raises(FileError, match="not an ordinary file"):
        read_workbook(tmp_path)
