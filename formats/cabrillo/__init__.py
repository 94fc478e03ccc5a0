"""Cabrillo."""
