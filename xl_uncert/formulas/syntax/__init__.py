"""The text of formulas and references, and the trees that it is parsed into."""
