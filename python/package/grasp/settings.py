"""Assumptions and limits. Each holds within its `with` block, for the thread or the task that entered it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from ._engine import Expr, Settings
from .results import Condition


@contextmanager
def _using(settings: Settings) -> Iterator[None]:
    token = Settings.variable().set(settings)
    try:
        yield
    finally:
        Settings.variable().reset(token)


def assuming(*conditions: str | Expr | Condition) -> AbstractContextManager[None]:
    """Makes operations work under some comparisons. Their results then hold wherever those do.

    >>> with grasp.assuming("1 < x < 3"):
    ...     grasp.simplify("abs(x - 1) + abs(x - 3)")
    2
    """
    return _using(Settings.variable().get().assuming(conditions))


def limits(
    *, tokens: int | None = None, bits: int | None = None, steps: int | None = None
) -> AbstractContextManager[None]:
    """Bounds the tokens of an expression, the bits of an integer, and the steps of an operation.

    At first they are 20,000,000, 2**25 and 5,000,000,000. A step is about a nanosecond.
    """
    return _using(Settings.variable().get().limited(tokens, bits, steps))
