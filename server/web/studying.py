"""A student's pages, and the requests that they send."""

from typing import Any

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from symrel.jobs.answers import CheckAnswer, PreviewAnswer
from symrel.jobs.exercises import ShowHints, ShowProblem, ShowSolution, VariantJob
from symrel.jobs.guidance import FindAnother
from symrel.jobs.job import Refusal, Reply
from symrel.jobs.replies import Preview
from symrel.messages import InputError, _, say, sentences
from symrel.problems.withholding import NOTHING_WITHHELD, Withheld

from ..course import attempts, sittings
from ..course.assignments import assignments_of
from ..course.grades import Gradebook, Standing, possible, total
from ..course.library import source_of
from ..course.marker import answer_fields
from ..course.pools import items_of
from ..course.refusals import Conflict
from ..course.rosters import seed_of
from ..storage.database import before_waiting
from ..storage.tables import Attempt, Item, Mark, now
from . import forms, rates
from .access import Forbidden, routes_for, student
from .context import arrival, db, done, language, service
from .practice import address_of, admit_to, hints_up_to
from .standings import Stakes, standing_html
from .visit import visit

routes = routes_for("student", "studying", "/my")

_SENT_BEFORE = _("You have sent this answer before, so it has cost no attempt.")
_NO_PREVIEW = _("This takes too long to preview, but it can be submitted.")


@routes.before_request
def _keep_to_the_test() -> ResponseReturnValue | None:
    """Until its release a timed test has its own pages. While a student sits one, they reach no other exercise."""
    rows = visit().view_args or {}
    item = rows["attempt"].item if "attempt" in rows else rows.get("item")
    if item is None:
        return None
    running = sittings.running_sitting(db(), student())
    if running and running.assignment_id != item.assignment_id:
        raise Forbidden(_("Other exercises are closed while you sit a test."))
    if item.assignment.minutes is None or not sittings.terms_of(db(), item.assignment, student().id).holds_back(now()):
        return None
    if request.endpoint == "studying.work":
        return redirect(url_for("sitting.work", item=item.id), 303)
    if request.endpoint == "studying.preview" and running:
        return None
    raise Forbidden(_("This is held back until the test's solutions are released."))


def _book(item: Item, marks: bool = False) -> Gradebook:
    return Gradebook(db(), item.assignment, student(), [item], marks)


def _own_seed(item: Item) -> int:
    return seed_of(student(), item.assignment)


def _notation() -> str:
    return student().course.notation or ""


def shown_for(job: type[VariantJob[Reply]], item: Item, seed: int | None) -> Reply:
    asked = job(item.revision.exercise.name, source_of(item.revision), seed, lang=language(), notation=_notation())
    before_waiting(db())
    try:
        # In a timed test, the student's clock is running.
        return service().workers.shown(asked, privileged=request.blueprint == "sitting")
    except InputError:
        # The cause is for the author, and may quote the model.
        raise Conflict(
            _("This variant cannot be worked out. Tell your instructor, who can mend the exercise.")
        ) from None


def _hints(item: Item, part: str, seed: int | None) -> list[str]:
    source = source_of(*(each.revision for each in item.assignment.items))
    before_waiting(db())
    return service().workers.shown(
        ShowHints(item.revision.exercise.name, source, seed, part=part, lang=language(), notation=_notation())
    )


def part_asked(item: Item) -> str:
    if (part := forms.exact("part")) not in item.revision.parts:
        abort(404)
    return part


def answer_sent() -> str:
    return forms.exact("answer", attempts.LONGEST_ANSWER)


@routes.get("")
def home() -> str:
    opened = [each for each in assignments_of(db(), student().course_id) if (each.opens_at or 0) <= now()]
    books = [Gradebook(db(), each, student(), items_of(student(), each), marks=True) for each in opened]
    return render_template(
        "studying/home.html",
        student=student(),
        books=books,
        total=total,
        possible=possible,
        sitting_of=lambda assignment: sittings.sitting_of(db(), assignment, student()),
    )


@routes.get("/items/<id:item>")
def work(item: Item) -> str:
    book, seed = _book(item, marks=True), _own_seed(item)
    terms, standings = book.terms(student()), {each.part["id"]: each for each in book.standings(student())}
    urls = {
        name: url_for(f".{view}", item=item.id)
        for name, view in (("check", "answer"), ("preview", "preview"), ("hint", "hint"), ("stakes", "stakes"))
    }
    return render_template(
        "studying/work.html",
        item=item,
        items=items_of(student(), item.assignment),
        terms=terms,
        standings=standings,
        urls=urls,
        another=url_for(".another", item=item.id, seed=seed),
        problem=shown_for(ShowProblem, item, seed),
        hints={part: _hints(item, part, seed) for part, standing in standings.items() if standing.hints},
        solution=shown_for(ShowSolution, item, seed) if terms.is_released(now()) else None,
        drafts=f"symrel-own:{student().id}:{item.id}",
    )


@routes.get("/items/<id:item>/stakes")
def stakes(item: Item) -> ResponseReturnValue:
    """For a page that has been left open: the state of the assignment, and what an answer to each part can earn now."""
    book = _book(item)
    terms = book.terms(student())
    return {
        "state": render_template("studying/state.html", terms=terms),
        "parts": {
            each.part["id"]: render_template("studying/stakes.html", stakes=Stakes.of(each, now()))
            for each in book.standings(student())
        },
        "open": terms.takes_answers(now()),
    }


