"""A word in place of the first reading must not pass for a heading."""

import pytest

from tests.support.data_files import read, refusal


@pytest.mark.parametrize(
    ("template", "content", "line"),
    [
        ("prediction-interval", "0;leak\n5;2.5\n10;3.1\n", 1),
        ("prediction-interval", "leak;1\n5;2.5\n10;3.1\n", 1),
        ("prediction-interval", "ERR;ERR\n5;2.5\n10;3.1\n", 1),
        ("bias", "Out of range\n1.2\n1.3\n", 1),
        ("bias", "Result\nErr 4\n1.2\n1.3\n", 2),
        ("bias", "Mass (g)\nleak\n1.2\n1.3\n", 2),
        ("bias", "leak\n1.2\nleak\n1.3\n1.4\n", 1),
        ("bias", "leak\n1.2\n1.3\nleak\n", 1),
        ("bias", "S9;leak\nS10;1.2\nS11;1.3\n", 1),
        ("bias", "10:01;leak\n10:02;1.2\n10:03;1.3\n", 1),
        ("bias", "leak;g\n1.2;g\n1.3;g\n", 1),
        ("precision", "A;leak\nA;1.2\nA;1.3\nB;1.4\nB;1.5\n", 1),
    ],
)
def test_a_word_that_the_file_shows_to_be_a_reading_is_refused(template, content, line):
    message = refusal(template, content)
    assert message.startswith(f"line {line}")
    assert "Correct it" in message


@pytest.mark.parametrize(
    "content",
    [
        "Lead\n1.2\n1.3\n1.4\n",
        "Error\n1.2\n1.3\n1.4\n",
        "Err (g)\n1.2\n1.3\n1.4\n",
        "Balance 2\nMass\n1.2\n1.3\n1.4\n",
        "Lead\n1.2\n1.3\nLead\n1.4\n",
        "Sample;Lead\nS1;1.2\nS2;1.3\nS3;1.4\n",
        "Result;Err\n1.2;0.1\n1.3;0.1\n1.4;0.2\n",
    ],
)
def test_true_headings_stay_headings(content):
    assert read("bias", content).columns["Results"] == [1.2, 1.3, 1.4]
