"""Reads a `fmeca` file."""

from typing import Literal

from pydantic import Field
from sympy import Expr, Rational, S

from ...algebra.names import INTERVAL, TIME, indexed
from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, RATE, Dimension
from ...algebra.written import Call, Factors, Minus, replaced, symbols_of
from ...messages import _
from ...reading.documents import Document, KeyPath
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..kinds import Kind
from ..magnitudes import all_within_range, within_range
from ..parameters import Parameters
from .power_law import SCALE, SHAPE, counting_in, declare_interval, no_failure, with_interval
from .risk import ScalesFile, read_scales
from .worksheet import Fmeca, Mode

MAX_ENTRIES = 10_000


class LawFile(Schema):
    shape: str
    scale: str


class ModeFile(Schema):
    severity: str
    detection: str
    power_law: LawFile | None = None
    failure_rate: str | None = None
    reliability: list[str] | None = None
    item: str | None = None
    cause: str | None = None
    effect: str | None = None
    action: str | None = None


class FmecaFile(Schema):
    kind: Literal["fmeca"]
    name: str | None = None
    ages: list[str] = Field(default_factory=list, max_length=200)
    interval: str | None = None
    time: str = "h"
    power_law: LawFile | None = None
    modes: dict[str, ModeFile] = Field(min_length=1)
    scales: ScalesFile = ScalesFile()
    values: dict[str, str] = Field(default_factory=dict)


class _Fields:
    """Each number gets a symbol of its own, so that it is converted only once the unit of time is settled."""

    def __init__(self, declarations: Declarations) -> None:
        self.declarations = declarations
        self.found: dict[KeyPath, Expr] = {}
        self.texts: dict[KeyPath, str] = {}

    def read(self, text: str, key: KeyPath, dimension: Dimension = PURE, **checks: bool) -> Expr:
        if key not in self.found:
            name = indexed("field", len(self.found)) if dimension != PURE else None
            self.found[key] = written(self.declarations.quantity(text, key, dimension, name, **checks))
            self.texts[key] = text
        return self.found[key]

    def numbers(self, parameters: Parameters) -> dict[KeyPath, Rational]:
        values = {key: parameters.number(expr) for key, expr in self.found.items()}
        for key in (key for key, value in values.items() if value is None):
            raise self.declarations.document.error(_("“{text}” must be a number.", text=self.texts[key]), *key)
        place = self.declarations.document.place
        return {key: within_range(value, self.texts[key], place(*key)) for key, value in values.items()}


def _formula(name: str, mode: ModeFile, file: FmecaFile, fields: _Fields) -> Expr | None:
    document, key = fields.declarations.document, ("modes", name)
    given = [field for field in ("power_law", "failure_rate", "reliability") if getattr(mode, field) is not None]
    if len(given) > 1:
        raise document.error(_("Give “{first}” or “{second}”, not both.", first=given[0], second=given[1]), *key)
    if mode.reliability is not None:
        if len(mode.reliability) != len(file.ages):
            raise document.error(_("Give one reliability for each age."), *key, "reliability")
        for index, text in enumerate(mode.reliability):
            fields.read(text, (*key, "reliability", index), probability=True)
        return None
    if mode.failure_rate is not None:
        return Call("exp", Minus(Factors(fields.read(mode.failure_rate, (*key, "failure_rate"), RATE), INTERVAL)))
    if (law := mode.power_law or file.power_law) is None:
        raise document.error(_("“{name}” needs “power_law”, “failure_rate” or “reliability”.", name=name), *key)
    place = (*key, "power_law") if mode.power_law else ("power_law",)
    shape, scale = (fields.read(getattr(law, field), (*place, field), positive=True) for field in ("shape", "scale"))
    return replaced(no_failure(), {SHAPE: shape, SCALE: scale})


def read_fmeca(document: Document, settings: Settings) -> Fmeca:
    file = validated(FmecaFile, document)
    if len(file.modes) * len(file.ages) > MAX_ENTRIES:
        raise document.error(_("A worksheet is limited to {limit} rows.", limit=MAX_ENTRIES), "modes")
    declarations = Declarations(document, with_interval(file.values), with_interval(settings))
    fields, scales = _Fields(declarations), read_scales(file.scales, declarations)
    for index, text in enumerate(file.ages):
        fields.read(text, ("ages", index), DURATION)
    declare_interval(declarations, file.interval)
    formulas = {name: _formula(name, mode, file, fields) for name, mode in file.modes.items()}
    for name, mode in file.modes.items():
        for field in ("severity", "detection"):
            fields.read(getattr(mode, field), ("modes", name, field))
    parameters = declarations.finish()
    if parameters.time_unit or "time" in file.model_fields_set:
        parameters = counting_in(parameters, file.time, document)
    numbers = fields.numbers(parameters)
    all_within_range(parameters, document.place())
    listed = [numbers["ages", index] for index in range(len(file.ages))]
    for index in (index for index in range(1, len(listed)) if listed[index] <= listed[index - 1]):
        raise document.error(_("The times must be numbers that rise."), "ages", index)
    ages = [parameters.values[TIME]] if TIME in parameters.values else listed
    if not ages:
        raise document.error(_("The key “{name}” is missing.", name="ages"))
    modes = []
    for name, mode in file.modes.items():
        key, formula, scores = ("modes", name), formulas[name], []
        for field, top in (("severity", scales.severity), ("detection", scales.detection)):
            if not ((score := numbers[(*key, field)]).is_Integer and S.One <= score <= top):
                raise document.error(
                    _("“{name}” must be a whole number from 1 to {limit}.", name=field, limit=top), *key, field
                )
            scores.append(int(score))
        if formula is None and not set(ages) <= set(listed):
            raise document.error(_("This mode has a reliability only at the listed ages."), *key, "reliability")
        if formula is not None and not symbols_of(formula) - {TIME} <= parameters.values.keys():
            raise document.error(_("The key “{name}” is missing.", name="interval"))
        reliabilities = tuple(
            numbers[(*key, "reliability", listed.index(age))]
            if formula is None
            else parameters.number(replaced(formula, {TIME: age}))
            for age in ages
        )
        notes = {field: text for field in ("item", "cause", "effect", "action") if (text := getattr(mode, field))}
        modes.append(Mode(name, scores[0], scores[1], reliabilities, formula, notes))
    return Fmeca(parameters=parameters, ages=tuple(ages), modes=tuple(modes), scales=scales)


FMECA = Kind(FmecaFile, read_fmeca)
