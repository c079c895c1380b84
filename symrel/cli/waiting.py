"""Shows on standard error what a command is doing, once it has kept its user waiting."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..messages import Text, say
from ..messages.progress import listening

_QUIET_SECONDS = 1.0
_FRAME_SECONDS = 0.1
# Where standard error is a file or a pipe, there is a plain line this often.
_LINE_SECONDS = 10.0


@dataclass
class _Watch:
    work: Text
    lang: str
    share: float | None = None
    started: float = field(default_factory=time.monotonic)
    done: threading.Event = field(default_factory=threading.Event)

    def hear(self, work: Text, share: float | None) -> None:
        self.work, self.share = work, share

    def status(self) -> str:
        share = "" if self.share is None else f"{self.share:.0%}, "
        return f"{say(self.work, self.lang)} ({share}{time.monotonic() - self.started:.0f} s)"

    def show(self) -> None:
        if not sys.stderr.isatty():
            while not self.done.wait(_LINE_SECONDS):
                print(self.status(), file=sys.stderr, flush=True)
        elif not self.done.wait(_QUIET_SECONDS):
            from rich.console import Console
            from rich.text import Text as Plain

            with Console(stderr=True).status(Plain(self.status())) as spinner:
                while not self.done.wait(_FRAME_SECONDS):
                    spinner.update(Plain(self.status()))


@contextmanager
def watched(work: Text, lang: str) -> Iterator[None]:
    """`work` is shown until the work itself reports something more exact."""
    watch = _Watch(work, lang)
    thread = threading.Thread(target=watch.show, daemon=True)
    thread.start()
    try:
        with listening(watch.hear):
            yield
    finally:
        watch.done.set()
        thread.join()
