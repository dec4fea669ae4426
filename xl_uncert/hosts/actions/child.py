"""An action that runs in a process of its own, so that cells can be calculated meanwhile.

The process is our own command (see cli/menu). It prints each step as a line of JSON, and reads
the answer from a line of its input. Only `progress` gets no answer.
"""

import json
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO

from xl_uncert.hosts.actions import steps
from xl_uncert.hosts.actions.click import Click
from xl_uncert.hosts.actions.steps import RefusedStepError, Step, Steps

# Whatever else the process prints is kept only to explain its failure.
STEP_MARK = "step "
# The spreadsheet stands still while we listen. It is worth that only just after an answer, when
# the next question is often ready.
_SECONDS_AFTER_ANSWER = 0.3
_SECONDS_TO_END = 5

Lines = SimpleQueue[str | None]


def in_child(name: str, label: str, click: Click) -> Steps:
    """Closing the generator stops the process. Its scratch folder goes however it ends."""
    with tempfile.TemporaryDirectory(prefix="xl-uncert-", ignore_cleanup_errors=True) as scratch:
        child = _start(name, click, scratch)
        assert child.stdin is not None
        lines: Lines = SimpleQueue()
        Thread(target=_listen, args=[child.stdout, lines], daemon=True).start()
        try:
            yield from _relay(label, lines, child.stdin)
        finally:
            with suppress(OSError):
                child.stdin.close()
            child.terminate()
            with suppress(subprocess.TimeoutExpired):
                child.wait(_SECONDS_TO_END)


def _start(name: str, click: Click, scratch: str) -> "subprocess.Popen[str]":
    # -E and -P keep a workbook's folder and LibreOffice's own Python off the search path.
    command = [sys.executable, "-E", "-P", "-m", "xl_uncert", "menu-action", name]
    return subprocess.Popen(
        [*command, json.dumps([click.in_excel, click.file, scratch])],
        cwd=Path(sys.executable).anchor,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _listen(output: IO[str], lines: Lines) -> None:
    with output:
        for line in output:
            lines.put(line.strip())
    lines.put(None)


def _relay(label: str, lines: Lines, answers: IO[str]) -> Steps:
    status, last_words, patience = steps.wait(f"{label}: starting", 0.0), "", 0.0
    while True:
        try:
            line = lines.get(timeout=patience)
        except Empty:
            patience = 0.0
            yield status
            continue
        if line is None:
            yield steps.warn(steps.unexpected(label, last_words or "its process ended early."))
            return
        if not line.startswith(STEP_MARK):
            last_words = line or last_words
            continue
        step = Step(*json.loads(line.removeprefix(STEP_MARK)))
        if step.kind == steps.END.kind:
            return
        if step.kind == "progress":
            status, patience = step._replace(kind="wait"), 0.0
            continue
        try:
            reply = [(yield step), ""]
        except RefusedStepError as refusal:
            reply = ["", str(refusal)]
        # If the process has died, the end of its output says so.
        with suppress(OSError):
            print(json.dumps(reply), file=answers, flush=True)
        patience = _SECONDS_AFTER_ANSWER
