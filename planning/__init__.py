"""The plan of a rove: its text, its checks, its exports, and how the rover is keeping to it."""
