import contextlib
import io
import json
import struct
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.command import xl_uncert
from tests.support.raw_sheets import SHEET_PART, cell, raw_workbook
from tests.support.sheets import edited, packed, parts_of, recalculated
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.xlsx.errors import FileError

GOOD = raw_workbook({"A1": 1.5, "A2": "text", "B1": cell(0, "2*A1")}, {"k": "Sheet1!$A$1"})
OLE = bytes.fromhex("D0CF11E0A1B11AE1") + bytes(600)
MOST_MEMORY = 1_500_000_000


def with_entities(declarations):
    source = edited(GOOD, "<worksheet", f"<!DOCTYPE worksheet [{declarations}]><worksheet")
    return edited(source, "<v>text</v>", "<v>&e9;</v>")


def zip_bomb():
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open(SHEET_PART, "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(1_000_000))
    return buffer.getvalue()


def bad_files(secret):
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    bomb = zip_bomb()
    without_sheet = {name: part for name, part in parts_of(GOOD).items() if name != SHEET_PART}
    return {
        "empty.xlsx": (b"", "empty"),
        "cut.xlsx": (GOOD[: len(GOOD) // 2], "damaged"),
        "text.xlsx": (b"x;y\n1;2\n", "not an .xlsx"),
        "old.xls": (OLE, ".xls"),
        "locked.xlsx": (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        "binary.xlsb": (packed({"xl/workbook.bin": b""}), ".xlsb"),
        "open.ods": (packed({"mimetype": b"application/vnd.oasis"}), ".ods"),
        "letter.xlsx": (packed({"word/document.xml": b"<a/>"}), "no workbook"),
        "sheetless.xlsx": (packed(without_sheet), "missing"),
        "broken.xlsx": (edited(GOOD, "</sheetData>", ""), "not well-formed"),
        "number.xlsx": (edited(GOOD, "<v>1.5</v>", "<v>1,5</v>"), "cannot be read"),
        "laughs.xlsx": (with_entities('<!ENTITY e0 "ha">' + laughs), "damaged"),
        "outside.xlsx": (with_entities(f'<!ENTITY e9 SYSTEM "{secret.as_uri()}">'), "entities"),
        "bomb.xlsx": (bomb, "500 MB"),
        "liar.xlsx": (
            bomb.replace(struct.pack("<I", 501_000_000), struct.pack("<I", 9)),
            "damaged",
        ),
        "array.xlsx": (raw_workbook({"A1": cell(0, "1", spill="A1:XFD1048576")}), "range"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is that of Linux")
def test_each_kind_of_bad_file_gets_its_cause_and_the_batch_goes_on(tmp_path):
    def cap_memory():
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))

    secret, folder, report = tmp_path / "secret.txt", tmp_path / "in", tmp_path / "report.json"
    secret.write_text("not for the workbook")
    folder.mkdir()
    files = bad_files(secret)
    for name, (content, _) in {**files, "zz.xlsx": (GOOD, "")}.items():
        (folder / name).write_bytes(content)
    done = xl_uncert(
        *("recalc", folder, tmp_path / "absent.xlsx", "--out", tmp_path / "out"),
        *("--report", report),
        preexec_fn=cap_memory,
    )
    assert (done.returncode, done.stderr) == (2, "")
    failures = {file["file"]: file["failure"] for file in json.loads(report.read_text())["files"]}
    for name, (content, cause) in files.items():
        assert cause in failures[str(folder / name)]
        assert failures[str(folder / name)] in done.stdout
        assert (folder / name).read_bytes() == content
    assert "no such file" in failures[str(tmp_path / "absent.xlsx")]
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["zz.xlsx"]


@given(st.integers(0, len(GOOD) - 1), st.binary(min_size=1, max_size=8))
def test_damage_to_the_zip_is_refused_or_harmless(position, noise):
    with contextlib.suppress(FileError):
        done = calculate(GOOD[:position] + noise + GOOD[position + len(noise) :], get=["B1"])
        assert done.values == {"B1": 3}


@given(st.sampled_from([SHEET_PART, "xl/workbook.xml", "xl/_rels/workbook.xml.rels"]), st.data())
def test_a_strange_attribute_is_refused_or_read_but_is_no_fault_of_ours(part, data):
    pieces = parts_of(GOOD)[part].split(b'"')
    position = data.draw(st.integers(0, len(pieces) // 2 - 1)) * 2 + 1
    pieces[position] = data.draw(st.sampled_from([b"", b"-1", b"0", b"A0", b"s", b"9" * 30]))
    with contextlib.suppress(FileError):
        assert calculate(packed(parts_of(GOOD) | {part: b'"'.join(pieces)})).content


FUNCTIONS = """
    SUM IF IFERROR CHOOSE INDEX OFFSET INDIRECT ROW ROWS LET LAMBDA MAP BYROW REDUCE SUBTOTAL
    AGGREGATE SUMIF LOOKUP TINV INT COS STEYX SHEET ISFORMULA SINGLE U_RECT CAL_Y UNCERT_WHY"""
functions = st.sampled_from(FUNCTIONS.split())
OPERANDS = [
    "A1",
    "A1:B2",
    "C9",
    "1",
    "0",
    "-1",
    "9",
    "1E+300",
    "k",
    '"A1"',
    "#N/A",
    "{1,2}",
    "TRUE",
]
formula_texts = st.recursive(
    st.sampled_from(OPERANDS),
    lambda parts: st.one_of(
        st.builds("({}{}{})".format, parts, st.sampled_from("+^&=:, "), parts),
        st.builds("{}({})".format, functions, st.lists(parts, max_size=4).map(",".join)),
    ),
    max_leaves=8,
)
noise = st.text("()+-^%&=:,;{}!#@ '\"[]$A1E.", min_size=2, max_size=8)


@given(st.lists(formula_texts | noise, min_size=20, max_size=20))
def test_any_formula_text_gets_a_value_or_a_finding(formulas):
    cells = {f"D{row}": cell(None, formula) for row, formula in enumerate(formulas, 1)}
    done = recalculated(raw_workbook({"A1": 2, "B2": "x", **cells}, {"k": "Sheet1!$A$1"}))
    assert all(done[at] is not None or at in done.findings for at in cells)
    assert "fault in xl-uncert" not in repr(done.findings)
