"""For each of the later forms, a module with a function `made_up(rows)` that gives its Data."""
