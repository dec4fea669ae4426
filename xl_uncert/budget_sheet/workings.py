"""The hidden rows of the budget's sheet, where our functions are called, and formulas into them.

Each function is called once, as an array, since every call traces the model anew. They stand below
the table because Excel lets nobody insert a row through an array.
"""

from xl_uncert.budget_sheet.inputs import BudgetInput, BudgetPlan
from xl_uncert.budget_sheet.page import WORKING, Page
from xl_uncert.budget_sheet.places import HEADING_ROW, Places
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.xlsx.new_sheet import absolute, qualified

# The columns of GUM_BUDGET.
_BUDGET = {"Standard uncertainty": "C", "Sensitivity": "F", "Contribution": "G", "Share": "H"}
# The reports' rows, whose order never changes. Calc may match part of a key in a lookup.
_GUM_ITEMS = (
    *("value", "u", "u_relative", "dof", "k", "expanded", "lower", "upper", "u_second_order"),
    *("statement", "warning"),
)
_SIMULATION_ITEMS = (
    *("mean", "u", "lower", "upper", "shortest_lower", "shortest_upper", "k", "expanded"),
    *("trials", "seed", "gum_valid", "failed", "warning"),
)
# For the rows that a user inserts.
_SPARE_ROWS = 20
_MOST_BARS = 12
_LONGEST_LIST = 110
_FEWER_INPUTS = (
    "An input has lost its row or its own name, so it counts as exact or as part of another."
)


def value_formula(given: BudgetInput) -> str:
    """The tracer knows an input by its link, or by the AVERAGE that the model has too."""
    if given.cell:
        return qualified(given.cell.area)
    return f"AVERAGE({','.join(map(qualified, given.readings))})"


