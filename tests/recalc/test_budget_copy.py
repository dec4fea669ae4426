"""The copy that `xl-uncert budget` writes, filled in as a user would."""

import io
import math
import re
import statistics

import openpyxl
import pytest
from openxml_audit import OpenXmlValidator
from scipy import stats

from tests.support.command import xl_uncert
from tests.support.raw_sheets import cell, raw_workbook
from tests.support.sheets import Saved, build, content_of, packed, parts_of
from xl_uncert.budget_sheet import NoBudgetError
from xl_uncert.recalc.budget_copy import with_budget
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.xlsx.errors import FileError

MASSES = [10.02, 10.05, 9.98, 10.01]
DENSITY = {
    "Lab's data!A1": [["Volume (mL)", 4], ["Purity", 0.98], ["Mass (g)", *MASSES]],
    "A1": [["Density (g/mL)", "=AVERAGE('Lab''s data'!B3:E3)*'Lab''s data'!B2/'Lab''s data'!B1"]],
}
MASS, U_MASS = statistics.mean(MASSES), statistics.stdev(MASSES) / 2
SENSITIVITIES = [-MASS * 0.98 / 16, MASS / 4, 0.98 / 4]
NAMES = ("statement", "warning", "u", "dof", "expanded", "inputs")


@pytest.fixture(scope="module")
def copy():
    return with_budget(content_of(DENSITY), "Sheet1!B1")


def filled_in(content, **cells):
    settings = {f"Budget!{at}": value for at, value in ({"M4": 20_000} | cells).items()}
    done = calculate(content, settings, [f"Budget_{name}" for name in NAMES])
    return {name: done.values[f"Budget_{name}"] for name in NAMES} | {"done": done}


def column(table, heading):
    return [row[table[0].index(heading)] for row in table[1:]]


def errors_in(content, tmp_path):
    (path := tmp_path / "copy.xlsx").write_bytes(content)
    errors = OpenXmlValidator().validate(path).errors
    return [error.description for error in errors if error.severity.name == "ERROR"]


def test_sensitivities_and_type_a_are_there_at_once_but_no_result(copy):
    assert column(copy.table, "Name") == ["Volume", "Purity", "Mass"]
    assert column(copy.table, "Sensitivity") == pytest.approx(SENSITIVITIES, rel=1e-12)
    assert column(copy.table, "Standard uncertainty") == [None, None, pytest.approx(U_MASS)]
    assert column(copy.table, "Degrees of freedom") == [None, None, 3]
    assert "2 inputs are missing an uncertainty: Volume · Purity." in copy.statement
    partly = filled_in(copy.content, H8=0.01, H9=" ")
    assert "1 input is missing an uncertainty: Purity." in partly["statement"]
    assert (partly["u"], partly["done"].findings) == ("", ())


def test_filled_in_it_gives_the_gum_s_result(copy):
    found = filled_in(copy.content, E8=0.012, E9=0.004, F9="normal", G9=2)
    us = [0.012 / math.sqrt(3), 0.002, U_MASS]
    parts = [abs(c) * u for c, u in zip(SENSITIVITIES, us, strict=True)]
    u = math.hypot(*parts)
    dof = u**4 / (parts[2] ** 4 / 3)
    assert (found["u"], found["dof"]) == pytest.approx((u, dof))
    assert found["expanded"] == pytest.approx(u * stats.t.ppf(0.975, int(dof)))
    assert found["statement"].startswith("Density = (2.454 ± 0.015) g/mL, with k = 2 for 95 %")
    assert (found["warning"], found["done"].findings) == ("", ())
    assert column(found["inputs"], "Resulting u") == pytest.approx(us)
    assert column(found["inputs"], "Share") == pytest.approx([(part / u) ** 2 for part in parts])
    sheet = Saved(found["done"].content)
    for by_gum, simulated in sheet["Budget!B13:C13"] + sheet["Budget!B18:C19"]:
        assert simulated == pytest.approx(by_gum, abs=u / 2)
    chart = parts_of(copy.content)["xl/charts/chart1.xml"].decode()
    labels = chart.partition("<c:f>")[2].partition("<")[0]
    assert sheet[labels] == [["Purity"], ["Volume"], ["Mass"]]


def test_zero_is_exact_and_correlations_and_a_fixed_k_count(copy):
    assert filled_in(copy.content, H8=0, H9=0)["u"] == pytest.approx(0.245 * U_MASS)
    found = filled_in(copy.content, H8=0.01, H9=0.01, J5=3, A22="Volume", B22="Purity", C22=1)
    u = math.hypot(0.01 * (SENSITIVITIES[0] + SENSITIVITIES[1]), 0.245 * U_MASS)
    assert (found["u"], found["expanded"]) == pytest.approx((u, 3 * u))


