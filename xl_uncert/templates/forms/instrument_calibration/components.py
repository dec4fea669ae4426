"""Further components of uncertainty, which every point's budget takes."""

from xl_uncert.importing.data import Column
from xl_uncert.templates.forms.instrument_calibration.points import SHARE
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import cell_text, either, say
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import styles

_DIVISORS = {"rectangular": "SQRT(3)", "triangular": "SQRT(6)", "U-shaped": "SQRT(2)"}
_COLUMNS = {
    "Component": (Column("Component_names", "name", kind="text"), 30),
    "± figure": (Column("Component_figures", "the ± figure", optional=True), 13),
    "plus ± share of the reading": (Column("Component_shares", "the share", optional=True), 15),
    "Distribution": (
        Column(
            "Component_distributions", "distribution", kind="text", choices=("normal", *_DIVISORS)
        ),
        14,
    ),
    "k, if normal": (Column("Component_factors", "k", optional=True), 13),
    "Degrees of freedom": (Column("Component_dofs", "dof", kind="dof", optional=True), 12),
}
_GUIDE = (
    "Enter what else is uncertain, such as drift or temperature: in the instrument's unit, as a "
    "share of the reading, or as the sum of both. A normal one needs its k, which is 1 for a "
    "standard uncertainty. The components print on the sheet Record, not from here."
)
_ROOM = 12
_CHARACTERS_A_LINE = 125


class Components:
    def __init__(self, form: Form) -> None:
        sheet = form.add_sheet("Components", "Further components", _GUIDE, printed=False)
        columns, widths = zip(*_COLUMNS.values(), strict=True)
        self._table = table = Entries(form, columns, sheet, room=_ROOM)
        letters = table.show([*_COLUMNS], widths=widths)
        # In a cell that shows a percentage, a spreadsheet takes a typed 0.5 for 0.5%.
        for (cell,) in sheet.sheet[table.area(letters[2], letters[2])]:
            cell.number_format = SHARE.shown
        _, figure, share, distribution, k, dof = table.values
        self._check_rows()
        divisor = "".join(f'IF({distribution}="{name}",{each},' for name, each in _DIVISORS.items())
        divisor += str(k) + ")" * len(_DIVISORS)
        self._fixed, self._share = (
            table.column(title, f"IFERROR(IF({table.filled},N({column})/{divisor},0),0)").whole
            for title, column in (("u", figure), ("Relative u", share))
        )
        self._per_dof = table.column("1/dof", f"IF(N({dof})>0,1/{dof},0)").whole

    def _check_rows(self) -> None:
        table = self._table
        _, figure, share, distribution, k, dof = table.values
        is_normal = f'{distribution}="normal"'
        is_limit = "OR(" + ",".join(f'{distribution}="{name}"' for name in _DIVISORS) + ")"
        for condition, hint in (
            (
                f"OR(COUNT({figure},{share})=0,N({figure})<0,N({share})<0,N({share})>=1)",
                "enter a ± figure of 0 or more, or a share of the reading such as 0.5%.",
            ),
            (
                f"NOT(OR({is_normal},{is_limit}))",
                f"the distribution must be one of: normal, {', '.join(_DIVISORS)}.",
            ),
            (
                f'IF({is_normal},N({k})<1,{k}<>"")',
                "a normal component needs its k, which is 1 for a standard uncertainty. The "
                "others are limits, and take none.",
            ),
            (
                f"AND(ISNUMBER({dof}),{dof}<1)",
                "the degrees of freedom must be 1 or more, or empty.",
            ),
        ):
            refuse_rows(table, condition, hint)

    def u(self, reading: WorkColumn) -> str:
        """The formula for their combined standard uncertainty at that reading."""
        return f"SQRT(SUMPRODUCT({self._each(reading)}^2))"

    def welch_terms(self, reading: WorkColumn, combined: WorkColumn) -> str:
        """The formula for their part of 1/dof in the Welch–Satterthwaite formula."""
        return f"SUMPRODUCT(({self._each(reading)}/{combined})^4*{self._per_dof})"

    def _each(self, reading: WorkColumn) -> str:
        return f"({self._fixed}+{self._share}*ABS({reading}))"

    def state_on_record(self) -> None:
        table, page = self._table, self._table.form.page
        name, figure, share, distribution, k, dof = table.values
        has_both = f"COUNT({figure},{share})=2"
        size = (
            either(f"ISNUMBER({figure})", f'«TRIM({figure}&" "&Unit)»')
            + either(has_both, " + ")
            + either(f"ISNUMBER({share})", f"«ROUND(100*{share},10)»%")
        )
        kind = either(f"ISNUMBER({k})", f"k = «{k}»", f"«{distribution}»")
        kind += either(f"ISNUMBER({dof})", f", dof = «{dof}»")
        text = say(f"; «{name}» ±{size} ({kind})")
        so_far = table.form.work.joined("Components", f'IF({table.filled},{text},"")', table.rows)
        listed = f"MID(INDEX({so_far.whole},{table.rows}),3,30000)"
        lines = max(2, (table.given + 1) // 2)
        too_many = either(
            f"LEN({listed})>{lines * _CHARACTERS_A_LINE}",
            f"«{table.count}» components, listed on the sheet Components",
            f"«{listed}»",
        )
        row = page.next_row(height=14 * lines)
        page.put(f"A{row}:B{row}", "Further components", styles.LABEL)
        stated = cell_text(either(f"{table.count}=0", "None", too_many))
        page.put(f"C{row}:J{row}", stated, styles.SMALL_PRINT)
