"""What goes wrong. Bad input is a plain ValueError."""
from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class MmparWarning(UserWarning):
    """The answer may be wrong. The message says how to mend that."""


class RunError(RuntimeError):
    """A run has not reached its end. `result` is what it has given until then, if anything."""
    result: Result | None = None


class Stopped(RunError):
    """A run has stopped at its `walltime`, or because another rank was interrupted."""


def warn(message: str) -> None:
    """Warns in the name of the user's line that has called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MmparWarning, stacklevel=level)
