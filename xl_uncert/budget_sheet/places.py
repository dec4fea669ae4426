"""Where things stand on the budget's sheet."""

# Each column's heading, its width, and whether it holds text. GUM_MODEL reads A to I by heading.
COLUMNS = {
    "A": ("Name", 28, True),
    "B": ("Note", 22, True),
    "C": ("Value", 12, False),
    "D": ("Unit", 8, True),
    "E": ("± limit", 10, False),
    "F": ("Distribution", 13, True),
    "G": ("Divisor", 9, False),
    "H": ("Standard uncertainty", 14, False),
    "I": ("Degrees of freedom", 13, False),
    "J": ("Sensitivity", 13, False),
    "K": ("Resulting u", 12, False),
    "L": ("Contribution", 14, False),
    "M": ("Share", 11, False),
}
HEADING_ROW = 7
_RESULT_ROWS, _CORRELATION_ROWS = 7, 4


class Places:
    """Rows, and the absolute addresses that formulas use."""

    name, unit, level, k, trials = "$C$4", "$C$5", "$J$4", "$J$5", "$M$4"

    def __init__(self, inputs: int, notes: int) -> None:
        self.first_row, self.last_row = HEADING_ROW + 1, HEADING_ROW + inputs
        # Formulas take in the empty row below the table, and so a row inserted after the last.
        self.closing_row = self.last_row + 1
        self.results_row = self.closing_row + 1
        self.correlations_row = self.results_row + _RESULT_ROWS + 3
        self.notes_row = self.correlations_row + _CORRELATION_ROWS + 2
        self.workings_row = self.notes_row + notes + 1
        self.table = f"$A${HEADING_ROW}:$I${self.closing_row}"
        self.correlations = f"$A${self.correlations_row}:$C${self.notes_row - 3}"

    def column(self, letter: str) -> str:
        """One column of the table, from its heading to the empty row below it."""
        return f"${letter}${HEADING_ROW}:${letter}${self.closing_row}"
