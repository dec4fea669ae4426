import pytest
from typer.testing import CliRunner

from xl_uncert.cli import app
from xl_uncert.functions.examples import Example
from xl_uncert.functions.registry import all_functions
from xl_uncert.templates.selftest import cases as selftest_cases


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def wrong_case(monkeypatch):
    cases = [("U_CERTIFICATE", Example("U_CERTIFICATE(5)", 3.0, "Wrong on purpose"))]
    monkeypatch.setattr(selftest_cases, "selftest_cases", lambda: cases)


def selftest(*arguments):
    return CliRunner().invoke(app, ["selftest", *arguments])


def test_it_reports_every_function_and_keeps_an_earlier_record(tmp_path):
    (tmp_path / "xl-uncert-selftest.xlsx").write_text("signed")
    done = selftest()
    assert done.exit_code == 0, done.output
    assert all(f"PASS  {name} " in done.output for name in all_functions())
    assert "Wrote xl-uncert-selftest-2.xlsx" in done.output
    assert (tmp_path / "xl-uncert-selftest.xlsx").read_text() == "signed"


@pytest.mark.usefixtures("wrong_case")
def test_a_failure_is_named_and_sets_the_exit_status(tmp_path):
    done = selftest("records/test.xlsx")
    assert done.exit_code == 1
    assert "Case 1: U_CERTIFICATE(5) gives 2.5, not 3.0" in done.output
    assert (tmp_path / "records/test.xlsx").is_file()


@pytest.mark.usefixtures("wrong_case")
@pytest.mark.parametrize(
    ("name", "cause"),
    [("old.xlsx", "exists"), ("new.csv", "must end"), ("old.xlsx/a.xlsx", "could not be written")],
)
def test_a_file_that_cannot_be_written_is_refused(tmp_path, name, cause):
    (tmp_path / "old.xlsx").write_text("signed")
    done = selftest(name)
    assert (done.exit_code, cause in done.output) == (2, True)
    assert (tmp_path / "old.xlsx").read_text() == "signed"
