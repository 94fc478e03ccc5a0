"""Reading a screen, whether a view drew it or the real app did."""


class Shown:
    """For a class that has `lines`."""

    @property
    def text(self):
        return "\n".join(self.lines)

    def shows(self, text):
        """Wherever the lines break, and however wide the gaps."""
        return " ".join(text.split()) in " ".join(self.text.split())

    def row(self, text):
        return next(" ".join(line.split()) for line in self.lines if text in line)
