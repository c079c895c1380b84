"""Loads what a worker needs, and keeps the cause if that fails: a worker that died of it could not tell."""

from ..messages import SetUpError, unloadable

FAULT: SetUpError | None = None
try:
    from . import worker  # noqa: F401
except Exception as error:
    # A library that does not fit the others may raise an error of any class.
    FAULT = unloadable(error)
