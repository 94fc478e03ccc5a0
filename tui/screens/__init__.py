"""The app's screens: Textual's own, and the putting together of the logging one."""
