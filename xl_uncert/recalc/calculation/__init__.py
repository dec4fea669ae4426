"""One workbook: setting its cells, calculating its formulas, and collecting the values."""
