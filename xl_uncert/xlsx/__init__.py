"""The .xlsx file format: reading a package and its sheets, and writing into them."""
