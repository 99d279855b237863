class SetupError(Exception):
    """The database cannot be used as it is set up. The message is one line for the operator."""


class Unavailable(Exception):
    """The database gave no answer. Trying again later may work."""


class Duplicate(Exception):
    """A unique index refused a row."""
