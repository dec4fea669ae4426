"""From rows of cells to a table with headings, and to the rows of each record."""