class Workings:
    def __init__(self, page: Page, plan: BudgetPlan, at: Places) -> None:
        self._page, self._at, self._inputs = page, at, len(plan.inputs)
        self._model = qualified(plan.result.area)
        self._top = top = at.workings_row
        self._missing, self._ready, self._problem = (f"$B${top + down}" for down in range(3))
        self._gum = self._range("AB", top + 3, len(_GUM_ITEMS))
        self._simulation = self._range("CD", top + 3, len(_SIMULATION_ITEMS))
        self._slight_row = top + 4 + len(_SIMULATION_ITEMS)
        self._exact_row = self._slight_row + self._inputs + 2
        self._budget_row = self._exact_row + self._inputs + 2
        self._budget_rows = self._inputs + _SPARE_ROWS
        self._add_reports()
        self._add_sensitivities(plan)
        self._add_budget()
        page.sheet.hidden_rows = range(top, self._budget_row + self._budget_rows + 1)

    def gum(self, item: str) -> str:
        return f"$B${self._top + 3 + _GUM_ITEMS.index(item)}"

    def simulated(self, item: str) -> str:
        return f"$D${self._top + 3 + _SIMULATION_ITEMS.index(item)}"

    def shown(self, formula: str, otherwise: str = '""') -> str:
        """Nothing is shown until every input has its uncertainty."""
        return f'IFERROR(IF({self._ready},{formula},{otherwise}),"")'

    def rounded(self, formula: str) -> str:
        """A value that is shown to the third digit of u."""
        return self.shown(f"ROUND({formula},2-INT(LOG10({self.gum('u')})))")

    def first_sensitivity(self, number: int) -> str:
        """An input's sensitivity, before any uncertainty is known."""
        slight, exact = (f"$I${top + 1 + number}" for top in (self._slight_row, self._exact_row))
        return f"IF(ISERROR({slight}),{exact},{slight})"

    def of_row(self, row: int, heading: str, otherwise: str = '""') -> str:
        """What GUM_BUDGET gives for a row of the table. It leaves out the empty rows."""
        limits, us = (f"{column}${HEADING_ROW}:{column}{row}" for column in "EH")
        place = f'SUMPRODUCT(--(TRIM({limits}&{us})<>""))'
        column = self._range(_BUDGET[heading] * 2, self._budget_row, self._budget_rows)
        return self.shown(f"INDEX({column},{place})", otherwise)

    def correlated_share(self) -> str:
        shares = self._at.column("M")
        return self.shown(f'IF(COUNT({self._at.correlations})>0,1-SUM({shares}),"")')

    def largest_shares(self) -> tuple[Area, Area]:
        """The names and the shares for the chart."""
        bars = min(self._inputs, _MOST_BARS)
        names, shares = (self._range(c, self._budget_row + 1, bars) for c in ("LL", "MM"))
        return self._page.area(names), self._page.area(shares)

    def statement(self) -> str:
        at, gum, missing = self._at, self.gum, self._missing
        names = f"$I${self._budget_row + self._budget_rows}"
        lacking = (
            f'"No result yet. "&{missing}&IF({missing}=1," input is"," inputs are")'
            f'&" missing an uncertainty: "&{names}&". Fill in the yellow cells, with 0 if exact."'
        )
        # The text of one half has this PC's decimal mark.
        result = f'GUM_FORMAT({gum("value")},{gum("expanded")},2,{at.unit}&"",MID(1/2,2,1))'
        level = f'" for "&ROUND({at.level}*IF({at.level}<1,100,1),4)&" % coverage"'
        valid = self.simulated("gum_valid")
        check = (
            f'IFERROR(IF({valid},"Monte Carlo confirms the GUM\'s method.",'
            '"The limits by Monte Carlo differ from the GUM\'s: compare them below."),'
            '"Monte Carlo could not check it.")'
        )
        stated = (
            f'{at.name}&" = "&{result}&", with k = "&ROUND({gum("k")},2)'
            f'&IF(TRIM({at.k})="",{level},"")&". "&{check}'
        )
        zero = '"No result: the combined uncertainty is zero."'
        return (
            f'IF({self._problem}<>"","No result: "&{self._problem},IF({missing}>0,{lacking},'
            f"IF({gum('u')}=0,{zero},{stated})))"
        )

    def warning(self) -> str:
        first = f"$C${self._top + 3}"
        gum, simulated = self.gum("warning"), self.simulated("warning")
        more = f'IF(ISERROR({first}),"Monte Carlo: "&UNCERT_WHY({first}),{simulated})'
        names = self._range("NN", self._budget_row + 1, self._budget_rows)
        lost = f'IF(SUM({names})<{self._inputs}-0.5,"{_FEWER_INPUTS} ","")'
        return self.shown(f'TRIM({lost}&{gum}&" "&{more})')

    def _add_reports(self) -> None:
        page, at, top = self._page, self._at, self._top
        lacks = f'({at.column("A")}<>"")*(TRIM({at.column("E")}&{at.column("H")})="")'
        gum, exact = f"$A${top + 3}", f"$D${self._exact_row}"
        # With an error value in the table, GUM_MODEL is called, and gives the cause.
        steps = {
            "Inputs without an uncertainty": f"IFERROR(SUMPRODUCT({lacks}),0)",
            "Whether there is a result": f"AND({self._missing}=0,NOT(ISERROR({gum})))",
            "Why there can be none": f"IF({self._missing}=0,{_why(gum)},{_why(exact)})",
        }
        for row, (label, formula) in enumerate(steps.items(), top):
            page.value(f"A{row}", WORKING, label)
            page.formula(f"B{row}", WORKING, formula)
        page.sheet.names["Budget_problem"] = page.area(self._problem)
        common = f'{self._model},{at.table},"",{at.correlations},{at.level}'
        page.array(self._gum, f'IF({self._missing}=0,GUM_MODEL({common},"",{at.k}),"")')
        page.array(self._simulation, f'IF({self._ready},MC_MODEL({common},{at.trials}),"")')

    def _add_sensitivities(self, plan: BudgetPlan) -> None:
        """The inputs again, so that their sensitivities are known from the start.

        They get a slight uncertainty, without which x would have no slope in IF(x=0,a,a+x). Where
        that fails, as for the square root of 0, they are taken once more, as exact.
        """
        page = self._page
        tries = {
            self._slight_row: f"{self._missing}>0",
            self._exact_row: f"ISERROR($D${self._slight_row})",
        }
        for top, condition in tries.items():
            for row, given in enumerate(plan.inputs, top + 1):
                page.value(f"A{row}", WORKING, given.name)
                page.formula(f"B{row}", WORKING, value_formula(given))
                if top == self._slight_row:
                    page.formula(f"C{row}", WORKING, f"IF(B{row}=0,1,ABS(B{row}))/10^6")
                else:
                    page.value(f"C{row}", WORKING, 0.0)
            table = self._range("AC", top + 1, self._inputs)
            budget = f'IF({condition},GUM_BUDGET({self._model},{table}),"")'
            page.array(self._range("DI", top, self._inputs + 1), budget)

    def _add_budget(self) -> None:
        """GUM_BUDGET, and beside it what is missing, the shares by size, and a count of names."""
        page, at, top = self._page, self._at, self._budget_row
        call = f"GUM_BUDGET({self._model},{at.table},{at.correlations})"
        page.array(self._range("AH", top, self._budget_rows), f'IF({self._ready},{call},"")')
        order = self._range("JJ", top + 1, self._budget_rows)
        for number, row in enumerate(range(top + 1, top + self._budget_rows + 1), 1):
            name, limit, u, share = (f"INDEX({at.column(c)},{number + 1})" for c in "AEHM")
            so_far = f'I{row - 1}&""'
            longer = (
                f'IF(LEN({so_far})<{_LONGEST_LIST},{so_far}&IF({so_far}="",""," · ")&{name},'
                f'{so_far}&IF(RIGHT({so_far},5)=" more",""," and more"))'
            )
            listing = f'IF(AND({name}<>"",TRIM({limit}&{u})=""),{longer},{so_far})'
            page.formula(f"I{row}", WORKING, f"IFERROR({listing},{so_far})")
            namesakes = f"SUMPRODUCT(--EXACT(TRIM({at.column('A')}),TRIM({name})))"
            page.formula(f"N{row}", WORKING, f'IFERROR(IF(TRIM({name})="",0,1/{namesakes}),0)')
            # Equal shares keep the order of their rows.
            rank = f'IF(ISNUMBER({share}),ROUND({share},9)-{number}*1E-14,"")'
            page.formula(f"J{row}", WORKING, f'IFERROR({rank},"")')
            if number <= _MOST_BARS:
                largest = f"MATCH(LARGE({order},{number}),{order},0)+1"
                page.formula(f"K{row}", WORKING, f'IFERROR({largest},"")')
                for target, source in ("LA", "MM"):
                    chosen = f'IF(K{row}="","",INDEX({at.column(source)},K{row}))'
                    page.formula(f"{target}{row}", WORKING, chosen)

    def _range(self, columns: str, top: int, rows: int) -> str:
        return absolute(self._page.area(f"{columns[0]}{top}:{columns[1]}{top + rows - 1}"))


def _why(cell: str) -> str:
    return f'IF(ISERROR({cell}),UNCERT_WHY({cell}),"")'
