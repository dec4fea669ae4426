import pytest

from tests.hosts.excel.fake_excel import FakeExcel
from tests.hosts.excel.session import Session


@pytest.fixture
def excel():
    return FakeExcel()


@pytest.fixture
def session(monkeypatch, tmp_path):
    return Session(monkeypatch, tmp_path / "lab.xlsx")
