"""Results in groups: the groups' numbers and summaries, and the tests for one that stands out."""

from typing import NamedTuple

from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import yes_or_no
from xl_uncert.templates.forms.parts.workings import NUMBER, UNDEFINED, WorkColumn


class GroupTest(NamedTuple):
    """`result` is for the record. `marks` has 1 for each group that stands out, and else 0."""

    result: Result
    marks: WorkColumn


class Groups:
    """Numbers the groups in the order in which they first appear. Row k of `label` is group k.

    For each row, `number` is its group and `first` that group's first row. With `among`, only the
    rows for which that formula holds count in a group's size, mean and scatter.
    """

    def __init__(
        self, table: Entries, labels: WorkColumn, values: WorkColumn, among: str = ""
    ) -> None:
        self.table, self.values, work = table, values, table.form.work
        # MATCH would take *, ? and ~ for wildcards.
        key = f'"g"&SUBSTITUTE({labels}," ","")'
        for wildcard, stand_in in ("*∗", "?¿", "~≈"):
            key = f'SUBSTITUTE({key},"{wildcard}","{stand_in}")'
        keys = table.column("Key", f'IF({table.filled},{key},"")')
        self.first = first = table.column(
            "First", f'IF({table.filled},MATCH({keys},{keys.whole},0),"")'
        )
        tally = work.tally("Groups so far", f"{first}={NUMBER}", table.rows)
        self.number = table.column("Group", f'IF({table.filled},INDEX({tally.whole},{first}),"")')
        self._members = self.number
        if among:
            self._members = table.column("Member", f'IF({among},{self.number},"")')
        self.count = work.cell("Groups", f"MAX({tally.whole})")
        self.place = self.each("Group number", NUMBER)
        self.label = self.each("Label", f"INDEX({labels.whole},MATCH({NUMBER},{tally.whole},0))")
        self.size = self.each("Size", f"COUNTIF({self._members.whole},{NUMBER})")
        self.mean = self.each("Mean", f"{self._total(self.values)}/{self.size}")
        square = table.derived(
            "Square", f"({self.values}-INDEX({self.mean.whole},{self.number}))^2"
        )
        self._squares = self.each("Sum of squares", self._total(square))
        self.sd = self.each("s", f"SQRT({self._squares}/({self.size}-1))")

    def each(self, title: str, formula: str) -> WorkColumn:
        """A result for each group, once the form is ready."""
        exists = f"AND(Ready,{NUMBER}<={self.count})"
        return self.table.column(title, f'IF({exists},IFERROR({formula},{UNDEFINED}),"")')

    def item(self, function: str, key: str) -> str:
        return f'{function}({self.values.whole},"{key}",Level,{self.number.whole})'

    def test_scatter(self, label: str, risk: str, name: str) -> GroupTest:
        """Cochran's test of the group with the widest scatter. `name` names its result."""
        work, chances = self.table.form.work, self._chances_of_scatter()
        tested = work.cell("Groups tested", f"COUNT({chances.whole})")
        least = work.cell("Least chance", f"MIN({chances.whole})")
        outcome = f"IF({tested}<2,NA(),{yes_or_no(f'{least}*{tested}<{risk}')})"
        marks = self.each("Widest", f'IF(AND({name}="yes",{chances}={least}),1,0)')
        return GroupTest(Result(risks.at_risk(label, risk), outcome, name, shown="General"), marks)

    def test_means(self, label: str, risk: str, name: str) -> GroupTest:
        """Grubbs' test of the groups' means."""
        grubbs = f"GRUBBS_TEST({self.mean.whole}"
        outcome = yes_or_no(f'{grubbs},"outlier",1-{risk})')
        suspect = f'IF({name}="yes",{grubbs},"suspect"),"")'
        farthest = self.table.form.work.cell("Farthest mean", suspect)
        marks = self.each("Farthest", f"IF({farthest}={self.mean},1,0)")
        return GroupTest(Result(risks.at_risk(label, risk), outcome, name, shown="General"), marks)

    def _chances_of_scatter(self) -> WorkColumn:
        """The p-value of each group's variance against that of the others.

        For groups of one size this is Cochran's test, and it keeps its risk for unequal ones too.
        """
        total = self.table.form.work.cell("Sum of squares", f"SUM({self._squares.whole})")
        rest, dof = f"({total}-{self._squares})", f"({self.size}-1)"
        members = self.table.form.work.cell("Members", f"COUNT({self._members.whole})")
        rest_dof = f"({members}-{self.count}-{dof})"
        chance = f"IF({rest}>0,FDIST({self.sd}^2/({rest}/{rest_dof}),{dof},{rest_dof}),0)"
        return self.each("Chance", f"IF(AND({dof}>0,{rest_dof}>0,{total}>0),{chance},NA())")

    def _total(self, column: WorkColumn) -> str:
        return f"SUMIF({self._members.whole},{NUMBER},{column.whole})"
