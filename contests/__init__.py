"""What a QSO is, the contests' rules, and the one scorer."""
