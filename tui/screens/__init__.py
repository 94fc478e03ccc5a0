"""Whole screens: the start, the forms, and a log being opened."""
