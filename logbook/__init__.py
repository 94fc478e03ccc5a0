"""The stored log, and the running station that joins log, score, GPS and radio."""