def test_a_further_row_for_an_input_adds_to_it(copy):
    found = filled_in(copy.content, H8=0, H9=0, A11="Mass", H11=0.03)
    assert found["u"] == pytest.approx(0.245 * math.hypot(U_MASS, 0.03))
    assert (
        "missing an uncertainty: Mass"
        in filled_in(copy.content, H8=0, H9=0, A11="Mass")["statement"]
    )


@pytest.mark.parametrize("entry", ["abc", -1])
def test_a_bad_entry_gives_its_cause_and_no_result(copy, entry):
    found = filled_in(copy.content, H8=entry, H9=0)
    assert found["statement"].startswith("No result: ")
    assert "H8" in found["statement"]
    assert found["u"] == ""


def test_the_named_table_serves_as_inputs_elsewhere(copy):
    book = openpyxl.load_workbook(io.BytesIO(copy.content))
    book["Sheet1"]["D1"] = '=GUM_MODEL(B1,Budget_inputs,"u")'
    found = filled_in(content_of(book), E8=0.01, H9=0.002)
    assert Saved(found["done"].content)["D1"] == pytest.approx(found["u"])


def test_other_parts_stay_and_a_second_budget_has_names_of_its_own(copy, tmp_path):
    second = with_budget(copy.content, "Sheet1!B1", exact=["Lab's data!B1:B2"])
    before, after = parts_of(copy.content), parts_of(second.content)
    assert {name for name in before if before[name] != after[name]} == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    }
    assert (
        parts_of(content_of(DENSITY))["xl/worksheets/sheet1.xml"]
        == after["xl/worksheets/sheet1.xml"]
    )
    values = calculate(second.content, get=["Budget_u", "Budget 2!Budget_u"]).values
    assert list(values.values()) == ["", pytest.approx(0.245 * U_MASS)]
    assert errors_in(second.content, tmp_path) == errors_in(content_of(DENSITY), tmp_path)


@pytest.mark.filterwarnings("ignore:Workbook contains no default style")
def test_labels_stay_text_in_a_workbook_without_styles(tmp_path):
    label = '+HYPERLINK("x")&<'
    parts = parts_of(raw_workbook({"A1": label, "B1": 2, "B2": cell(6, "3*B1")}))
    del parts["xl/styles.xml"]
    for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
        parts[name] = re.sub(rb"<[^<]*styles.xml[^>]*>", b"", parts[name])
    made = with_budget(packed(parts), "B2")
    name = openpyxl.load_workbook(io.BytesIO(made.content))["Budget"]["A8"]
    assert (name.value, name.data_type) == (label, "s")
    assert errors_in(made.content, tmp_path) == []


@pytest.mark.parametrize("name", ["Left", None])
def test_two_equal_inputs_that_come_to_share_a_name_are_not_merged_in_silence(name):
    made = with_budget(content_of({"A1": [["Left", 5], ["Right", 5], ["", "=B1*B2^2"]]}), "B3")
    assert "own name" in filled_in(made.content, H8=0.01, H9=0.01, A9=name)["warning"]


def test_a_strict_file_gets_strict_parts():
    def strict(part):
        usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
        return re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", part)

    parts = {name: strict(part) for name, part in parts_of(content_of(DENSITY)).items()}
    added = parts_of(with_budget(packed(parts), "Sheet1!B1").content)
    for name in added.keys() - parts.keys():
        assert not re.search(rb"openxmlformats.org/(?!package)", added[name]), name


@pytest.mark.parametrize(
    ("formula", "slopes"), [("=IF(A2=0,A1,A1+0.9*A2)", [1, 0.9]), ("=2*A1+SQRT(A2)", [2, ""])]
)
def test_first_sensitivities_at_a_guard_and_where_one_does_not_exist(formula, slopes):
    made = with_budget(content_of({"A1": [10, 0, formula]}), "A3")
    assert column(made.table, "Sensitivity") == slopes


def test_two_readings_alone_give_a_result_at_once_with_nothing_in_error():
    made = with_budget(content_of({"A1": [1.0, 1.2, "=2*AVERAGE(A1:A2)"]}), "A3")
    assert "2.2 ± 2.5, with k = 12.71" in made.statement
    assert calculate(made.content).findings == ()


def test_refusals():
    with pytest.raises(NoBudgetError, match=r"Sheet1!A2 cannot be calculated.*OTHER"):
        with_budget(content_of({"A1": [2, "=OTHER()", "=A1*A2"]}), "A3")
    book = build({"A1": [2, "=2*A1"]})
    book.security.lockStructure = True
    with pytest.raises(FileError, match="protected against new sheets"):
        with_budget(content_of(book), "A2")


def test_the_command_overwrites_nothing(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(content_of(DENSITY))
    first, again = (
        xl_uncert("budget", "a.xlsx", "--result", "Sheet1!B1", cwd=tmp_path) for _ in "12"
    )
    assert (first.returncode, first.stderr) == (0, "")
    assert "Wrote a.budget.xlsx" in first.stdout
    assert "2.50375" in first.stdout
    assert (again.returncode, "a.budget.xlsx exists" in again.stderr) == (2, True)
