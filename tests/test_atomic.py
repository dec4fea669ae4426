"""The one writer of files."""

import errno
import os

import pytest

from xl_uncert import atomic


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_a_new_file_never_replaces_one_that_appeared_meanwhile(
    tmp_path, monkeypatch, has_hard_links
):
    if not has_hard_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    first, second = tmp_path / "new/first", tmp_path / "new/second"
    atomic.write(first, b"ours", overwrite=False)
    with pytest.raises(FileExistsError), atomic.writing(second, overwrite=False):
        second.write_bytes(b"theirs")
    contents = {path.name: path.read_bytes() for path in first.parent.iterdir()}
    assert contents == {"first": b"ours", "second": b"theirs"}


@pytest.mark.parametrize("overwrite", [True, False])
def test_a_full_disk_leaves_nothing(tmp_path, monkeypatch, overwrite):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(OSError, match="space") as caught:
        atomic.write(tmp_path / "a", b"new", overwrite=overwrite)
    assert atomic.cause(caught.value) == "the disk is full"
    assert not list(tmp_path.iterdir())


def test_a_file_in_place_of_the_folder_is_not_taken_for_the_target(tmp_path):
    (tmp_path / "folder").touch()
    with pytest.raises(NotADirectoryError):
        atomic.write(tmp_path / "folder/a", b"", overwrite=False)
