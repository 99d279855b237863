class SetupError(Exception):
    """The database cannot be used as it is set up. The message is one line for the operator."""


class Unavailable(Exception):
    """The database gave no answer. Trying again later may work.

    The message is for any caller. `cause` may name hosts and roles, so it is for the operator.
    """

    def __init__(
        self,
        message: str,
        cause: str = "",
        *,
        blames_connection: bool = False,
        is_slow: bool = False,
    ) -> None:
        super().__init__(message)
        self.cause = cause
        # Whether another connection might do better at once.
        self.blames_connection = blames_connection
        # Whether one statement ran out of time, which need not be the database's fault.
        self.is_slow = is_slow


class Duplicate(Exception):
    """A unique index refused a row."""


def one_line(error: BaseException) -> str:
    """Without PostgreSQL's DETAIL, which can quote a row."""
    return str(error).partition("\n")[0] or type(error).__name__
