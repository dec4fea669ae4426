"""Plays Excel under Wine: python.exe client.py ADDIN SCENE prints what the scene saw, as JSON.

It is run by the installed Python, and takes only the tests' own modules from this checkout.
"""

import json
import operator
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

CHECKOUT = Path(__file__).parents[2]
sys.path.append(str(CHECKOUT))

from pyopenvba.interpreter._values import VBACurrency, VBADate  # noqa: E402

from tests.hosts.excel.at_ribbon import User, as_excel_saves  # noqa: E402
from tests.hosts.excel.fake_excel import ERROR_NUMBERS  # noqa: E402
from tests.support.sheets import build, content_of, recalculated  # noqa: E402
from tests.windows import real_com  # noqa: E402
from xl_uncert.formulas.values import ErrorValue  # noqa: E402
from xl_uncert.formulas.workbook import Range  # noqa: E402
from xl_uncert.recalc.calculation.our_functions import OurFunctions  # noqa: E402

# y = a·b, so that u = √((3 × 0.1)² + (2 × 0.2)²) = 0.5. The long model comes to the same.
STEPS = 20
MODELS = {
    "A1": [["a", 2, 0.1], ["b", 3, 0.2]],
    "A4": ["=B1*B2", "=B1*VLOOKUP(1,H1:I1,2,FALSE)*B2", "=1/0"],
    "E1": ["=A4", *(f"=E{row}*gain+$I$1-1" for row in range(1, STEPS))],
    "H1": [[1, 1]],
    "K1": [[1, 2.1], [2, 3.9], [3, 6.2], [4, 7.8], [5, 10.1]],
}


def opened(addin, content):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "Größe Ω.xlsx")).write_bytes(content)
        return real_com.excel_with(addin, path)


def with_models(addin):
    return opened(addin, recalculated(content_of(build(MODELS, {"gain": "Sheet1!$H$1"}))).content)


def calls(addin):
    excel = with_models(addin)
    inputs = excel.range("A1:C2")
    seen = {
        "plain": excel.call("U_CERTIFICATE", 3),
        "skipped": excel.call("U_CERTIFICATE", 3, None),
        "gaps": excel.call("U_CERTIFICATE", excel.put("N1", None, 4, None)),
        "table": excel.call("U_CERTIFICATE", [[2, 4, 6], [8, 10, 12]]),
        "text": excel.call("GUM_FORMAT", 1.2345, 0.012, None, "µΩ 𝜎 ł 日本"),
        "date": excel.call("U_CERTIFICATE", VBADate(45000.25), 1),
        "currency": excel.call("U_CERTIFICATE", [[VBACurrency("1.2345"), 2]], 1),
        "errors": [
            excel.call("U_TYPEA", excel.put("O1", 1, ErrorValue(code), 3)).code
            for code in ERROR_NUMBERS
        ],
        "traced": [
            excel.call("GUM_MODEL", excel.range(model), inputs, "u")
            for model in ("A4", "A5", f"E{STEPS}")
        ],
        "simulated": excel.call("MC_MODEL", excel.range("A4"), inputs, "u"),
        "why": excel.call("UNCERT_WHY", excel.range("A6")),
    }
    look = excel.windows.server.evaluated
    seen["search path"] = look("'|'.join(sys.path)").split("|")
    seen["has console"] = look("__import__('ctypes').windll.kernel32.GetConsoleWindow() != 0")

    real_com.kernel.TerminateProcess(killed := excel.windows.server.process(), 1)
    assert real_com.has_ended(killed)
    seen["after a kill"] = [excel.call("U_CERTIFICATE", 3), len(excel.windows.started)]
    second = excel.windows.server.process()
    excel.app.run("Events.Workbook_BeforeClose", False)
    seen["ends when Excel closes"] = real_com.has_ended(second)
    return seen


