"""From the bytes of a data file to rows of cells."""
