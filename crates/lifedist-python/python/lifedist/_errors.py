"""The package's exceptions and its warning."""

import os
import sys
import warnings
from collections.abc import Callable

from . import _native
from ._wording import with_keywords


class Error(ValueError):
    """The base of every error of this package."""


class UsageError(Error):
    """The arguments are wrong, whatever the data."""


class KeywordError(UsageError, TypeError):
    """A keyword does not exist, or an argument is of a type that it cannot have."""


class DefinitionError(UsageError):
    """The text of a law cannot be read. The message points at the place."""


class DataError(Error):
    """The data cannot be read, or do not allow what was asked for."""


class MissingFileError(FileNotFoundError, DataError):
    """There is no such file."""


class InternalError(Error):
    """A fault in lifedist itself. The interpreter is unharmed."""


class LifedistWarning(UserWarning):
    """A reason to be careful with a result. Its `warnings` hold it too."""


def warn(message: str) -> None:
    """Issue a warning that points at the first caller outside this package."""
    frame, level, package = sys._getframe(), 1, os.path.dirname(__file__)
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LifedistWarning, stacklevel=level)


def error_of(failure: _native.Failure, reword: Callable[[str], str] = with_keywords) -> Error:
    """Return the exception for a failure of the compiled half, with the remarks that led up to it."""
    kind, message, notes, cautions = failure.args
    if kind == "definition":
        # The user's own text follows, and must stay in line with the mark below it.
        return DefinitionError(message.removeprefix("--define: ").removeprefix("check: "))
    if kind == "panic":
        return InternalError(f"lifedist has a fault, which is worth reporting: {message}")
    remarks = [f"warning: {text}" for text in cautions] + [f"note: {text}" for text in notes]
    return (UsageError if kind == "usage" else DataError)(reword("\n".join([message, *remarks])))


class translated:
    """A block in which a failure of the compiled half becomes one of our exceptions."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, cause: BaseException | None, traceback: object) -> None:
        if isinstance(cause, _native.Failure):
            raise error_of(cause) from None
