"""Log files: bytes to QSOs and back."""
