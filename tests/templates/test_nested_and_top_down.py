"""Nested precision and top-down uncertainty. The standards' figures are second-hand."""

import numpy as np
import pytest

from tests.support.forms import filled, in_state, made_up, sample_with
from xl_uncert.importing.data import Data

# Nordtest TR 537, appendix 7: BOD of a reference material with the value 206.
BOD = [217, 213.5, 215.5, 211, 208.5, 218, 214.5, 205.5, 208.5]
BOD += [225.5, 218, 207.5, 219, 207.5, 221, 217.5, 217, 220.5]
ONE_MATERIAL = {"Bias_method": "crm", "Reference": 206, "U_reference": 2.5}


def test_the_glucose_of_ep05():
    form = in_state("nested-precision")
    found = [form[name] for name in ("Repeatability", "Total", "Relative_total", "Total_lower")]
    assert found == pytest.approx([2.810694, 3.596325, 0.014726965, 3.06959], rel=1e-6)
    assert form["Status"] == "ok"


def test_a_slip_marks_its_run_and_rows_may_come_in_any_order():
    data = made_up("nested-precision", 24)
    order = np.random.default_rng(1).permutation(24).tolist()
    columns = {name: [values[at] for at in order] for name, values in data.columns.items()}
    form = filled("nested-precision", Data(columns, {"Max_RSD": 0.01}))
    pairs = np.reshape(data.columns["Results"], (12, 2))
    assert form["Repeatability"] == pytest.approx(pairs.var(axis=1, ddof=1).mean() ** 0.5)
    notes = form.beside("Results", "Note")
    assert {order[at] for at, note in enumerate(notes) if "Wide scatter" in note} == {22, 23}
    assert form["Verdict"].startswith("Not fit for purpose: the relative total")


def test_the_ammonium_of_nordtest():
    form = in_state("top-down-uncertainty")
    found = [round(form[name], 2) for name in ("RMS_bias", "U_of_references")]
    assert (found, round(form["Expanded"], 1), form["Status"]) == ([2.26, 1.52], 6.4, "ok")


def test_one_material_may_be_its_own_control():
    form = filled("top-down-uncertainty", Data({"Results": BOD}, ONE_MATERIAL))
    assert [round(form[name], 1) for name in ("U_within", "U_bias", "U_combined")] == [
        2.6,
        4.5,
        5.2,
    ]
    assert "must then be from many days" in form["Verdict"]


def test_recoveries_controls_and_duplicates_on_the_absolute_scale():
    columns = {
        "Results": [95, 98, 97, 96, 99, 96],
        "Controls": [48, 50, 52],
        "Duplicates_1": [10, 23],
        "Duplicates_2": [13, 19],
    }
    fields = {"Scale": "absolute", "Bias_method": "rms", "Reference": 100, "U_reference": 1}
    form = filled("top-down-uncertainty", Data(columns, {**fields, "Coverage_factor": 3}))
    # By hand: s = 2; the duplicates give (9 + 16)/4; the squared biases sum to 71.
    assert form["Expanded"] == pytest.approx(3 * (4 + 6.25 + 71 / 6 + 1) ** 0.5)


@pytest.mark.parametrize(
    ("name", "fields", "columns", "hint"),
    [
        ("nested-precision", {}, {"Subgroups": [1] * 80}, "one group needs 2 subgroups"),
        ("top-down-uncertainty", {"Bias_method": None}, {}, "crm for repeats of one material"),
        ("top-down-uncertainty", {}, {"Controls": [1, 2, 3]}, "the same scatter twice"),
        ("top-down-uncertainty", {"Scale": "absolute"}, {}, "in the absolute field"),
        ("top-down-uncertainty", {"Relative_u_rw": None}, {}, "Enter control results"),
        ("top-down-uncertainty", {}, {"U_references": [1]}, "row 7: give the reference's standard"),
        ("top-down-uncertainty", {}, {"Duplicates_1": [1]}, "lacks a result"),
        ("top-down-uncertainty", {"Bias_method": "crm"}, {}, "references differ"),
    ],
)
def test_what_is_missing_or_at_odds_is_named(name, fields, columns, hint):
    form = filled(name, sample_with(name, fields, **columns))
    assert form["Status"] == "incomplete"
    assert hint in form["Verdict"]
