"""What the results are compared with: an assigned value, each row's own, or a consensus."""

from xl_uncert.importing.layouts.comparison_columns import EXPANDED, STANDARD
from xl_uncert.templates.forms.comparison.results import Results
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.row_checks import refuse_rows
from xl_uncert.templates.forms.parts.sentences import LEVEL, either, yes_or_no
from xl_uncert.templates.layout import styles

_METHODS = {
    "weighted mean": "weighted",
    "DerSimonian-Laird": "dl",
    "Paule-Mandel": "pm",
    "robust mean": "robust",
}
# The values of the name Basis are those above, and these two.
IS_OWN, _IS_ASSIGNED = 'Basis="own"', 'Basis="assigned"'
IS_ROBUST = 'Basis="robust"'
IS_WEIGHTED = 'OR(Basis="weighted",Basis="dl",Basis="pm")'
IS_CONSENSUS = f"OR({IS_WEIGHTED},{IS_ROBUST})"

_FEWEST_ROBUST = 3
_SETTLED_ROBUST = 12


def add_fields(form: Form) -> None:
    form.field("Assigned", "Assigned value, if any", None, rules.NUMBER, optional=True)
    label = "Its expanded uncertainty"
    form.field("Assigned_expanded", label, None, rules.NOT_NEGATIVE, optional=True)
    form.field("Assigned_k", "Its coverage factor", 2, rules.AT_LEAST_1)
    has_uncertainties = {STANDARD.name, EXPANDED.name} & set(form.data.columns)
    usual = "weighted mean" if has_uncertainties else "robust mean"
    form.field("Consensus", "Otherwise, consensus by", usual, rules.one_of([*_METHODS]))
    form.field("Sigma", "σ for z scores, if any", None, rules.POSITIVE, optional=True)
    form.field("Default_k", "k, where a row gives none", 2, rules.AT_LEAST_1)


