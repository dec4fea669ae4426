"""What holds for every command: its output, its arguments, and how it fails."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from tests.support.command import COMMAND, xl_uncert
from tests.support.sheets import content_of
from xl_uncert.cli.failures import explained
from xl_uncert.cli.terminal import FilteredStream

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices")


def filtered(text):
    FilteredStream(stream := io.StringIO(newline="")).write(text)
    return stream.getvalue()


def test_control_characters_are_shown_as_codes():
    assert filtered("a\x1b[2J\x9b\r\u202eb") == r"a\u001b[2J\u009b\u000d\u202eb"
    assert filtered("ł\tΩ\r\n±\n") == "ł\tΩ\r\n±\n"


@given(st.text())
def test_filtered_json_still_says_the_same(text):
    assert json.loads(filtered(json.dumps(text, ensure_ascii=False))) == text


def test_piped_output_is_utf_8_whatever_the_code_page():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = xl_uncert("recalc", "łΩ.xlsx", env=environment, encoding="utf-8")
    assert "łΩ.xlsx" in ran.stdout + ran.stderr


@on_linux
@pytest.mark.parametrize(
    "arguments", [["recalc", ".", "--get", "A1"], ["recalc", "--\x1b]0;x\x07"]]
)
def test_a_name_cannot_command_the_terminal(tmp_path, arguments):
    (tmp_path / "a\x1b]0;x\x07.xlsx").write_bytes(content_of({"A1": "=1/0"}))
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    subprocess.run(
        [*COMMAND, *arguments], cwd=tmp_path, stdout=theirs, stderr=theirs, env=environment
    )
    os.write(theirs, b"THE END")
    shown = b""
    while b"THE END" not in shown:
        shown += os.read(ours, 65536)
    for end in (ours, theirs):
        os.close(end)
    assert b"]0;x" in shown
    assert b"\x1b]" not in shown
    assert b"\x07" not in shown


@on_linux
@pytest.mark.parametrize("arguments", [["--version"], ["functions", "U_RECT"]])
def test_a_full_disk_gives_a_sentence(arguments):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        ran = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ran.returncode, ran.stderr) == (2, "Could not write the output: the disk is full.\n")


@pytest.mark.parametrize(
    "fault", [etree.SerialisationError("IO_ENOSPC"), Exception("File too large (os error 27)")]
)
def test_a_full_disk_is_known_in_the_words_of_a_library(fault):
    assert explained(fault).endswith("the disk is full.")


@on_linux
def test_a_tight_limit_on_memory_gives_a_sentence(tmp_path):
    limited = ["sh", "-c", 'ulimit -v 250000; exec "$@"', "sh", *COMMAND, "selftest"]
    ran = subprocess.run(limited, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stderr.strip()) == (2, explained(MemoryError()))


@pytest.mark.parametrize(
    "cause",
    [
        MemoryError(),
        OSError(errno.ENOMEM, "No room"),
        ImportError("libopenblas.so: failed to map segment from shared object"),
        RuntimeError("can't start new thread"),
    ],
)
def test_lack_of_memory_is_known_however_it_is_wrapped(cause):
    wrapped = ImportError("numpy could not be imported")
    wrapped.__cause__ = cause
    assert "not enough memory" in explained(cause) == explained(wrapped)


def test_a_fault_of_our_own_is_not_explained_away():
    assert explained(KeyError("x")) is None
