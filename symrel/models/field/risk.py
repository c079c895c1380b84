"""The scales of a FMECA: scores for occurrence, and grades by the risk priority number and by reliability."""

from dataclasses import dataclass
from itertools import pairwise

from pydantic import Field
from sympy import Rational

from ...algebra.numerals import numeral
from ...algebra.units import PERCENT, PURE
from ...algebra.written import symbols_of
from ...derivation import Measure, Step, Table
from ...messages import Text, _
from ...reading.schemas import Schema
from ..declarations import Declarations


class GradeFile(Schema):
    name: str
    meaning: str = ""
    rpn_from: str | None = None
    reliability_up_to: str | None = None


class ScalesFile(Schema):
    severity: int = Field(default=5, ge=1, le=1000)
    detection: int = Field(default=4, ge=1, le=1000)
    occurrence: list[str] = Field(default=["0%", "20%", "40%", "60%", "80%"], min_length=1, max_length=100)
    grades: list[GradeFile] | None = Field(default=None, min_length=2, max_length=12)


@dataclass(frozen=True)
class Grade:
    """A grade of risk, with the priority number and the reliability at which it begins."""

    name: str
    meaning: Text
    rpn_from: Rational
    reliability_up_to: Rational


_GRADES = (
    Grade("I", _("unacceptable"), Rational(75), Rational(1, 4)),
    Grade("II", _("undesirable"), Rational(50), Rational(1, 2)),
    Grade("III", _("acceptable with control"), Rational(25), Rational(3, 4)),
    Grade("IV", _("acceptable"), Rational(0), Rational(1)),
)


def percent(share: Rational, digits: int | None = None) -> Measure:
    return Measure(numeral(100 * share, digits), PERCENT)


@dataclass(frozen=True)
class Scales:
    """The scales by which a FMECA scores and grades a failure mode.

    `occurrence` holds the unreliability from which each score counts. `grades` go from the worst to the best.
    """

    severity: int
    detection: int
    occurrence: tuple[Rational, ...]
    grades: tuple[Grade, ...]

    def score(self, reliability: Rational) -> int:
        return sum(bool(1 - reliability >= edge) for edge in self.occurrence)

    def by_rpn(self, rpn: int) -> int:
        return next(rank for rank, grade in enumerate(self.grades) if rpn >= grade.rpn_from)

    def by_reliability(self, reliability: Rational) -> int:
        return next(rank for rank, grade in enumerate(self.grades) if reliability <= grade.reliability_up_to)

    def occurrence_step(self) -> Step:
        headings = (_("Occurrence O"), *range(1, len(self.occurrence) + 1))
        return Step(
            _(
                "The occurrence is scored from Q = 1 − R. The risk priority number is its product with the severity and the detection: RPN = O·S·D."
            ),
            Table(headings, ((_("Q from"), *map(percent, self.occurrence)),)),
        )

    def grades_step(self) -> Step:
        rows = tuple((g.name, numeral(g.rpn_from), percent(g.reliability_up_to), g.meaning) for g in self.grades)
        return Step(
            _(
                "A mode is graded twice, by its RPN and by its reliability. Where the two disagree, the worse one decides."
            ),
            Table((_("Grade"), _("RPN from"), _("R up to"), _("Meaning")), rows),
        )


def read_scales(file: ScalesFile, declarations: Declarations) -> Scales:
    document = declarations.document

    def number(text: str | None, *key: str | int) -> Rational:
        if text is None:
            raise document.error(_("The key “{name}” is missing.", name=str(key[-1])), "scales", *key)
        amount = declarations.read(text, document.place("scales", *key))
        if symbols_of(amount.tree) or amount.unit.dimension != PURE:
            raise document.error(_("“{text}” must be a number.", text=text), "scales", *key)
        return amount.value * amount.unit.scale

    edges = tuple(number(text, "occurrence", index) for index, text in enumerate(file.occurrence))
    if edges[0] != 0 or edges[-1] > 1 or any(low >= high for low, high in pairwise(edges)):
        raise document.error(
            _("The bands of occurrence must start at 0 and rise to at most 100%."), "scales", "occurrence"
        )
    if file.grades is None:
        return Scales(file.severity, file.detection, edges, _GRADES)
    *worse, best = file.grades
    grades = [
        Grade(
            g.name,
            g.meaning,
            number(g.rpn_from, "grades", i, "rpn_from"),
            number(g.reliability_up_to, "grades", i, "reliability_up_to"),
        )
        for i, g in enumerate(worse)
    ]
    # The best grade takes whatever the others leave.
    grades.append(Grade(best.name, best.meaning, Rational(0), Rational(1)))
    for index, (first, second) in enumerate(pairwise(grades)):
        if (
            first.rpn_from <= second.rpn_from
            or first.reliability_up_to >= second.reliability_up_to
            or first.name in {g.name for g in grades[index + 1 :]}
        ):
            message = _(
                "Grades go from the worst to the best, each with its own name: “rpn_from” must fall, and “reliability_up_to” must rise below 100%."
            )
            raise document.error(message, "scales", "grades", index)
    return Scales(file.severity, file.detection, edges, tuple(grades))
