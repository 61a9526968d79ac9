"""The exceptions and the warnings. Each exception is an `Error`, and also of the built-in class that fits it."""

import sys
import warnings
from types import FrameType

_CONTEXT = 40  # The characters that a message shows on each side of a fault.


class Error(Exception):
    """Why an operation gave no answer.

    `reason` names a cause that a caller can act on, such as "unknown_sign", or is None. An error in a text has that
    `text`, and the `span` of the characters at fault, as a start and an end.
    """

    def __init__(
        self, message: str, reason: str | None = None, text: str | None = None, span: tuple[int, int] | None = None
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.text = text
        self.span = span

    def __str__(self) -> str:
        message = super().__str__()
        if self.text is None or self.span is None:
            return message
        start, end = self.span
        before = self.text[max(0, start - _CONTEXT) : start].rpartition("\n")[2]
        after = self.text[start : start + _CONTEXT].partition("\n")[0]
        marks = "^" * max(1, min(end - start, len(after)))
        return f"{message}\n    {before}{after}\n    {' ' * len(before)}{marks}"


class ParseError(Error, ValueError):
    """The text does not follow the notation."""


class InvalidError(Error, ValueError):
    """The input reads well but poses no problem, as a ragged matrix does."""


class UndefinedError(Error, ArithmeticError):
    """The value does not exist, as for 1/0."""


class UnsupportedError(Error, NotImplementedError):
    """The problem is sound, but there is no complete method for it here."""


class LimitError(Error, OverflowError):
    """The work would pass one of the `limits`, which `reason` names."""


class InternalError(Error, RuntimeError):
    """A fault in grasp itself. Nothing else is affected by it."""


class GraspWarning(UserWarning):
    """What any warning of grasp's is. `kind` tells them apart."""

    def __init__(self, message: str, kind: str = "", suggestion: str | None = None) -> None:
        super().__init__(message)
        self.kind = kind
        self.suggestion = suggestion

    def _issue(self) -> None:
        """Warns at the nearest line outside this package."""
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            level += 1
            frame = frame.f_back
        warnings.warn(self, stacklevel=level)


class UnprovedWarning(GraspWarning):
    """Something about a result was not proved."""


class SlipWarning(GraspWarning):
    """A text probably does not say what was meant. `suggestion` is the likely spelling, if there is one."""
