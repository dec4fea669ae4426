"""From the cell of a result to a new sheet with its uncertainty budget, on any WorkbookReader.

`plan_budget` finds and names the inputs, and `describe_sheet` lays them out as plain data, which
a file or an open spreadsheet then takes.
"""

from xl_uncert.budget_sheet.inputs import BudgetInput, BudgetPlan, NoBudgetError, plan_budget
from xl_uncert.budget_sheet.layout import describe_sheet

__all__ = ["BudgetInput", "BudgetPlan", "NoBudgetError", "describe_sheet", "plan_budget"]
