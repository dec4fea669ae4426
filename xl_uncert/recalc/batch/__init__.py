"""Many files: which ones, the workers that calculate them, and saving the results."""
