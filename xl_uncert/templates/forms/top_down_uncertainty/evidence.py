"""The three tables of a top-down estimate: references, control results and duplicates."""

from xl_uncert.importing.layouts import top_down as columns
from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import Grubbs
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import yes_or_no
from xl_uncert.templates.forms.parts.table_sheet import Shown

IS_RELATIVE = 'Scale="relative"'
# Relative results are shown in per cent.
FACTOR = f"IF({IS_RELATIVE},100,1)"

# An equal share for each table that is filled.
_RISK = risks.share("1/(1+(COUNT(Controls)>0)+(COUNT(Duplicates_1)>0))")
_NOTE_WIDTH = 14


def scatter_of(values: str) -> str:
    """The formula for the standard deviation on the chosen scale."""
    return f"_xlfn.STDEV.S({values})/IF({IS_RELATIVE},AVERAGE({values}),1)"


class References:
    """`arguments` are those of U_TOPDOWN from the results to their references' uncertainties."""

    def __init__(self, form: Form) -> None:
        wanted = (columns.NAMES, columns.RESULTS, columns.REFERENCES, columns.UNCERTAINTIES)
        self.table = table = Entries(form, wanted)
        table.need(1, "result on a reference")
        _, results, *own = table.values
        values, us = (
            table.column(
                field, f'IF({table.filled},IF({each}="",IF(ISBLANK({field}),"",{field}),{each}),"")'
            )
            for each, field in zip(own, ("Reference", "U_reference"), strict=True)
        )
        once = "in this row, or once on the sheet Record"
        refuse_rows(table, f'{values}=""', f"give the reference value {once}.")
        refuse_rows(
            table,
            f'{us}=""',
            f"give the reference's standard uncertainty {once}. It is a certificate's U over k.",
        )
        self.arguments = f"{results.whole},{values.whole},{us.whole}"
        self.biases = table.derived(
            "Bias", f"({results}-{values})*IF({IS_RELATIVE},100/{values},1)"
        )
        self.heading = form.heading('"Bias"', "Result_unit")
        self.test = Grubbs(table, self.biases, "bias", "biases", _RISK, label="Among the biases")
        headings = (
            "Material or round",
            form.heading('"Result"'),
            "Reference value",
            "Its standard uncertainty",
        )
        shown = [Shown(self.heading, self.biases, "Decimals", width=10)]
        table.show(headings, shown, self.test.note, (14, 10, 11, 13), _NOTE_WIDTH)


def add_controls(form: Form) -> Result:
    """Returns the result of the test for an outlier."""
    table = Entries(form, [columns.CONTROLS])
    form.checks.refuse(f"{table.count}=1", "Enter at least 2 control results, or none.")
    form.checks.refuse(
        f"AND({IS_RELATIVE},{table.count}>0,SUM(Controls)<=0)",
        "On the relative scale, the mean of the control results must be above 0.",
    )
    what = "control result", "control results"
    test = Grubbs(table, table.values[0], *what, _RISK, "Control", "Among the control results")
    table.show(["Control result"], note=test.note, widths=[10], note_width=_NOTE_WIDTH)
    return test.result


def add_duplicates(form: Form) -> Result:
    """Returns the result of Cochran's test of the widest pair."""
    table = Entries(form, [columns.FIRST, columns.SECOND])
    first, second = table.values
    refuse_rows(table, f'OR({first}="",{second}="")', "a pair of duplicates lacks a result.")
    squares = table.derived(
        "Square", f"(({first}-{second})/IF({IS_RELATIVE},{first}+{second},1))^2"
    )
    widest = form.work.cell("Widest pair", f"MAX({squares.whole})")
    rest, others = f"(SUM({squares.whole})-{widest})", f"({table.count}-1)"
    chance = f"IF({rest}>0,FDIST({widest}/({rest}/{others}),1,{others}),0)"
    test = f"IF({others}>0,{yes_or_no(f'{table.count}*{chance}<{_RISK}')},NA())"
    is_outlier = f'AND(Duplicate_outlier="yes",{squares}={widest})'
    note = table.column("Outlier note", f'IF({is_outlier},"Outlier: check it","")')
    form.finding('Duplicate_outlier="yes"', "One pair of duplicates is an outlier: see the table.")
    form.finding(f"{table.count}=1", "One pair of duplicates is too few to test.")
    table.show(["Duplicate 1", "Duplicate 2"], note=note, widths=(10, 10), note_width=_NOTE_WIDTH)
    label = risks.at_risk("Among the duplicates", _RISK)
    return Result(label, test, "Duplicate_outlier", shown="General")
