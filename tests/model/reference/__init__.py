"""What the rules say, written apart from the product.

Time is in whole minutes and is stepped through. Every window and move is kept, and nothing
is counted ahead of being asked for. Amounts are multiples of a half, which floats hold exactly.
"""

HOUR = 60
DAY = 24 * HOUR


class Refused(Exception):
    pass


def require(condition, code):
    if not condition:
        raise Refused(code)


class Unspecified(Exception):
    """The rules do not say what this write does here, so it is not tried."""


def assume(condition):
    if not condition:
        raise Unspecified
