"""Order of calculation, shared formulas, tables, filters, and cells that cannot be computed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.worksheet.table import Table, TableColumn

from tests.support.raw_sheets import cell, raw_workbook, sheet_xml
from tests.support.sheets import build, edited, parts_of, recalculated
from xl_uncert import ErrorValue


@given(st.permutations(range(1, 13)), st.data())
def test_cells_are_calculated_after_those_they_read_wherever_they_lie(rows, data):
    cells, expected = {f"A{rows[0]}": 3}, {rows[0]: 3}
    for row in rows[1:]:
        first, second = (data.draw(st.sampled_from(list(expected))) for _ in range(2))
        cells[f"A{row}"] = f'=U_CERTIFICATE(A{first},0.5)+INDIRECT("A{second}")'
        expected[row] = 2 * expected[first] + expected[second]
    assert recalculated(cells)["A1:A12"] == [[expected[row]] for row in range(1, 13)]


def test_a_long_chain_that_runs_upwards():
    cells = {"A1": [f"=A{row + 1}+1" for row in range(1, 3001)]}
    assert recalculated(cells)["A1"] == 3000


def test_copied_formulas_move_their_relative_references_only():
    rows = range(1, 4)
    done = recalculated(
        {
            "A1": [[1, 10], [2, 20], [4, 40]],
            "C1": [[f"=SUM(A$1:A{row})+$A{row}", f"=SUM(B$1:B{row})+$A{row}"] for row in rows],
            "E1": [f'=A{row}&"A1"&LOG10(10)&next' for row in rows],
            "F1": [f"=SUM(A{row}:INDEX($A$1:$A$3,3))" for row in rows],
            "G1": [f"=_xlfn.LAMBDA(_xlpm.x,_xlpm.x*A{row})(B{row})" for row in rows],
            "H1": ["=A1*2", "=A2*3", "=A2*3"],
        },
        {"next": "Sheet1!$B1"},
    )
    assert done["C1:H3"] == [
        [2, 11, "1A1110", 7, 10, 2],
        [5, 32, "2A1120", 6, 40, 6],
        [11, 74, "4A1140", 4, 160, 6],
    ]


def test_shared_formulas_are_calculated_and_stay_shared():
    master = cell(0, "U_CERTIFICATE(A1)+SUM($A$1:A1)", t="shared", ref="B1:C2", si=0)
    follower = cell(0, "", t="shared", si=0)
    source = {"A1": 2, "A2": 4, "B1": master, "B2": follower, "C1": follower, "C2": follower}
    done = recalculated(raw_workbook(source))
    assert done["B1:C2"] == [[3, 6.5], [8, 21]]
    assert sheet_xml(done.content).count('t="shared"') == 4


def test_a_result_may_change_its_kind():
    old = [1.0, "text", True, ErrorValue("#N/A"), None]
    new = {'" a<&"&CHAR(13)': " a<&\r", "1=1": True, "1/0": ErrorValue("#DIV/0!"), "2": 2, '""': ""}
    for formula, expected in new.items():
        cells = {f"A{row}": cell(saved, formula) for row, saved in enumerate(old, 1)}
        values = recalculated(raw_workbook(cells))["A1:A5"]
        assert [repr(value) for (value,) in values] == [repr(values[0][0])] * 5
        assert values[0][0] == expected


def test_table_references():
    workbook = build(
        {
            "A1": [
                ["Reading", "u [mV]", "Share"],
                [10, 3, "=Run[[#This Row],[Reading]]/SUM(Run[Reading])"],
                [30, 4, "=Run[[#This Row],[Reading]]/SUM(Run[Reading])"],
                ["=SUBTOTAL(109,Run[Reading])", None, None],
            ],
            "Other!A1": [
                "=GUM_COMBINED(Run[u '[mV']])",
                "=Run[[#Totals],[Reading]]",
                "=SUM(Run[[Reading]:[u '[mV']]])",
                "=ROWS(Run[#All])*10+ROWS(Run[])",
                "=Run[[#Headers],[Share]]",
                "=SUM(Run)",
                "=Run[[#This Row],[Reading]]",
            ],
        }
    )
    columns = [TableColumn(at, name=name) for at, name in enumerate(["Reading", "u [mV]", "Share"])]
    table = Table(displayName="Run", ref="A1:C4", totalsRowCount=1, tableColumns=columns)
    workbook.active.add_table(table)
    done = recalculated(workbook)
    assert done["C2:C3"] == [[0.25], [0.75]]
    assert done["Other!A1:A7"] == [[5], [40], [47], [42], ["Share"], [48], [ErrorValue("#VALUE!")]]


@pytest.mark.parametrize(("filtered", "plain_total"), [(True, 5), (False, 7)])
def test_subtotal_leaves_out_filtered_rows_hidden_rows_and_subtotals(filtered, plain_total):
    totals = ["=SUBTOTAL(9,A2:A5)", "=SUBTOTAL(109,A2:A5)", "=_xlfn.AGGREGATE(9,1,A2:A5)"]
    workbook = build({"A1": ["x", 1, 2, 4, "=SUBTOTAL(9,A2:A2)"], "C6": [*totals, "=SUM(A2:A5)"]})
    workbook.active.row_dimensions[3].hidden = True
    if filtered:
        workbook.active.auto_filter.ref = "A1:A4"
        workbook.active.auto_filter.add_filter_column(0, ["1", "4"])
    assert recalculated(workbook)["C6:C9"] == [[plain_total], [5], [5], [8]]


def test_dates_count_from_1904_where_the_workbook_says_so():
    source = edited(
        {"A1": "=YEAR(366)"}, "<workbookPr/", '<workbookPr date1904="1"/', "xl/workbook.xml"
    )
    assert recalculated(source)["A1"] == 1905


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("IFERROR(OTHER_ADDIN(A9),0)", "uses OTHER_ADDIN"),
        ("_xll.RiskNormal(1,2)", "uses RISKNORMAL"),
        ("[1]Certificate!B2*2", "another file"),
        ("IFERROR('[2]My sheet'!B2,0)", "another file"),
        ("SUM([1]!limits)", "another file"),
        ("linked", "another file"),
        ('INDIRECT("[other.xlsx]Sheet1!A1")', "another file"),
        ("A1+1", "circular"),
        ("SUM(A:A)", "circular"),
        ('CELL("filename")', "uses CELL"),
        ('_xlfn.WEBSERVICE("x")', "uses WEBSERVICE"),
        ('GETPIVOTDATA("x",A9)', "uses GETPIVOTDATA"),
        ("cmd|'/c calc'!A0", ""),
        ("SUM(1,", "cannot be read"),
        pytest.param(f"GCD({','.join(['*'.join(['A9'] * 10)] * 255)})", "too much", id="long"),
        ('MATCH("ø*",D1:D9,0)', "wildcard"),
        ("SUM((D1~D3))", "LibreOffice"),
        ('COUNTIF(D1,">=01.01.2024")+VALUE("03/04/2024")', "regional settings"),
        ("1E+999", "cannot be read"),
        ("{1,2;3}", "cannot be read"),
    ],
)
def test_a_cell_that_cannot_be_computed_keeps_its_value_as_do_its_dependents(formula, cause):
    cells = {
        "A1": cell(7, formula),
        "B1": cell(8, "IFERROR(U_CERTIFICATE(A1),0)"),
        "B2": cell(9, "SUM(B1,1)"),
        "C1": cell(0, "1+1"),
    }
    done = recalculated(raw_workbook(cells, {"linked": "[1]Sheet1!$A$1"}))
    assert done["A1:C2"] == [[7, 8, 2], [None, 9, None]]
    assert cause in done.findings["A1"].message
    assert {at: (found.kind, found.origin) for at, found in done.findings.items()} == {
        "A1": ("kept", ""),
        "B1": ("dependent", "Sheet1!A1"),
        "B2": ("dependent", "Sheet1!A1"),
    }


def test_every_cell_of_a_circle_is_named_and_excel_is_asked_to_recalculate():
    cells = {"A1": cell(1, "A2"), "A2": cell(2, "A3"), "A3": cell(3, "A2"), "B1": cell(0, "5")}
    source = edited(raw_workbook(cells), ' fullCalcOnLoad="1"', "", "xl/workbook.xml")
    done = recalculated(source)
    assert [found.kind for found in done.findings.values()] == ["dependent", "kept", "kept"]
    assert b'fullCalcOnLoad="1"' in parts_of(done.content)["xl/workbook.xml"]


def test_precision_as_displayed_is_not_guessed_at():
    source = raw_workbook({"A1": cell(0.33, "1/3")})
    done = recalculated(edited(source, "<calcPr", '<calcPr fullPrecision="0"', "xl/workbook.xml"))
    assert done["A1"] == 0.33
    assert "precision as displayed" in done.findings["A1"].message


def test_a_what_if_table_keeps_its_values():
    table = cell(1, "", t="dataTable", ref="B1:B2", r1="A1")
    done = recalculated(raw_workbook({"B1": table, "B2": 2, "C1": cell(5, "B2")}))
    assert done["B1:C2"] == [[1, 5], [2, None]]
    assert list(done.findings) == ["B1", "C1"]


def test_our_errors_are_listed_with_their_cause_unless_the_sheet_handles_them():
    done = recalculated(
        {
            "A1": [2.1, "<LOD", 2.3],
            "B1": [
                "=2*U_TYPEA(A1:A3)",
                '=IFERROR(U_TYPEA(A1:A3),"")',
                "=1/0",
                "=ISERROR(U_RECT(-1))",
            ],
        }
    )
    assert list(done.findings) == ["B1"]
    assert done.findings["B1"].message == (
        'U_TYPEA gives #VALUE!: values at position 2 (A2) is "<LOD", not a number.'
    )


def test_a_boolean_that_libreoffice_saved_as_a_number_is_no_change():
    done = recalculated(raw_workbook({"A1": cell(1, "1=1"), "A2": cell(1, "1=2")}))
    assert [change.cell for change in done.changes] == ["Sheet1!A2"]
    assert done["A1"] is True


def test_rounding_that_a_residual_magnifies_is_no_change_but_a_stale_value_is():
    third = 0.333333333333333
    cells = {
        "A1": cell(third, "1/3"),
        "A2": cell(third - 0.3333333, "A1-0.3333333"),
        "A3": cell(1.000000001, "1"),
        "A4": cell(2e-18, "1E-18"),
    }
    done = recalculated(raw_workbook(cells))
    assert [change.cell for change in done.changes] == ["Sheet1!A3", "Sheet1!A4"]
    assert done["A2"] == 1 / 3 - 0.3333333
