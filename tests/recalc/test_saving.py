"""Whatever happens while a file is written, the original is whole."""

import errno
import os
import subprocess
import sys

import pytest

from tests.support.sheets import Saved, packed, parts_of
from xl_uncert.recalc import Status, recalculate
from xl_uncert.recalc.batch.pool import Pool

# The batch stops half way through its second file, and says so.
STALLING_BATCH = """
import contextlib, sys, time
from xl_uncert.recalc import recalculate
from xl_uncert import atomic
from xl_uncert.recalc.batch import pool

pool.WORKER_MESSAGES = None
writing = atomic.writing

class Stalling:
    def __init__(self, stream):
        self.stream = stream
    def write(self, content):
        self.stream.write(content[: len(content) // 2])
        self.stream.flush()
        print("half written", flush=True)
        time.sleep(600)

@contextlib.contextmanager
def stalling(target, **options):
    with writing(target, **options) as stream:
        yield Stalling(stream) if target.name == "b.xlsx" else stream

atomic.writing = stalling
recalculate(sys.argv[1], in_place=True, jobs=1)
"""


def test_a_kill_in_mid_write_leaves_every_workbook_whole(stale, tmp_path):
    paths = [stale(f"{name}.xlsx") for name in "abc"]
    # The largest is taken first.
    for padding, path in zip((900, 500, 0), paths, strict=True):
        path.write_bytes(packed(parts_of(path.read_bytes()) | {"pad": os.urandom(padding)}))
    before = [path.read_bytes() for path in paths]
    command = [sys.executable, "-c", STALLING_BATCH, tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as batch:
        assert batch.stdout.readline().strip() == b"half written"
        batch.kill()
        # The workers share this pipe, so it ends only when they have gone too.
        batch.communicate(timeout=60)
    assert Saved(paths[0].read_bytes())["B1"] == 3
    assert [path.read_bytes() for path in paths[1:]] == before[1:]
    again = recalculate(tmp_path, in_place=True)
    assert [(file.status, len(file.changes)) for file in again.files] == [(0, 0), (0, 1), (0, 1)]


def test_a_full_disk_leaves_the_original_and_no_draft(stale, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = stale()
    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    (result,) = recalculate(path, in_place=True).files
    assert "disk is full" in result.failure
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


@pytest.mark.parametrize("moment", ["calculating", "writing"])
def test_a_file_that_someone_saves_meanwhile_is_not_replaced(stale, tmp_path, monkeypatch, moment):
    theirs = stale(reading=7).read_bytes()
    path = stale()
    owner, name = (Pool, "process") if moment == "calculating" else (os, "fsync")
    step = getattr(owner, name)

    def then_someone_saves(*arguments):
        result = step(*arguments)
        path.write_bytes(theirs)
        return result

    monkeypatch.setattr(owner, name, then_someone_saves)
    (result,) = recalculate(path, in_place=True).files
    assert (result.status, result.target) == (Status.FAILED, None)
    assert "Someone saved it" in result.failure
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (theirs, [path])


def test_files_that_are_open_read_only_or_signed_are_not_replaced(stale, tmp_path):
    causes = {"excel": "open in Excel", "calc": "open in", "fixed": "read-only", "signed": "signed"}
    paths = {name: stale(f"{name}.xlsx") for name in causes}
    (tmp_path / "~$excel.xlsx").touch()
    (tmp_path / ".~lock.calc.xlsx#").touch()
    paths["fixed"].chmod(0o444)
    signature = {"_xmlsignatures/sig1.xml": b"<Signature/>"}
    paths["signed"].write_bytes(packed(parts_of(paths["signed"].read_bytes()) | signature))
    before = {path: path.read_bytes() for path in paths.values()}
    for result in recalculate(tmp_path, in_place=True).files:
        assert causes.pop(result.source.stem) in result.failure
        assert result.source.read_bytes() == before[result.source]
    assert not causes
    assert recalculate(tmp_path).status is Status.OK


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights on Windows")
def test_a_link_to_a_workbook_stays_a_link(stale, tmp_path):
    link = tmp_path / "link.xlsx"
    link.symlink_to(stale())
    recalculate(link, in_place=True)
    assert link.is_symlink()
    assert Saved(link.read_bytes())["B1"] == 3
