"""The list of exercises and the page of one."""

import re
import secrets
from typing import Any

from flask import Blueprint, abort, render_template, request
from markupsafe import Markup

from symrel.derivation import Figure
from symrel.marking.key import Choice
from symrel.marking.matrices import shape_of
from symrel.messages import Listing, SymrelError, _, say
from symrel.problems.catalogue import find_exercise, shelved
from symrel.problems.exercise import Variant
from symrel.problems.shelf import Shelf
from symrel.problems.tasks import Task, task_of
from symrel.render.figures import svg
from symrel.render.mathml import MathML

from .wording import language

_GROUPS = {"appendix": _("Appendix problems"), "book": _("Results of the book"), "course": _("This course")}


def _html(text: object) -> Markup:
    """MathML.prose escapes every piece of text."""
    return Markup(MathML(language()).prose(text))


def _drawn(figure: Figure | None) -> Markup:
    """svg escapes every label."""
    return Markup(svg(figure, language()) if figure else "")


def _part(task: Task) -> dict[str, Any]:
    key = task.key
    return {
        "id": task.part.id,
        "question": _html(task.variant.question(task.part)),
        "instructions": _html(task.instructions if key else _("This part is a comment, which your instructor marks.")),
        "figure": _drawn(None if (own := task.variant.figure(task.part)) == task.variant.figure(None) else own),
        "marked": key is not None,
        "symbols": _html(Listing(tuple(task.symbols))),
        "options": key.form.options if key and isinstance(key.form, Choice) else (),
        # The lines of a single formula or number are steps of working; those of anything else are its rows.
        "steps": key is not None and key.is_single,
        "rows": min((shape_of(key) or (1 if key.is_single else 3, 1))[0], 10) if key else 0,
    }


def _seed() -> int | None:
    text = request.args.get("seed", "").strip()
    if text and not re.fullmatch(r"[0-9]{1,12}", text):
        abort(400, say(_("A seed is a whole number from 0 to {limit}.", limit=10**12 - 1), language()))
    return int(text) if text else None


def page_routes(shelf: Shelf) -> Blueprint:
    routes = Blueprint("pages", __name__)

    @routes.get("/")
    def index() -> str:
        groups: dict[str, list[dict[str, Any]]] = {}
        for name in shelved(shelf):
            try:
                title = _html(Variant(find_exercise(name, shelf)).title)
            except SymrelError as error:
                title = _html(error.message)
            group, _slash, short = name.partition("/")
            groups.setdefault(say(_GROUPS.get(group, group), language()), []).append(
                {"id": name, "short": short, "title": title}
            )
        return render_template("index.html", groups=groups)

    @routes.get("/exercises/<path:name>")
    def exercise(name: str) -> str:
        try:
            variant = Variant(find_exercise(name, shelf), _seed())
            return render_template(
                "exercise.html",
                id=variant.exercise.id,
                seed=variant.seed,
                another=secrets.randbelow(900_000) + 100_000
                if any(p.count for p in variant.exercise.parameters)
                else None,
                plain_title=say(variant.title, language()),
                reference=_html(variant.reference),
                statement=_html(variant.statement),
                figure=_drawn(variant.figure(None)),
                note=_html(variant.note),
                parts=[_part(task_of(variant, part.id)) for part in variant.exercise.parts],
            )
        except SymrelError as error:
            abort(404, say(error.message, language()))

    return routes
