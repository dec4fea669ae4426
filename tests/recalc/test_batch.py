"""Which files are read and written, and what a failing worker does to the batch."""

import sys

import pytest

from tests.support.sheets import Saved
from xl_uncert.recalc import Status, UsageError, recalculate
from xl_uncert.recalc.batch import pool


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.*"))


def test_copies_go_beside_their_originals_and_are_not_taken_up_again(stale, tmp_path):
    original = stale("sub/a.b.xlsm").read_bytes()
    for name in ("~$a.xlsx", "notes.txt"):
        (tmp_path / name).write_text("not a workbook")
    for report in ("first.xlsx", "second.xlsx"):
        batch = recalculate(tmp_path, report=tmp_path / report)
        assert [file.source.name for file in batch.files] == ["a.b.xlsm"]
    assert (tmp_path / "sub/a.b.xlsm").read_bytes() == original
    assert Saved((tmp_path / "sub/a.b.recalculated.xlsm").read_bytes())["B1"] == 3
    assert len(recalculate(tmp_path.glob("sub/*"), check=True).files) == 1


def test_out_keeps_paths_below_a_folder_and_results_come_in_order(stale, tmp_path):
    for number, name in enumerate(["in/a.xlsx", "in/x/a.xlsx", "in/y/Ä b.XLSX", "loose/b.xlsx"]):
        stale(name, number)
    paths, out = [tmp_path / "in", tmp_path / "loose/b.xlsx"], tmp_path / "in/out"
    for _ in range(2):
        batch = recalculate(paths, out=out, get="B1", jobs=2)
        assert [file.values["B1"] for file in batch.files] == [0, 2, 4, 6]
    assert files_in(out) == ["a.xlsx", "b.xlsx", "x/a.xlsx", "y/Ä b.XLSX"]


def test_no_copy_overwrites_another_or_an_original(stale, tmp_path):
    first, second = stale("x/a.xlsx", 1), stale("y/a.xlsx", 2)
    batch = recalculate([first, second], out=tmp_path / "out")
    assert [file.status for file in batch.files] == [Status.OK, Status.FAILED]
    assert Saved((tmp_path / "out/a.xlsx").read_bytes())["B1"] == 2
    before = first.read_bytes()
    assert "would overwrite" in recalculate(first, out=first.parent).files[0].failure
    assert first.read_bytes() == before


def test_check_writes_nothing_and_in_place_rewrites_only_what_changed(stale, tmp_path):
    path = stale()
    path.chmod(0o640)
    before = path.read_bytes()
    (checked,) = recalculate(path, check=True).files
    assert [(change.cell, change.old, change.new) for change in checked.changes] == [
        ("Sheet1!B1", 0, 3)
    ]
    assert (checked.status, checked.target, path.read_bytes()) == (Status.ATTENTION, None, before)
    mode = path.stat().st_mode
    assert recalculate(path, in_place=True).status is Status.OK
    written = path.stat()
    assert (Saved(path.read_bytes())["B1"], written.st_mode) == (3, mode)
    assert recalculate(path, in_place=True).status is Status.OK
    assert (path.stat().st_mtime_ns, files_in(tmp_path)) == (written.st_mtime_ns, ["a.xlsx"])


@pytest.mark.parametrize(
    "options",
    [
        {"in_place": True, "check": True},
        {"check": True, "freeze": True},
        {"jobs": 0},
        {"report": "report.pdf"},
        {"settings": {"A1": float("inf")}},
    ],
)
def test_wrong_usage_touches_nothing(stale, tmp_path, options):
    with pytest.raises(UsageError):
        recalculate(stale(), **options)
    assert files_in(tmp_path) == ["a.xlsx"]


def test_a_folder_without_workbooks_is_not_all_well(tmp_path):
    with pytest.raises(UsageError, match="no workbook"):
        recalculate(tmp_path)


def test_a_name_that_exists_is_no_pattern_and_brackets_never_are(stale, tmp_path):
    for name in ("a1.xlsx", "a[1].xlsx", "b1.xlsx", "run[2]/c.xlsx", "run[2]/c.txt", "run2/d.xlsx"):
        stale(name)
    named = ("a[1].xlsx", "b[1].xlsx", "run[2]/*", "?1.xlsx", "*.xlsm")
    batch = recalculate([tmp_path / name for name in named], check=True)
    assert [(file.source.name, file.failure[:19]) for file in batch.files] == [
        ("a[1].xlsx", ""),
        ("b[1].xlsx", "There is no such fi"),
        ("c.xlsx", ""),
        ("a1.xlsx", ""),
        ("b1.xlsx", ""),
        ("*.xlsm", "No workbook matches"),
    ]


FAULTY_WORKER = """
import os, time
from xl_uncert.recalc.batch import worker
process = worker.process
def faulty(source, *more):
    if source.stem == "crash":
        os._exit(70)
    if source.stem == "hang":
        time.sleep(600)
    return process(source, *more)
worker.process = faulty
worker.main()
"""


def test_a_crash_or_a_hang_does_not_stop_the_batch(stale, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "WORKER_COMMAND", (sys.executable, "-c", FAULTY_WORKER))
    paths = [stale(f"{name}.xlsx") for name in ("crash", "a", "hang", "b")]
    crashed, first, hung, second = recalculate(paths, jobs=1, timeout=3).files
    assert "crashed" in crashed.failure
    assert "not finished in 3 s" in hung.failure
    assert (first.status, second.status) == (Status.OK, Status.OK)
    assert len(files_in(tmp_path)) == 6
