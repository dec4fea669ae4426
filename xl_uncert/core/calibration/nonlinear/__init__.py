"""Curves that are not linear in their parameters: named ones, and a lab's own formula."""
