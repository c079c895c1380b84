"""What long work tells whoever waits for it. With nobody listening it costs next to nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .message import Text

# Is told what is being done, and the share of it that is done, if that is known.
Listener = Callable[[Text, float | None], None]

_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report(work: Text, share: float | None = None) -> None:
    if listener := _LISTENER.get():
        listener(work, share)
