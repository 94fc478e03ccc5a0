"""Textual, the keyboard and the painter."""
