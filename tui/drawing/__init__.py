"""Rows, inks and themes, and what a view is."""
