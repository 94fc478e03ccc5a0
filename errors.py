"""The one error that carries a message for the operator."""


class GridhopError(Exception):
    """A refusal. Its text is one line that names the cause and, where it can, what to do."""
