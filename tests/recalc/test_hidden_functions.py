import pytest

from tests.support.sheets import build, content_of
from xl_uncert.recalc.calculation.hidden_functions import hidden_functions
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Package


@pytest.mark.parametrize(
    ("name", "definition", "formula", "is_reported"),
    [
        ("u_resolution", "Sheet1!$A$1", "=2*U_RESOLUTION(A1)", True),
        ("u_typeA", "0.1", "=U_TYPEA(A1:A3)", True),
        ("u_resolution", "Sheet1!$A$1", '=u_resolution+LEN("U_RESOLUTION(")', False),
        ("u_rect", "_xlfn.LAMBDA(_xlpm.a,_xlpm.a/SQRT(3))", "=U_RECT(A1)", False),
        ("sum", "1", "=SUM(A1)", False),
    ],
)
def test_a_name_that_hides_a_function_in_use_is_reported(name, definition, formula, is_reported):
    book = Book(Package(content_of(build({"B1": formula}, {name: definition}))))
    messages = [finding.message for finding in hidden_functions(book)]
    assert len(messages) == is_reported
    assert all(f"The name {name} hides" in text and "Sheet1!B1" in text for text in messages)
