"""What a student hands in for one part: some lines of text."""

from collections.abc import Callable, Sequence

from ..messages import ReadError, _
from ..reading.solution import MAX_LINES, Solution
from ..reading.source import LINE_BREAK
from .solutions.work import Work


class Script:
    """A short answer is a script of one line. Its lines are followed only when a kind of answer asks for the `work`."""

    def __init__(self, given: str | Sequence[str], lang: str, follow: Callable[[Sequence[str], str], Work]) -> None:
        self.lang = lang
        # The lines were sent as a list, and not as one text.
        self.listed = not isinstance(given, str)
        self.lines = given.split("\n") if isinstance(given, str) else [line.replace("\n", LINE_BREAK) for line in given]
        self.text = "\n".join(self.lines)
        # The lines as they were read, and as they were checked.
        self.solution: Solution | None = None
        self.followed: Work | None = None
        self._follow = follow

    def check(self) -> None:
        if not self.text.strip():
            raise ReadError(_("The answer is empty."))
        if self.listed and len(self.lines) > MAX_LINES:
            raise ReadError(_("A derivation is limited to {limit} lines.", limit=MAX_LINES), 0, "too_large")

    @property
    def work(self) -> Work:
        if self.followed is None:
            self.followed = self._follow(self.lines, self.lang)
            self.solution = self.followed.solution
        return self.followed

    @property
    def has_lines(self) -> bool:
        """Whether the student thinks of it as numbered lines."""
        return self.listed or sum(bool(line.strip()) for line in self.lines) > 1

    @property
    def last_line(self) -> int:
        return max(number for number, line in enumerate(self.lines, 1) if line.strip())

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def placed(self, error: ReadError) -> ReadError:
        """The error with its line; its position is counted in that line if the lines came as a list, else in the text."""
        line = error.line or self.line_at(error.position)
        start = sum(len(each) + 1 for each in self.lines[: line - 1])
        position = error.position + start if error.line else error.position
        message = error.message
        if self.has_lines and (error.line or error.position):
            message = _("Line {number}: {cause}", number=line, cause=message)
        return ReadError(message, position - start if self.listed else position, error.code, line)
