"""The commands that are typed after a colon."""