@routes.post("/items/<id:item>/preview")
def preview(item: Item) -> ResponseReturnValue:
    fields = answer_fields(item.revision, part_asked(item), answer_sent()) | {
        "lang": language(),
        "seed": _own_seed(item),
        "notation": _notation(),
    }
    before_waiting(db())
    reply = service().workers.quickly(PreviewAnswer(fields, source_of(item.revision)))
    if reply is None:
        shown = Preview(message=say(_NO_PREVIEW, language())).json() | {"lines": None}
    elif isinstance(reply, Refusal):
        shown = Preview(message=reply.cause).json()
    else:
        shown = reply.json()
    return {name: shown[name] for name in ("mathml", "message", "position", "line", "lines")}


def _state(attempt: Attempt, standing: Standing, mark: Mark | None, history: bool) -> dict[str, Any]:
    # The address of `one_attempt`, for which `url_for` takes as long as storing the mark.
    url = f"{visit().script_root}{routes.url_prefix}/attempts/{attempt.id}"
    return {
        "id": attempt.id,
        "verdict": attempt.verdict,
        "score": attempt.score,
        "message": mark.message if mark else "",
        "diagnosis": mark.diagnosis if mark else None,
        "lines": (mark and mark.lines) or [],
        "highlight": mark and mark.highlight,
        "attempts_left": standing.attempts_left,
        "url": url,
        "html": standing_html(standing, None if history else url),
    }


@routes.post("/items/<id:item>/answers")
def answer(item: Item) -> ResponseReturnValue:
    """202 says that the attempt is stored, and that its verdict will be at `url`. So is the history."""
    session, sender = db(), student()
    rates.count(rates.ANSWERS, "answers", sender.id)
    attempt, standing = attempts.submit(
        session, sender, item, part_asked(item), answer_sent(), forms.text("nonce", 64), language(), arrival()
    )
    if standing is None:
        state, status = _looked_up(attempt)
        if attempt.nonce != forms.text("nonce", 64):
            state["message"] = say(sentences(_SENT_BEFORE, state["message"]), language())
        return state, status
    mark = service().marker.mark_now(session, attempt) if attempt.verdict == "pending" else None
    return _state(attempt, standing, mark, history=False), 202 if attempt.verdict == "pending" else 201


@routes.get("/attempts/<id:attempt>", endpoint="attempt")
def one_attempt(attempt: Attempt) -> ResponseReturnValue:
    return _looked_up(attempt)


def _looked_up(attempt: Attempt) -> tuple[dict[str, Any], int]:
    if attempt.part not in attempt.item.revision.parts:
        abort(404)
    standing = _book(attempt.item, marks=True).standing(student(), attempt.item, attempt.part)
    pending = attempt.verdict == "pending"
    return _state(
        attempt, standing, attempt.applied[-1] if attempt.applied and not pending else None, history=True
    ), 202 if pending else 200


@routes.post("/attempts/<id:attempt>/contest")
def contest(attempt: Attempt) -> ResponseReturnValue:
    attempts.contest(db(), attempt, forms.text("reason", forms.LONGEST_REASON))
    return done(".work", _("Your instructor will look at this mark."), item=attempt.item_id)


@routes.post("/items/<id:item>/hints")
def hint(item: Item) -> ResponseReturnValue:
    part, number = part_asked(item), forms.whole("number", 1000, 1) or 1
    steps = _hints(item, part, _own_seed(item))
    attempts.take_hint(db(), student(), item, part, number, len(steps))
    return hints_up_to(number, steps)


def _may_practise(item: Item) -> bool:
    """Returns whether the solutions are released too."""
    terms = _book(item).terms(student())
    if not terms.allows_practice(now()):
        raise Forbidden(_("Other variants open when the solutions are released."))
    return terms.is_released(now())


@routes.get("/items/<id:item>/another")
def another(item: Item) -> ResponseReturnValue:
    """Leads to other numbers than those of `seed` and the student's own.

    An exercise that has none leads to a similar one in practice, or while that is closed, to itself without marks.
    """
    _may_practise(item)
    name, seen = item.revision.exercise.name, (forms.seed(), _own_seed(item))
    try:
        withheld, is_open = admit_to("practice"), True
    except Withheld:
        withheld, is_open = NOTHING_WITHHELD, False
    job = FindAnother(name, source_of(item.revision), seen, service().source, withheld, lang=language())
    before_waiting(db())
    found = service().workers.shown(job)
    if found and found.exercise == name:
        return redirect(url_for(".practice", item=item.id, seed=found.seed), 303)
    return redirect(address_of(found) if found and is_open else url_for(".practice", item=item.id), 303)


@routes.get("/items/<id:item>/practice")
def practice(item: Item) -> str:
    released, seed = _may_practise(item), forms.seed()
    urls = {"check": url_for(".practise", item=item.id), "preview": url_for(".preview", item=item.id)}
    return render_template(
        "studying/practice.html",
        item=item,
        urls=urls,
        another=url_for(".another", item=item.id, seed=seed),
        problem=shown_for(ShowProblem, item, seed),
        solution=shown_for(ShowSolution, item, seed) if released else None,
        drafts=f"symrel-own:{student().id}:{item.id}:practice",
    )


@routes.post("/items/<id:item>/practice")
def practise(item: Item) -> ResponseReturnValue:
    """Nothing of this is stored."""
    _may_practise(item)
    seed = forms.whole("seed", 10**12)
    earlier = {part: text for part in item.revision.parts if (text := request.form.get(f"earlier:{part}"))}
    fields = answer_fields(item.revision, part_asked(item), answer_sent()) | {
        "lang": language(),
        "seed": seed,
        "earlier": earlier,
        "notation": _notation(),
    }
    before_waiting(db())
    reply = service().workers.on_answer(CheckAnswer(fields, source_of(item.revision))).json()
    return {name: reply[name] for name in ("verdict", "score", "message", "diagnosis", "lines", "highlight")}
