"""`--data`: from a file as a lab or an instrument saves it, to the entries of a form."""
