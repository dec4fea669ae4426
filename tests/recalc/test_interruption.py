"""A batch that ends early, or runs out of disk or memory, accounts for every file."""

import csv
import errno
import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support.command import COMMAND, xl_uncert
from tests.support.sheets import Saved
from xl_uncert.recalc import BatchRun, Options, UsageError
from xl_uncert.recalc.reports import as_json

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and ulimit")


@pytest.fixture
def archive(stale):
    return [stale(f"in/{number:03}.xlsx") for number in range(300)]


def changed(paths):
    return {str(path) for path in paths if Saved(path.read_bytes())["A1"] == 5}


@linux_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupted_command_reports_exactly_the_files_that_it_changed(archive, tmp_path, name):
    report, number = tmp_path / "report.csv", getattr(signal, name)
    options = ["--in-place", "--set", "A1=5", "--get", "B1", "--jobs", "1", "--report", report]
    with subprocess.Popen(
        [*COMMAND, "recalc", tmp_path / "in", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as batch:
        batch.stdout.readline()
        os.killpg(batch.pid, number)
        said = batch.stdout.read()
    with report.open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    done, left = ({row["file"] for row in rows if row["kind"] == k} for k in ("ok", "not done"))
    assert done == changed(archive)
    assert left == set(map(str, archive)) - done
    assert f"Interrupted. Recalculated {len(done)} workbook" in said
    assert f"left unchanged: {len(left)} workbooks" in said
    assert (batch.returncode, "Traceback" in said) == (128 + number, False)
    assert len(list((tmp_path / "in").iterdir())) == len(archive)


def test_leaving_the_loop_early_still_writes_the_report(archive, tmp_path):
    report = tmp_path / "report.json"
    for _ in BatchRun(archive, Options(in_place=True, settings={"A1": 5}, report=report, jobs=1)):
        break
    files = json.loads(report.read_bytes())["files"]
    assert {file["file"] for file in files if file["status"] == "ok"} == changed(archive)
    assert (len(files), files[-1]["status"]) == (len(archive), "not done")


def test_a_report_that_cannot_be_written_stops_the_batch(archive, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(as_json, "_record", full)
    options = Options(in_place=True, settings={"A1": 5}, report=tmp_path / "r.json", jobs=1)
    results = []
    with pytest.raises(UsageError, match="the disk is full"):
        results.extend(BatchRun(archive, options))
    assert {str(result.source) for result in results if result.target} == changed(archive)
    assert results[-1].interrupted


@linux_only
@pytest.mark.parametrize(
    ("limit", "size", "cause"), [("FSIZE", 500, "disk"), ("AS", 700_000_000, "memory")]
)
def test_a_limit_gives_a_sentence(stale, tmp_path, limit, size, cause):
    import resource

    def restrict():
        resource.setrlimit(getattr(resource, f"RLIMIT_{limit}"), (size, size))

    done = xl_uncert("recalc", stale(), "--report", tmp_path / "r.xlsx", preexec_fn=restrict)
    assert done.returncode == 2
    assert cause in done.stdout
    assert "Traceback" not in done.stderr
