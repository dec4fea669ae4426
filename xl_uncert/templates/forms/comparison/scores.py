"""Each result's scores, and how many lie beyond the limits that ISO 13528 sets for them."""

from xl_uncert.templates.forms.comparison.reference import IS_WEIGHTED, Reference
from xl_uncert.templates.forms.comparison.results import Results
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import counted, either
from xl_uncert.templates.forms.parts.workings import WorkColumn

# The share of a normal distribution that lies beyond two standard deviations: 1 in 22.
_BY_CHANCE = 0.0455
# ISO 13528 9.2: beyond this share of σ, the reference's uncertainty is not negligible.
_NEGLIGIBLE = 0.3
_ON_THE_LIMIT = "1E-9"


class Scores:
    """`expanded` is that of the `difference`, and `en` their ratio. A score may be ""."""

    def __init__(self, results: Results, reference: Reference) -> None:
        self._results = results
        self._table = table = results.table
        self.difference = table.derived("Difference", f"{results.values}-{reference.value}")
        lists = f"{results.values.whole},{results.u.whole}"
        _, of_consensus, _ = table.form.work.array(
            ("d", "U(d)", "d/U(d)"),
            f"CONSENSUS_DOE({lists},Basis,{results.included.whole})",
            table.rows,
            when=f"AND(Ready,{IS_WEIGHTED})",
        )
        has_both = f"COUNT({results.u},{reference.u})=2"

        def combined(title: str, weighted: str, own: WorkColumn, theirs: WorkColumn) -> WorkColumn:
            formula = f"IF({IS_WEIGHTED},{weighted},SQRT(SUMSQ({own},{theirs})))"
            return table.derived(title, f'IF({has_both},{formula},"")')

        self.expanded = combined("U(d)", str(of_consensus), results.expanded, reference.expanded)
        standard = combined("u(d)", f"{of_consensus}/2", results.u, reference.u)
        self.en, self.zeta = self._ratio("En", self.expanded), self._ratio("ζ", standard)
        is_large = f"IF(COUNT({reference.u},{reference.sigma})=2,"
        is_large += f"IF({reference.u}>{_NEGLIGIBLE}*{reference.sigma},1,0),0)"
        large = table.column("Not negligible", is_large)
        table.form.work.value("Z_name", f'IF(SUM({large.whole})>0,"z′","z")')
        widened = f'SQRT(SUMSQ({reference.sigma},IF(Z_name="z",0,N({reference.u}))))'
        self.sigma = table.derived("σ used", f'IF(ISNUMBER({reference.sigma}),{widened},"")')
        self.z = self._ratio("z", self.sigma)
        self._en_out = self._flag("En beyond 1", self.en, f">1+{_ON_THE_LIMIT}")
        self._z_out = self._flag("z beyond 2", self.z, f">2+{_ON_THE_LIMIT}")
        self._z_action = self._flag("z from 3", self.z, f">=3-{_ON_THE_LIMIT}")
        self.is_marked = f"{self._en_out}+{self._z_out}>0"
        self.note = table.column(
            "Signal",
            f'TRIM(IF({self._en_out}=1,"En beyond 1. ","")&IF({self._z_action}=1,'
            f'Z_name&": action.",IF({self._z_out}=1,Z_name&": warning.","")))',
        )

    def _ratio(self, title: str, divisor: WorkColumn) -> WorkColumn:
        return self._table.derived(title, f'IF({divisor}="","",{self.difference}/{divisor})')

    def _flag(self, title: str, score: WorkColumn, test: str) -> WorkColumn:
        return self._table.column(title, f"IF(ABS(N({score})){test},1,0)")

    @property
    def sentences(self) -> str:
        """Pieces for `say`, one for each kind of score that there is."""

        def sentence(score: WorkColumn, signals: str, name: str, limit: int) -> str:
            count = f"COUNT({score.whole})"
            beyond = f"{counted(signals, 'lies', 'lie')} beyond ±{limit}"
            chance = f"chance alone would give «ROUND({_BY_CHANCE}*{count},2)»"
            scores = counted(count, f"{name} score", f"{name} scores")
            found = either(
                f"{signals}=0", f"none lies beyond ±{limit}", f"{beyond}, where {chance}"
            )
            return either(f"{count}>0", f" Of {scores}, {found}.")

        return sentence(self.en, "En_signals", "En", 1) + sentence(
            self.z, "Z_signals", "«Z_name»", 2
        )

    def add_findings(self) -> None:
        form, scored = self._table.form, f"COUNT({self.en},{self.z})>0"
        form.finding("N(En_signals)+N(Z_signals)>0", "Look for the cause: see the table.")
        unscored = self._table.derived("Without a score", f"IF({scored},0,1)")
        count = f"SUM({unscored.whole})"
        form.finding(f"{count}>0", f"{counted(count, 'result has', 'results have')} no score.")

    def results(self, decimals: str) -> list[Result]:
        def signals(label: str, score: WorkColumn, flags: WorkColumn, name: str) -> Result:
            formula = f"IF(COUNT({score.whole})>0,SUM({flags.whole}),NA())"
            return Result(label, formula, name, shown="0")

        def by_chance(score: WorkColumn) -> Result:
            formula = f"IF(COUNT({score.whole})>0,{_BY_CHANCE}*COUNT({score.whole}),NA())"
            return Result("   by chance alone, 1 in 22", formula, shown="0.00")

        is_common = f"AND(COUNT({self._results.sigma.whole})=0,ISNUMBER(Common_sigma))"
        sigma = f"IF({is_common},Common_sigma,NA())"
        return [
            Result("Number of results", self._table.count, "Count", shown="0"),
            signals("En beyond ±1", self.en, self._en_out, "En_signals"),
            by_chance(self.en),
            Result("σ for proficiency assessment", sigma, "Sigma_used", "Unit", decimals=decimals),
            signals("«Z_name» beyond ±2", self.z, self._z_out, "Z_signals"),
            by_chance(self.z),
            signals("   action signals among them, from ±3", self.z, self._z_action, "Z_actions"),
        ]
