"""What stands under a part's answer box: what another answer can earn, the points so far, and the answers sent."""

import json
from functools import lru_cache
from typing import NamedTuple

from flask import Flask, render_template
from markupsafe import Markup, escape

from ..course.grades import Standing
from ..storage.tables import now
from .context import language

_TEMPLATE = "studying/standing.html"
_SENT, _HISTORY_AT = "[sent]", "[history]"


class Stakes(NamedTuple):
    """All that the lines on points and attempts depend on. Many students have the same."""

    is_open: bool
    attempts_left: int | None
    is_overridden: bool
    points: float | None
    possible: float
    # What a right answer would earn now, if that is less than is possible; and the days and hints that cost the rest.
    most: float | None
    days_late: int
    hints: int
    last_counts: bool
    # The student has points but no tick, and no answer can better them.
    is_capped: bool

    @classmethod
    def of(cls, standing: Standing, time: float) -> "Stakes":
        terms, points, most, possible = standing.terms, standing.points, standing.at_stake(time), standing.possible
        assignment = terms.assignment
        return cls(
            terms.takes_answers(time),
            standing.attempts_left,
            standing.override is not None,
            None if points is None else float(points),
            float(possible),
            None if most == possible else float(most),
            terms.days_late(time) if assignment.late_penalty else 0,
            len(standing.hints) if assignment.hint_penalty else 0,
            assignment.counts == "last",
            bool(points and most <= points and not standing.is_a_tick(points)),
        )


@lru_cache(maxsize=1024)
def _with_blanks(stakes: Stakes, count: int, _lang: str) -> str:
    return render_template(_TEMPLATE, stakes=stakes, count=count, sent=_SENT, history_at=_HISTORY_AT, pending=None)


def standing_html(standing: Standing, history_at: str | None = None) -> Markup:
    """With `history_at`, the student's earlier answers are left out, and the page fetches them from that address."""
    stakes, count, pending = Stakes.of(standing, now()), len(standing.attempts), standing.pending
    sent = json.dumps(standing.texts_in_force)
    if history_at is None or pending or stakes.is_overridden:
        own = {"stakes": stakes, "count": count, "sent": sent, "history_at": history_at, "pending": pending}
        return Markup(render_template(_TEMPLATE, standing=standing, **own))
    # The replies to most answers differ only in two attributes. The student's own text goes in last.
    html = _with_blanks(stakes, count, language())
    return Markup(html.replace(_HISTORY_AT, escape(history_at)).replace(_SENT, escape(sent)))


def install(app: Flask) -> None:
    app.jinja_env.globals.update(standing_html=standing_html)
