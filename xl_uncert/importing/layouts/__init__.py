"""For each template, the columns that it takes and how they are read from a data file."""
