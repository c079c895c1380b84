"""A FMECA over time: each failure mode is scored and graded at each age."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, Rational, S, Symbol

from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.units import DURATION
from ...algebra.written import At, grid, replaced
from ...derivation import Curve, Derivation, Grades, Measure, Plot, Step, Table, equal
from ...messages import Listing, Text, _
from ..fingerprints import Fingerprint, fingerprint_of
from ..methods import Method
from ..model import Mistake, Views
from ..outline import Finding, Outline
from ..request import Request
from .ageing import AgeingModel
from .power_law import no_failure
from .risk import Scales, percent

_MOST_PLOTTED = 6
# How many columns of a mode's table lead up to a quantity.
_COLUMNS = {"reliability": 2, "occurrence": 3, "rpn": 4}
_ALL_COLUMNS = 8
_NUMBERS = ("rpn", "reliability", "occurrence")
_GRADES = ("grade", "rpn-grade", "reliability-grade")
_PLAN = _(
    "At each age, the mode's reliability gives its occurrence score. That gives its risk priority number, and the two give its grade."
)


@dataclass(frozen=True)
class Mode:
    """`formula` gives the reliability at the age t, unless the file lists it for each age. `notes` are the author's."""

    name: str
    severity: int
    detection: int
    reliabilities: tuple[Rational, ...]
    formula: Expr | None
    notes: Mapping[str, str]


@dataclass(frozen=True)
class _Entry:
    """A mode at one age. A grade is its rank, from 0 for the worst."""

    age: Rational
    reliability: Rational
    occurrence: int
    rpn: int
    rpn_grade: int
    reliability_grade: int
    grade: int

    @property
    def disagrees(self) -> bool:
        return self.rpn_grade != self.reliability_grade


_NOTES = {"item": _("Item"), "cause": _("Cause"), "effect": _("Effect"), "action": _("Action")}


