"""Acceptance limits, tests that are undefined, and what a record says of its data file."""

from dataclasses import replace

import pytest

from tests.support.forms import Filled, filled, sample_with
from xl_uncert.importing.data import Data, Source
from xl_uncert.templates.forms import TEMPLATES

# Their mean is 10.1 and their standard deviation 0.0158, so the bias of 0.1 is significant.
BIASED = [10.08, 10.09, 10.1, 10.11, 10.12]
LIMITS = {
    "bias": ({"Max_RSD": 0.08}, "the relative standard deviation is 8.41%, above the limit of 8%"),
    "recovery": ({"Min_recovery": 0.995}, "the mean recovery is 98.8%, below the limit of 99.5%"),
    "precision": ({"Max_RSD": 0.05, "Max_RSD_repeatability": 0.05}, "reproducibility standard"),
    "calibration-curve": ({"Max_error": 0.05}, "read back is 5.47%, above the limit of 5%"),
    "prediction-interval": ({"Max_residual": 0.3}, "residual is 0.36 V, above the limit of 0.3 V"),
    "detection-limits": ({"Required_detection_limit": 0.05}, "above the limit of 0.05 µg/L"),
    "method-comparison": ({"Max_bias": 1.5}, "the bias is 1.7 mg/L, above the limit of 1.5 mg/L"),
    "top-down-uncertainty": ({"Target_relative_uncertainty": 0.06}, "is 6.39%, above the limit"),
    "uncertainty-budget": ({"Target_uncertainty": 0.05, "Trials": 10_000}, "is 0.0574 g, above"),
}
LEVELS = [1, 2, 3, 4, 5]
UNDEFINED = {
    "two results": ("bias", {"Results": [0.011, 0.013]}, "too few results to test"),
    "three points": (
        "prediction-interval",
        {"X_values": [1, 2, 20], "Y_values": [1, 2, 6]},
        "too few",
    ),
    "an exact line": ("calibration-curve", {"X_values": LEVELS, "Y_values": LEVELS}, "no scatter"),
    "an S with exact duplicates": (
        "calibration-curve",
        {"X_values": LEVELS * 2, "Y_values": [0.1, 0.12, 0.5, 0.88, 0.9] * 2},
        "The replicates agree in every digit",
    ),
    "a point that alone fixes the line": (
        "prediction-interval",
        {"X_values": [0, 0, 0, 0, 20], "Y_values": [1, 1.1, 0.9, 1.05, 5]},
        "Only 4 of the 5 points can be tested",
    ),
    "equal blanks": ("detection-limits", {"Blanks": [50] * 5}, "The blanks show no scatter"),
    "replicates in one group": (
        "precision",
        {"Groups": [*"aabc"], "Results": [1, 1.1, 1.2, 0.9]},
        "the scatter cannot be tested",
    ),
}


def biased(**limits):
    return filled("bias", Data({"Results": BIASED}, {"Reference": 10, **limits}))


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_that_is_missed_opens_the_verdict(name):
    fields, reason = LIMITS[name]
    form = filled(name, sample_with(name, fields))
    assert (form["Fit_for_purpose"], form["Status"]) == ("no", "attention")
    assert form["Verdict"].startswith("Not fit for purpose: the ")
    assert reason in form["Verdict"]


def test_a_significant_bias_is_no_finding_once_its_whole_interval_is_acceptable():
    harmless, on_the_limit = biased(Max_relative_bias=0.02, Max_RSD=0.01), biased(Max_bias=0.1)
    assert harmless["Verdict"].startswith("Fit for purpose: both acceptance limits are met. The")
    assert (harmless["Status"], on_the_limit["Status"]) == ("ok", "attention")
    assert on_the_limit["Fit_for_purpose"] == "yes"
    assert "interval reaches beyond the limit" in on_the_limit["Verdict"]


def test_a_near_miss_shows_the_digits_in_which_it_misses():
    form = filled("bias", Data({"Results": [10.0902, 10.1102]}, {"Reference": 10, "Max_bias": 0.1}))
    assert "the bias is 0.1002, above the limit of 0.1." in form["Verdict"]


def test_a_limit_for_what_is_undefined_is_not_met():
    fields = {"Reference": 0, "Max_relative_bias": 0.1}
    form = filled("bias", Data({"Results": [-0.1, 0.02, 0.1]}, fields))
    assert (form["Fit_for_purpose"], form["Status"]) == ("unknown", "attention")


@pytest.mark.parametrize(("name", "columns", "sentence"), UNDEFINED.values(), ids=UNDEFINED)
def test_no_verdict_passes_because_its_test_is_undefined(name, columns, sentence):
    form = filled(name, sample_with(name, **columns))
    assert form["Status"] == "attention"
    assert sentence in form["Verdict"]


def test_a_warning_about_the_data_file_is_a_finding_and_stays_text():
    warning = '=The results differ by "«Operator»", which was left out. ' * 5
    form = filled("bias", replace(sample_with("bias"), warnings=[warning.strip()]))
    assert form["Status"] == "attention"
    assert form["Verdict"].endswith(warning.strip())


def test_the_record_names_its_data_file_and_notices_a_change():
    source = Source("=run 7.csv", "0123456789abcdef" * 4, "Analyte = Pb")
    book = TEMPLATES["bias"].build(Data({"Results": BIASED}, {"Reference": 10}, source=source))
    form = Filled(book)
    names = ("Data_file", "Data_SHA256", "Data_selection", "Data_changed")
    assert [form[name] for name in names] == [source.name, source.sha256, source.selection, "no"]
    book["Data"]["B6"], book["Data"]["B7"] = BIASED[1], BIASED[0]
    assert Filled(book)["Data_changed"] == "yes"
