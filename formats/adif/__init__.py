"""ADIF."""