@dataclass(frozen=True, kw_only=True)
class Fmeca(AgeingModel):
    """Failure modes, each with its severity, its detection and its reliability at some ages."""

    main_view = "curve"

    ages: tuple[Rational, ...]
    modes: tuple[Mode, ...]
    scales: Scales
    # The rules for the occurrence score of a reliability, and for the grade that decides, of two ranks.
    score: Callable[[Scales, Rational], int] = Scales.score
    deciding: Callable[[int, int], int] = min

    def table(self) -> list[Method]:
        return [
            Method(["fmeca"], self._analysis, plan=_PLAN),
            Method(["worksheet"], self._worksheet, plan=_PLAN),
            Method((*_NUMBERS, *_GRADES), self._one_column, plan=_PLAN),
        ]

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("fmeca", sorted(mode.formula is None for mode in self.modes))

    def headings(self, quantity: str) -> tuple[list[Text], list[Text]]:
        return [mode.name for mode in self.modes], [Listing((self._age(age),)) for age in self.ages]

    def _entry(self, mode: Mode, age: Rational, reliability: Rational) -> _Entry:
        occurrence = self.score(self.scales, reliability)
        rpn = occurrence * mode.severity * mode.detection
        grades = (self.scales.by_rpn(rpn), self.scales.by_reliability(reliability))
        return _Entry(age, reliability, occurrence, rpn, *grades, self.deciding(*grades))

    @cached_property
    def _entries(self) -> list[list[_Entry]]:
        return [[self._entry(m, *pair) for pair in zip(self.ages, m.reliabilities, strict=True)] for m in self.modes]

    def _age(self, age: Rational) -> Measure:
        return Measure(numeral(age), self.parameters.unit(DURATION))

    def _named(self, *ranks: int) -> list[str]:
        return [self.scales.grades[rank].name for rank in ranks]

    def _table(self, mode: Mode, entries: list[_Entry], columns: int) -> Step:
        headings = (TIME, Symbol("R"), Symbol("O"), "RPN", _("By RPN"), _("By R"), _("Grade"), "")
        rows = [
            (
                self._age(e.age),
                percent(e.reliability, 4),
                e.occurrence,
                e.rpn,
                *self._named(e.rpn_grade, e.reliability_grade, e.grade),
                _("disagree") if e.disagrees else "",
            )
            for e in entries
        ]
        heading = _(
            "{name}: severity {severity}, detection {detection}.",
            name=mode.name,
            severity=mode.severity,
            detection=mode.detection,
        )
        notes = [Listing((_NOTES[key], ": ", text.rstrip("."), "."), "") for key, text in mode.notes.items()]
        return Step(Listing((heading, *notes), " "), Table(headings[:columns], tuple(row[:columns] for row in rows)))

    def _plot(self, mode: Mode, entries: list[_Entry]) -> Plot:
        def points(chosen: list[_Entry], rank: Callable[[_Entry], int]) -> tuple[tuple[float, float], ...]:
            return tuple((float(entry.age), len(self.scales.grades) - 1 - rank(entry)) for entry in chosen)

        curves = [
            Curve(_("by RPN"), points(entries, lambda entry: entry.rpn_grade)),
            Curve(_("by reliability"), points(entries, lambda entry: entry.reliability_grade)),
        ]
        if flagged := [entry for entry in entries if entry.disagrees]:
            curves.append(Curve(_("they disagree"), points(flagged, lambda entry: entry.grade), "rings"))
        levels = tuple(grade.name for grade in reversed(self.scales.grades))
        return Plot(self.parameters.axis(TIME, DURATION), mode.name[:50], tuple(curves), True, levels)

    def _verdict(self, entries: list[_Entry]) -> Text:
        worst = min(entries, key=lambda entry: entry.grade)
        grade = self.scales.grades[worst.grade]
        named = Listing((grade.name, " (", grade.meaning, ")") if grade.meaning else (grade.name,), "")
        reached = _("The worst grade is {grade}, first at {age}.", grade=named, age=self._age(worst.age))
        flagged = [self._age(entry.age) for entry in entries if entry.disagrees]
        apart = (
            _("The two grades disagree at {ages}.", ages=Listing(tuple(flagged), "; "))
            if flagged
            else _("The two grades always agree.")
        )
        return Listing((reached, apart), " ")

    def _finding(self, name: str) -> Finding:
        """A row for each mode and a column for each age; a single number where there is one of each."""
        cells = [[getattr(entry, name.replace("-", "_")) for entry in row] for row in self._entries]
        letters = {
            "rpn": "RPN",
            "reliability": "R",
            "occurrence": "O",
            "grade": "G",
            "rpn-grade": "G_RPN",
            "reliability-grade": "G_R",
        }
        symbol = fresh(self.parameters.symbols, letters[name])
        if name in _GRADES:
            scale = tuple(grade.name for grade in self.scales.grades)
            return Finding(name, symbol, Grades(tuple(tuple(self._named(*row)) for row in cells), scale), silent=True)
        form = grid([full_numeral(S(cell)) for cell in row] for row in cells)
        return Finding(name, symbol, form.cells[0] if form.shape == (1, 1) else form, silent=True)

    def _rules(self, columns: int) -> Outline:
        """The steps that say how the first so many columns of a mode's table are found."""
        outline = Outline()
        formulas = dict.fromkeys(mode.formula for mode in self.modes if mode.formula is not None)
        numbers = {symbol: numeral(value) for symbol, value in self.parameters.values.items() if symbol != TIME}
        lines = []
        for formula in formulas:
            first = next(number for number, mode in enumerate(self.modes, 1) if mode.formula == formula)
            name = Symbol("R") if len(formulas) == 1 else indexed("R", first)
            lines.append(equal(At(name, TIME), replaced(formula, numbers)))
        if lines:
            reason = _(
                "The reliability at an age is the chance of no failure in the interval that follows it: {formula}.",
                formula=no_failure(),
            )
            outline.add(reason, *lines)
        if columns >= _COLUMNS["occurrence"]:
            outline.steps.append(self.scales.occurrence_step())
        if columns > _COLUMNS["rpn"]:
            outline.steps.append(self.scales.grades_step())
        return outline

    def _tables(self, columns: int) -> list[Step]:
        return [self._table(mode, entries, columns) for mode, entries in zip(self.modes, self._entries, strict=True)]

    def _one_column(self, request: Request) -> Outline:
        columns = _COLUMNS.get(request.quantity, _ALL_COLUMNS)
        outline = self._rules(columns)
        outline.steps += self._tables(columns)
        outline.findings = [self._finding(request.quantity)]
        return outline

    def _worksheet(self, _request: Request) -> Outline:
        return Outline(self._tables(_ALL_COLUMNS), [self._finding(name) for name in (*_NUMBERS, *_GRADES)])

    def _analysis(self, _request: Request) -> Outline:
        outline = self._rules(_ALL_COLUMNS)
        for index, (mode, entries) in enumerate(zip(self.modes, self._entries, strict=True)):
            outline.steps.append(self._table(mode, entries, _ALL_COLUMNS))
            outline.add(self._verdict(entries))
            if index < _MOST_PLOTTED and len(self.ages) > 1:
                outline.add(_("Both grades over time:"), self._plot(mode, entries))
        outline.findings = [self._finding(name) for name in (*_NUMBERS, *_GRADES)]
        return outline

    def derive(self, request: Request) -> Derivation:
        notes = [key for key in _NOTES if any(key in mode.notes for mode in self.modes)]
        headings = (
            *(
                _("Mode"),
                *(_NOTES[key] for key in notes),
                self.parameters.axis(TIME, DURATION),
                "R",
                "Q",
                "O",
                "S",
                "D",
                "RPN",
            ),
            *(_("By RPN"), _("By R"), _("Grade"), _("Meaning"), _("Disagree")),
        )
        rows = tuple(
            (
                *(mode.name, *(mode.notes.get(key, "") for key in notes), e.age, e.reliability, 1 - e.reliability),
                *(
                    e.occurrence,
                    mode.severity,
                    mode.detection,
                    e.rpn,
                    *self._named(e.rpn_grade, e.reliability_grade, e.grade),
                ),
                *(self.scales.grades[e.grade].meaning, _("yes") if e.disagrees else _("no")),
            )
            for mode, entries in zip(self.modes, self._entries, strict=True)
            for e in entries
        )
        return replace(super().derive(request), worksheet=Table(headings, rows))

    def views(self) -> Views:
        return {"curve": self._worst_curve}

    def _worst_curve(self) -> Plot:
        """That of the mode that reaches the worst grade, and of those the highest RPN."""
        pairs = zip(self.modes, self._entries, strict=True)
        return self._plot(*min(pairs, key=lambda pair: min((entry.grade, -entry.rpn) for entry in pair[1])))

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        from .mistakes import fmeca_mistakes

        return fmeca_mistakes(self, request)
