"""Moodle XML: a category for each exercise, with a cloze question for each of its variants."""

import base64
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...derivation.renamed import renamed
from ...messages import InputError, Listing, Message, Text, _, language_of, sentences
from ...messages.progress import report
from ...problems.exercise import Exercise, Variant
from ...problems.notations import renaming_for
from ...problems.sets import ProblemSet
from ...problems.tasks import task_of
from ...problems.variants import distinct_seeds
from ...render.linear import Unicode
from ...render.passages import blocks_of, opening
from ..content import Problem, Question, sheet_content
from .choices import Choice
from .cloze import field_in_html, weights
from .fields import Asked, asked
from .markup import Markup

# Moodle keeps 255 characters of a name.
_LONGEST_NAME = 200


def _name(text: Text, lang: str) -> str:
    """One line of plain words. Moodle would strip what looks like a tag."""
    words = "".join(each if each.isprintable() else " " for each in Unicode(lang).prose(text))
    return re.sub(r"&\w*$", "", escape(" ".join(words.split()), quote=False)[:_LONGEST_NAME])


def _with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _with_html(parent: Element, tag: str, html: str, markup: Markup) -> None:
    element = _with_text(parent, tag, html, format="html")
    for name, content in markup.files.items():
        SubElement(element, "file", name=name, path="/", encoding="base64").text = base64.b64encode(content).decode()


def _category(names: Sequence[Text], lang: str) -> Element:
    """Without a context, so it goes into the bank that is imported to. A slash in a name is written twice."""
    element = Element("question", type="category")
    _with_text(element, "category", "/".join(_name(name, lang).strip("/$").replace("/", "//") for name in names))
    return element


def _label(question: Question, markup: Markup) -> str:
    return f"<strong>{markup.prose(f'({question.label})')}</strong>"


def _how_to_type(lang: str) -> Text:
    mark = language_of(lang).decimal_mark
    return _(
        "Type a plain number in each box, without a unit, such as {decimal} or {scientific}.",
        decimal=f"0{mark}00125",
        scientific=f"1{mark}25e-3",
    )


def _question_text(exercise: Exercise, problem: Problem, parts: Sequence[Asked], markup: Markup) -> Iterator[str]:
    yield markup.blocks(blocks_of(problem.statement, markup.lang))
    yield markup.figure(problem.figure)
    yield markup.blocks(blocks_of(problem.note, markup.lang))
    if any(part.field and not isinstance(part.field, Choice) for part in parts):
        yield markup.aside(_how_to_type(markup.lang))
    shares = weights([part.points for part in exercise.parts], parts)
    for question, part, weight in zip(problem.questions, parts, shares, strict=True):
        first, rest = opening(question.text, markup.lang)
        yield f"<p>{_label(question, markup)} {markup.prose(first)}</p>{markup.blocks(rest)}"
        yield markup.figure(question.figure)
        yield markup.aside(sentences(question.same_figure, part.advice))
        yield field_in_html(part.field, weight, markup)


def _solution(problem: Problem, markup: Markup) -> Iterator[str]:
    for question in problem.questions:
        yield f'<p style="margin: 1em 0 0">{_label(question, markup)}</p>'
        yield from map(markup.step, question.steps)


def _question(
    problems: ProblemSet, variant: Variant, parts: Sequence[Asked], lang: str, histories: int | None
) -> Element:
    alone = replace(problems, exercises=(variant.exercise,))
    (problem,) = sheet_content(alone, "problems", variant.seed).problems
    solutions = sheet_content(alone, "solutions", variant.seed, histories=histories)
    parts = renamed(list(parts), renaming_for(variant, problems.notation, problems.refuses_clashes))
    element, asking, solving = Element("question", type="cloze"), Markup(lang), Markup(lang)
    _with_text(element, "name", _name(Listing(tuple(filter(None, (solutions.variant, problem.title))), ": "), lang))
    _with_html(element, "questiontext", "".join(_question_text(variant.exercise, problem, parts, asking)), asking)
    _with_html(element, "generalfeedback", "".join(_solution(solutions.problems[0], solving)), solving)
    return element


def _variants(exercise: Exercise, seed: int | None, count: int | None) -> list[Variant]:
    """No two have the same numbers, so there may be fewer than are asked for."""
    if count is None:
        return [Variant(exercise, seed)]
    seeds = distinct_seeds(exercise.parameters, 1 if seed is None else seed, count)
    return list(dict.fromkeys(Variant(exercise, each) for each in seeds))


def question_bank(
    problems: ProblemSet, seed: int | None, count: int | None, lang: str, histories: int | None = None
) -> tuple[str, list[Message]]:
    """The XML, and remarks on the parts that it asks in another way or does not mark."""
    quiz, remarks = Element("quiz"), list[Message]()
    for done, exercise in enumerate(problems.exercises):
        variants, questions = _variants(exercise, seed, count), list[Element]()
        for place, variant in enumerate(variants):
            report(_("Writing the sheets"), (done + place / len(variants)) / len(problems.exercises))
            parts = [asked(task_of(variant, part.id)) for part in exercise.parts]
            remarks += [
                _("{exercise} ({part}): {remark}", exercise=exercise.id, part=part.label, remark=own.remark)
                for part, own in zip(exercise.parts, parts, strict=True)
                if own.remark
            ]
            if any(part.field for part in parts):
                questions.append(_question(problems, variant, parts, lang, histories))
        if not questions:
            remarks.append(_("{exercise} is left out: Moodle can mark none of its parts.", exercise=exercise.id))
            continue
        if count is not None and len(questions) < count:
            remarks.append(
                _(
                    "{exercise} has only {found} of the {count} variants.",
                    exercise=exercise.id,
                    found=len(questions),
                    count=count,
                )
            )
        name = Listing((variants[0].title, f" ({exercise.id})"), "")
        quiz.extend([_category([problems.title or "symrel", name], lang), *questions])
    remarks = list(dict.fromkeys(remarks))
    if not len(quiz):
        raise InputError(Listing((_("There is no question to write."), *remarks), "\n"))
    indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(quiz, encoding="unicode")}\n', remarks
