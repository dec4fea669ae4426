"""Standards and their responses, with any blanks and unknown samples."""

from functools import partial

from xl_uncert.importing.columns import take_columns
from xl_uncert.importing.data import Column
from xl_uncert.importing.layouts.layout import Layout

# A "Signal generator" is no signal, and a "Concentration found" no standard.
_AND_NO_MORE = r"\s*($|[(\[/,])"

X = Column(
    "X_values",
    "x",
    rf"^(x|applied|nominal|set ?point|sollwert)\b|^[ck]on[cz](entration|\.)?{_AND_NO_MORE}",
    hints=r"\b(ref(eren(ce|z))?|applied|nominal|conc(entration)?)\b",
    name_field="X_name",
    unit_field="X_unit",
)
Y = Column(
    "Y_values",
    "y",
    rf"^y\b|^(signal|response|absorbance|extinktion|peak area){_AND_NO_MORE}",
    hints=r"\b(signal|response|absorbance|read(ing)?|measured|messwert|istwert|indicat(ed|ion)|output|area)\b",
    name_field="Y_name",
    unit_field="Y_unit",
)
BLANKS = Column("Blanks", "blank", r"blan[ck]|blind|leerwert", optional=True)
SAMPLE_COLUMNS = (
    Column("Sample_names", "name", kind="text", optional=True),
    *(Column(f"Readings_{n}", f"reading {n}", optional=True) for n in (1, 2, 3)),
)

LINE = Layout("x, y", partial(take_columns, (X, Y)))
CURVE = Layout("x, y", partial(take_columns, (X, Y)))
LINE_AND_BLANKS = Layout("x, y, [blanks]", partial(take_columns, (X, Y), beside=[BLANKS]))
