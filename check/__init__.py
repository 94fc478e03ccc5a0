"""What a sponsor would object to in a log."""