def crash(addin):
    """Whether the server outlives an Excel that never closed the add-in."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    excel = subprocess.Popen([sys.executable, "-B", __file__, addin, "serve_and_wait"], **pipes)
    server = real_com.process_with_id(int(excel.stdout.readline()))
    excel.kill()
    return {"server ends": real_com.has_ended(server)}


def serve_and_wait(addin):
    excel = real_com.excel_with(addin)
    excel.call("U_CERTIFICATE", 3)
    print(excel.windows.server.evaluated("os.getpid()"), flush=True)
    sys.stdin.read()


def workbooks(addin):
    """recalc stands in for Excel's own formulas, and each of our calls goes over COM."""
    from xl_uncert.templates.selftest import outcomes, selftest_workbook
    from xl_uncert.templates.selftest.cases import selftest_cases

    called = set()

    def over_com(content):
        excel = opened(addin, content)

        def call(_, name, arguments):
            called.add(name)
            return excel.call(
                name,
                *(
                    excel.range(each.area.a1, each.area.sheet) if isinstance(each, Range) else each
                    for each in arguments
                ),
            )

        return mock.patch.object(OurFunctions, "call", call)

    cases = selftest_cases()
    empty = selftest_workbook(cases)
    with over_com(recalculated(empty).content):
        results = list(outcomes(cases, empty))
    seen = {
        "passed": sum(result.passed for result in results),
        "failed": [repr(result) for result in results if not result.passed],
        "called": sorted(called),
        "changes": {},
    }
    for example in sorted((CHECKOUT / "workbooks" / "examples").glob("*.xlsx")):
        calculated = recalculated(example.read_bytes()).content
        with over_com(calculated):
            seen["changes"][example.name] = list(map(repr, recalculated(calculated).changes))
    return seen


def buttons(addin):
    """Two quick actions in the server, and two long ones in a process of their own."""
    cells = {"A1": [["Größe", 2], ["Ω", 3]], "B3": ["=B1*B2", "=1/0"]}
    excel = opened(addin, as_excel_saves(recalculated(cells).content))
    user = User(SimpleNamespace(setitem=operator.setitem), excel)
    with tempfile.TemporaryDirectory() as folder:
        copy, record = Path(folder, "für Zoë ł.xlsx"), Path(folder, "record.xlsx")
        user.select("B4")
        seen = {"why": user.press("Why this error")}
        seen["copy"] = user.press("Copy for a customer", paths=[copy])
        user.press("New record from a template", "1", paths=[record])
        user.press("Manual")
        seen["written"] = sorted(path.name for path in Path(folder).iterdir())
        seen["opened"] = [Path(path).name for path in user.opened]
        user.select("B3")
        seen["budget"] = user.press("Budget for this cell")
        excel.app.save(record := Path(folder, "with budget.xlsx"))
        seen["inputs"] = recalculated(record.read_bytes())["Budget!A8:J9"]
    return seen


def timings(addin, rounds=60):
    """For each call, its exchanges, and the median seconds in COM and Python and in all."""
    excel = with_models(addin)
    inputs, xs, ys = (excel.range(address) for address in ("A1:C2", "K1:K5", "L1:L5"))
    timed = {
        "`U_RECT(1)`, the plain call": ("U_RECT", 1),
        "`PI_LOWER` of five points": ("PI_LOWER", 2.5, ys, xs),
        "`GUM_MODEL` of a model in text": ("GUM_MODEL", "a*b", inputs, "u"),
        "`GUM_MODEL` traced through one cell": ("GUM_MODEL", excel.range("A4"), inputs, "u"),
        f"`GUM_MODEL` traced through {STEPS + 1} cells and a name": (
            *("GUM_MODEL", excel.range(f"E{STEPS}"), inputs, "u"),
        ),
    }
    excel.call("U_RECT", 1)
    server, taken = excel.windows.server, {title: [] for title in timed}
    # Taking turns, so that a busy spell of the machine does not fall on one of them.
    for _ in range(rounds):
        for title, call in timed.items():
            server.seconds.clear()
            start = time.perf_counter()
            assert isinstance(excel.call(*call), float)
            whole = time.perf_counter() - start
            taken[title].append((len(server.seconds), sum(server.seconds), whole))
    return {
        title: list(map(statistics.median, zip(*each, strict=True)))
        for title, each in taken.items()
    }


if __name__ == "__main__":
    scene = globals()[sys.argv[2]]
    print("SEEN", json.dumps(scene(sys.argv[1]), default=repr))
