"""Each point's own uncertainty budget, and its results rounded as a certificate gives them."""

from xl_uncert.templates.forms.instrument_calibration.components import Components
from xl_uncert.templates.forms.instrument_calibration.points import SHARE, Points
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import counted
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import WorkColumn

# More degrees of freedom than these count as infinitely many.
_MOST_DOF = "1E+6"


def add_fields(form: Form) -> None:
    for name, label, rule in (
        ("Given_k", "Coverage factor, if fixed", rules.AT_LEAST_1),
        ("Resolution", "Resolution", rules.NOT_NEGATIVE),
        ("Known_sd", "s, for a single reading", rules.NOT_NEGATIVE),
        ("Known_dof", "   its degrees of freedom", rules.AT_LEAST_1),
        ("Least_expanded", "Least U to state (CMC)", rules.NOT_NEGATIVE),
        ("Least_share", "   plus, of the reference", SHARE),
    ):
        form.field(name, label, None, rule, optional=True, panel=form.left)
    form.field("Reference_expanded", "U of the reference", None, rules.NOT_NEGATIVE, optional=True)
    form.field("Reference_share", "   plus, of its value", None, SHARE, optional=True)
    form.field("Reference_k", "   its coverage factor", 2, rules.AT_LEAST_1)


class Budget:
    """`u`, `dof`, `k` and `expanded` are those of each point's error. `dof` may be the text inf.

    `expanded` is never below the laboratory's capability (CMC), and `stated_u` is `expanded` / `k`.
    """

    def __init__(self, points: Points, components: Components) -> None:
        self._points, table = points, points.table
        self._check_fields()
        self.resolution = table.derived(
            "Resolution",
            f"IF(ISNUMBER({points.own_resolution}),{points.own_resolution},Resolution)",
        )
        stated = f"N(Reference_expanded)+N(Reference_share)*ABS({points.reference})"
        own = points.own_uncertainty
        self._parts = {
            title: table.derived(title, formula)
            for title, formula in (
                (
                    "u of the mean",
                    f"IF({points.count}>1,{points.sd}/SQRT({points.count}),N(Known_sd))",
                ),
                ("u of the resolution", f"{self.resolution}/SQRT(12)"),
                ("u of the reference", f"IF(ISNUMBER({own}),{own},{stated})/Reference_k"),
                ("u of the others", components.u(points.mean)),
            )
        }
        repeatability, *_, last = self._parts.values()
        self.u = table.derived("u", f"SQRT(SUMSQ({repeatability}:{last}))")
        per_dof = f"IF({points.count}>1,1/({points.count}-1),IF(ISNUMBER(Known_dof),1/Known_dof,0))"
        terms = (
            f"({repeatability}/{self.u})^4*{per_dof}+{components.welch_terms(points.mean, self.u)}"
        )
        inverse = table.derived("1/dof", f"IF({self.u}>0,{terms},0)")
        self.dof = table.derived("dof", f'IF({inverse}*{_MOST_DOF}<1,"inf",MAX(1,1/{inverse}))')
        self.k = table.derived("k", f"IF(ISNUMBER(Given_k),Given_k,GUM_K({self.dof},Level))")
        self._raise_to_capability()
        self._decimals = self._two_digits(self.expanded)
        table.form.work.name_column("Point_decimals", self._decimals)

    def _raise_to_capability(self) -> None:
        """The CMC is rounded up to two digits, so that the rounded U is not below it either."""
        table = self._points.table
        cmc = table.derived(
            "CMC", f"N(Least_expanded)+N(Least_share)*ABS({self._points.reference})"
        )
        least = f"IF({cmc}>0,ROUNDUP({cmc}*(1-1E-12),1-INT(LOG10({cmc}))),0)"
        own = f"{self.k}*{self.u}"
        self.expanded = table.derived("U", f"MAX({own},{least})")
        raised = table.derived("Raised", f"IF({self.expanded}>{own},1,0)")
        self.stated_u = table.derived(
            "Stated u", f"IF({raised}=1,{self.expanded}/{self.k},{self.u})"
        )
        table.form.work.value("Raised_to_capability", f"SUM({raised.whole})")

    def _check_fields(self) -> None:
        points = self._points
        table = points.table
        for fields, own, hint in (
            ("Resolution", points.own_resolution, "“Resolution”: the smallest step of a reading"),
            (
                "Reference_expanded,Reference_share",
                points.own_uncertainty,
                "“U of the reference”, as its certificate states it",
            ),
        ):
            table.form.checks.refuse(f"COUNT({fields},{own.whole})=0", f"Fill in the field {hint}.")
            refuse_rows(table, f"COUNT({fields},{own})=0", f"this point needs the field {hint}.")

    def _two_digits(self, expanded: WorkColumn) -> WorkColumn:
        """The decimals that leave U two digits, also where 0.0996 is rounded to 0.10."""
        table = self._points.table
        first = table.derived("First try", f"1-INT(LOG10({expanded}))")
        carried = f"IF(ROUND({expanded}*10^{first},0)>=100,1,0)"
        return table.derived("Decimals", f"IF({expanded}>0,{first}-{carried},10)")

    def rounded(self, title: str, column: WorkColumn) -> WorkColumn:
        """To the last digit of U. `decimals_below` shows it with its trailing zeros."""
        return self._points.table.derived(title, f"ROUND({column},{self._decimals})")

    @staticmethod
    def decimals_below(heading_row: int) -> str:
        """For `Shown.decimals`, in a table of the points whose headings stand in that row."""
        return f"INDEX(Point_decimals,ROW()-ROW($A${heading_row}))"

    def add_findings(self) -> None:
        form, counts = self._points.table.form, self._points.count.whole
        single, exact = f"COUNTIF({counts},1)", f"COUNTIF({self.u.whole},0)"
        form.finding(
            f"AND({single}>0,ISBLANK(Known_sd))",
            f"{counted(single, 'point has', 'points have')} one reading only, so U lacks the "
            "repeatability: fill in the field “s, for a single reading”.",
        )
        form.finding(f"{exact}>0", "An uncertainty of 0 cannot be right: check the entries.")

    @property
    def shown(self) -> list[Shown]:
        parts = (Shown(title, column, width=10) for title, column in self._parts.items())
        return [
            *parts,
            Shown("u, combined", self.u, width=10),
            Shown("Degrees of freedom", self.dof, shown="0.0", width=10),
        ]
