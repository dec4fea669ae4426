"""The value of a formula, in a saved workbook or an open one, and the cause of its error."""