class Reference:
    """Defines `Basis`. The columns have each row's reference `value` with its `u` and `expanded`.

    These two are "" where the uncertainty of an assigned value is not given, as `sigma` may be.
    """

    def __init__(self, results: Results) -> None:
        self._results, table = results, results.table
        self._form = form = table.form
        chosen = "".join(f'IF(Consensus="{name}","{key}",' for name, key in _METHODS.items())
        chosen += '""' + ")" * len(_METHODS)
        form.work.value(
            "Basis",
            f'IF(COUNT({results.assigned.whole})>0,"own",IF(ISNUMBER(Assigned),"assigned",{chosen}))',
        )
        kept = f'IF(AND({table.filled},{results.included}=1),{results.values},"")'
        self._kept = table.column("In the consensus", kept).whole
        self._check_entries()
        value = form.checks.essential("Common_value", self._by_basis("Assigned", "value", "mean"))
        given = 'IF(ISNUMBER(Assigned_expanded),Assigned_expanded/Assigned_k,"")'
        u = form.checks.essential("Common_u", self._by_basis(given, "u", "u"))
        self._k = f"IF({IS_CONSENSUS},2,Assigned_k)"
        robust_sd = f'IF({IS_ROBUST},ROBUST_STATS({self._kept},"sd"),"")'
        sigma = form.checks.essential("Common_sigma", f"IF(ISNUMBER(Sigma),Sigma,{robust_sd})")
        own_u = f"{results.assigned_expanded}/Assigned_k"
        self.value, self.u, self.sigma = (
            table.derived(title, f"IF(ISNUMBER({entry}),{own},{common})")
            for title, entry, own, common in (
                ("Reference", results.assigned, results.assigned, value),
                ("u of the reference", results.assigned_expanded, own_u, u),
                ("σ", results.sigma, results.sigma, sigma),
            )
        )
        self.expanded = table.derived(
            "U of the reference", f'IF(ISNUMBER({self.u}),{self._k}*{self.u},"")'
        )

    def _consensus(self, key: str) -> str:
        results = self._results
        lists = f"{results.values.whole},{results.u.whole}"
        return f'CONSENSUS_VALUE({lists},"{key}",Level,Basis,{results.included.whole})'

    def _by_basis(self, assigned: str, weighted: str, robust: str) -> str:
        return (
            f"IF({IS_WEIGHTED},{self._consensus(weighted)},"
            f'IF({IS_ROBUST},ROBUST_STATS({self._kept},"{robust}"),{assigned}))'
        )

    def _check_entries(self) -> None:
        results, checks = self._results, self._form.checks
        table, count = results.table, f"COUNT({self._kept})"
        refuse_rows(
            table,
            f'AND({IS_OWN},{results.assigned}="",ISBLANK(Assigned))',
            "the assigned value is missing, which other rows have.",
        )
        checks.refuse(
            f"AND({IS_CONSENSUS},COUNT(Assigned_expanded,{results.assigned_expanded.whole})>0)",
            "The assigned value has an uncertainty, but is itself missing. Enter it, or clear its "
            "uncertainty to compare with a consensus.",
        )
        refuse_rows(
            table,
            f'AND({IS_WEIGHTED},{results.included}=1,{results.u}="")',
            "a weighted consensus needs this result's uncertainty. Enter it, leave the result out "
            "of the consensus, or choose the robust mean.",
        )
        least = f"IF({IS_ROBUST},{_FEWEST_ROBUST},2)"
        checks.refuse(
            f"AND({IS_CONSENSUS},{count}<{least})",
            f"This consensus needs at least «{least}» results; it has «{count}». Enter more, or "
            "fill in the field “Assigned value”.",
        )
        has_u = f"COUNT({results.assigned_expanded},Assigned_expanded)>0"
        has_sigma = f"COUNT({results.sigma},Sigma)>0"
        refuse_rows(
            table,
            f'AND(NOT({IS_CONSENSUS}),{results.u}<>"",NOT({has_u}),NOT({has_sigma}))',
            "En needs the assigned value's expanded uncertainty. Fill in that field, with 0 if it "
            "is negligible.",
        )
        refuse_rows(
            table,
            f'AND(NOT({IS_ROBUST}),{results.u}="",NOT({has_sigma}))',
            "this result cannot be scored. Enter its uncertainty, or fill in the field “σ for z "
            "scores”.",
        )

    @property
    def in_words(self) -> str:
        """A piece for `say`, such as `the weighted mean, 7062 ± 9`."""
        # The text of one half has this PC's decimal mark.
        with_u = '«GUM_FORMAT(Reference_value,Reference_expanded,2,Unit&"",MID(1/2,2,1))»'
        value = either("N(Reference_expanded)>0", with_u, '«TRIM(Reference_value&" "&Unit)»')
        name = either(_IS_ASSIGNED, "assigned value", "consensus value")
        return either(IS_OWN, "each one's own assigned value", f"the {name} of {value}")

    def add_findings(self) -> None:
        self._form.finding(
            'AND(Basis="weighted",Consistent<>"yes")',
            f"The results in the consensus scatter more than their uncertainties explain, at "
            f"«{LEVEL}» confidence, so the weighted mean's uncertainty is too small. Leave out a "
            "result for a stated reason, or choose another consensus.",
        )

    @property
    def caution(self) -> str:
        is_shaky = f"AND({IS_ROBUST},ISBLANK(Sigma),Consensus_count<{_SETTLED_ROBUST})"
        return either(is_shaky, " With so few results, a σ made from them is uncertain.")

    def results(self, decimals: str) -> list[Result]:
        def amount(label: str, formula: str, name: str) -> Result:
            return Result(
                label, f"IF(ISNUMBER({formula}),{formula},NA())", name, "Unit", "", decimals
            )

        def of_consensus(key: str) -> str:
            return f"IF({IS_WEIGHTED},{self._consensus(key)},NA())"

        origin = either(IS_OWN, "each row", either(_IS_ASSIGNED, "assigned", "«Consensus»"))
        common_u = f"IF({IS_OWN},NA(),Common_u)"
        return [
            amount(f"Value: {origin}", f"IF({IS_OWN},NA(),Common_value)", "Reference_value"),
            amount("   standard uncertainty, u", common_u, "Reference_u"),
            amount(
                "   expanded uncertainty, U" + either("Ready", f", with k = «{self._k}»"),
                f"{self._k}*Reference_u",
                "Reference_expanded",
            ),
            Result(
                "Results in the consensus",
                f"IF({IS_CONSENSUS},COUNT({self._kept}),NA())",
                "Consensus_count",
                shown="0",
            ),
            amount("Further scatter between them, τ", of_consensus("tau"), "Tau"),
            Result("p-value of their χ²", of_consensus("p"), "P_value", shown=styles.P_VALUE),
            Result(
                risks.at_risk("Consistent by χ², with no τ", risks.share(1)),
                yes_or_no(of_consensus("consistent")),
                "Consistent",
                shown="General",
            ),
        ]
