"""Reads a `process` file."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice, product
from typing import Literal

from pydantic import Field
from sympy import Rational

from ...algebra.units import DURATION, PURE, RATE, Dimension
from ...algebra.written import Terms
from ...messages import InputError, Place, _, suggestion
from ...reading.documents import Document, KeyPath
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..kinds import Kind
from ..labels import LabelsFile, read_labels
from ..magnitudes import all_within_range, within_range
from ..parameters import Parameters
from ..systems.components import ComponentFile, ComponentReader
from .model import SWITCH, Process
from .rules import Commands, Installation, Mark, State

MAX_COMPONENTS = 40
_POLICIES = ("none", "serial", "parallel")
_MOST_CASES_TRIED = 300

# A number is known only when all of the file has been read.
Number = Callable[[Parameters], Fraction]


class VariableFile(Schema):
    name: str = "x"
    unit: str = ""
    initial: str = "0"
    drift: str = "0"


class ActuatorFile(Schema):
    flow: str
    state: str
    failure_rate: str | None = None
    mttf: str | None = None
    life: str | None = None
    stuck_on: str = "0.5"
    repair_time: str | None = None
    repair_rate: str | None = None


class ThresholdFile(Schema):
    at: str
    when: Literal["rising", "falling"] | None = None
    commands: dict[str, str] = Field(min_length=1)


class BoundsFile(Schema):
    below: str | None = None
    above: str | None = None


class MaintenanceFile(Schema):
    policy: Literal["none", "serial", "parallel"] = "none"
    reaction_time: str = "0"
    emergency: BoundsFile = BoundsFile()


class ProcessFile(Schema):
    kind: Literal["process"]
    name: str | None = None
    variable: VariableFile = VariableFile()
    components: dict[str, ActuatorFile] = Field(min_length=1)
    thresholds: list[ThresholdFile] = Field(default=[], max_length=100)
    limits: dict[str, BoundsFile] = Field(min_length=1)
    maintenance: MaintenanceFile = MaintenanceFile()
    labels: LabelsFile = {}
    values: dict[str, str] = {}


class _Reader:
    def __init__(self, file: ProcessFile, declarations: Declarations) -> None:
        self.file, self.declarations, self.document = file, declarations, declarations.document
        self.names = list(file.components)

    def number(
        self, text: str, key: KeyPath, dimension: Dimension = PURE, signed: bool = True, probability: bool = False
    ) -> Number:
        """The variable's unit is the author's own word, and is dropped: 0.6 m/h is a rate of 0.6 /h."""
        bare = text
        if signed and (unit := self.file.variable.unit):
            bare = re.sub(rf"(?<=[0-9 ]) *{re.escape(unit)}(?= *(/|per |por |$))", " ", text).strip()
        sign = -1 if signed and bare[:1] in ("-", "−") else 1
        bare = bare[1:] if signed and bare[:1] in ("-", "−", "+") else bare
        if sign < 0 and isinstance(self.declarations.read(bare, self.document.place(*key)).tree, Terms):
            raise self.document.error(_("“{text}” must be one number or a plain formula.", text=text), *key)
        expr = Rational(0) if bare == "0" else self.declarations.quantity(bare, key, dimension, probability=probability)

        def value(parameters: Parameters) -> Fraction:
            if (found := parameters.number(expr)) is None:
                raise self.document.error(_("“{text}” must be a number.", text=text), *key)
            within_range(found, text, self.document.place(*key))
            return sign * Fraction(found.p, found.q)

        return value

    def switch(self, text: str, *key: str | int) -> bool:
        if text.lower() not in SWITCH:
            raise self.document.error(
                _("“{name}” must be one of: {choices}.", name=str(key[-1]), choices=("on", "off")), *key
            )
        return SWITCH[text.lower()]

    def commands(self, index: int) -> Commands:
        key, given = ("thresholds", index, "commands"), self.file.thresholds[index].commands
        for name in given.keys() - set(self.names):
            raise self.document.error(
                _("There is no component “{name}”. {hint}", name=name, hint=suggestion(name, self.names)), *key, name
            )
        return tuple(sorted((self.names.index(name), self.switch(text, *key, name)) for name, text in given.items()))

    def bounds(self, file: BoundsFile, *key: str) -> dict[int, tuple[Number, KeyPath]]:
        """By the direction in which each is reached."""
        sides = ((-1, "below", file.below), (1, "above", file.above))
        return {way: (self.number(text, (*key, side)), (*key, side)) for way, side, text in sides if text is not None}


def _limits(reader: _Reader) -> dict[int, tuple[str, Number, KeyPath]]:
    found: dict[int, tuple[str, Number, KeyPath]] = {}
    for name, file in reader.file.limits.items():
        if not (bounds := reader.bounds(file, "limits", name)) or bounds.keys() & found.keys():
            message = _("A limit needs “below” or “above”, and each side can have only one limit.")
            raise reader.document.error(message, "limits", name)
        found |= {way: (name, *bound) for way, bound in bounds.items()}
    return found


def _thresholds(reader: _Reader, levels: list[Fraction]) -> dict[Fraction, Mark]:
    marks: dict[Fraction, Mark] = {}
    way = 1 if not levels or levels[-1] >= levels[0] else -1
    for index, (file, level) in enumerate(zip(reader.file.thresholds, levels, strict=True)):
        place = reader.document.place("thresholds", index)
        if index and way * (level - levels[index - 1]) < 0:
            message = _(
                "The thresholds are out of order: {level} comes after {before}. List them from the lowest to the highest.",
                level=file.at,
                before=reader.file.thresholds[index - 1].at,
            )
            raise InputError(message, place)
        mark = marks.get(level, Mark(level))
        for side in [file.when] if file.when else ["rising", "falling"]:
            if getattr(mark, side):
                raise InputError(_("Two thresholds act at {level} in the same direction.", level=file.at), place)
            mark = replace(mark, source=place, **{side: reader.commands(index)})  # type: ignore[arg-type]
        marks[level] = mark
    return marks


def _try_for_chatter(installation: Installation) -> None:
    """Follows the installation with up to two components stuck, so that the fault need not wait for a history to meet it."""
    every = range(len(installation.names))
    cases = (
        dict(zip(chosen, ways, strict=True))
        for count in range(3)
        for chosen in combinations(every, count)
        for ways in product((True, False), repeat=count)
    )
    reversing = any(mark.rising and mark.falling and mark.rising != mark.falling for mark in installation.marks)
    for stuck in islice(cases, _MOST_CASES_TRIED if reversing else 0):
        state, seen = installation.start(stuck), set[State]()
        while state not in seen and installation.ahead(state) is not None and len(seen) < 2 * len(installation.marks):
            seen.add(state)
            state = installation.arrived(state)


def _policy(file: ProcessFile, settings: dict[str, str], values: dict[str, str], document: Document) -> str:
    """`maintenance` is set like a value, but names a policy."""
    place = Place("--set maintenance") if "maintenance" in settings else document.place("values", "maintenance")
    policy = settings.pop("maintenance", values.pop("maintenance", file.maintenance.policy))
    if policy not in _POLICIES:
        raise InputError(_("“{name}” must be one of: {choices}.", name="maintenance", choices=_POLICIES), place)
    if policy != "none" and file.maintenance.emergency == BoundsFile():
        message = _(
            "Maintenance is called on entering the emergency region. Give its edges: “emergency: {below: …, above: …}”."
        )
        raise document.error(message, "maintenance")
    return policy


def read_process(document: Document, settings: Settings) -> Process:
    file = validated(ProcessFile, document)
    if len(file.components) > MAX_COMPONENTS:
        raise document.error(_("A system is limited to {limit} components.", limit=MAX_COMPONENTS), "components")
    values, settings = dict(file.values), dict(settings)
    policy = _policy(file, settings, values, document)
    reader = _Reader(file, declarations := Declarations(document, values, settings))
    components, flows, chances = [], [], []
    for index, (name, entry) in enumerate(file.components.items()):
        key, own = ("components", name), entry.model_dump(exclude={"flow", "state", "stuck_on"})
        if not (entry.failure_rate or entry.mttf or entry.life):
            raise document.error(_("“{name}” needs “failure_rate”, “mttf” or “life”.", name=name), *key)
        if policy != "none" and not (entry.repair_time or entry.repair_rate):
            raise document.error(_("With maintenance, “{name}” needs a “repair_time”.", name=name), *key)
        mark = name if re.fullmatch("[A-Za-z][A-Za-z0-9]*", name) else str(index + 1)
        components.append(
            replace(ComponentReader(declarations, mark, ComponentFile(**own), key).component(), name=name)
        )
        flows.append(reader.number(entry.flow, (*key, "flow"), RATE))
        chances.append(reader.number(entry.stuck_on, (*key, "stuck_on"), signed=False, probability=True))
    start = reader.number(file.variable.initial, ("variable", "initial"))
    drift = reader.number(file.variable.drift, ("variable", "drift"), RATE)
    reaction = reader.number(file.maintenance.reaction_time, ("maintenance", "reaction_time"), DURATION, signed=False)
    levels = [reader.number(entry.at, ("thresholds", index, "at")) for index, entry in enumerate(file.thresholds)]
    limits, emergency = _limits(reader), reader.bounds(file.maintenance.emergency, "maintenance", "emergency")
    parameters = all_within_range(declarations.finish(), document.place()).with_decimal_data()

    initial, marks = start(parameters), _thresholds(reader, [level(parameters) for level in levels])
    inside = [
        (start, ("variable", "initial")),
        *((level, ("thresholds", i, "at")) for i, level in enumerate(levels)),
        *emergency.values(),
    ]
    for way, (name, bound, _key) in limits.items():
        for level, where in inside:
            if way * (level(parameters) - bound(parameters)) >= 0:
                message = _(
                    "The levels are out of order: {level} does not lie inside the limit “{name}”, which is at {limit}.",
                    level=f"{float(level(parameters)):g}",
                    name=name,
                    limit=f"{float(bound(parameters)):g}",
                )
                raise document.error(message, *where)
        marks[bound(parameters)] = Mark(bound(parameters), limit=name)
    if len(emergency) == 2 and emergency[-1][0](parameters) >= emergency[1][0](parameters):
        raise document.error(
            _("The levels are out of order: “below” must be less than “above”."), "maintenance", "emergency"
        )
    for way, (edge, _key) in emergency.items():
        marks[edge(parameters)] = replace(marks.get(edge(parameters), Mark(edge(parameters))), alarm=way)
    installation = Installation(
        tuple(file.components),
        tuple(flow(parameters) for flow in flows),
        tuple(reader.switch(entry.state, "components", name, "state") for name, entry in file.components.items()),
        drift(parameters),
        initial,
        tuple(marks[level] for level in sorted(marks)),
        {"none": 0, "serial": 1, "parallel": len(components)}[policy],
    )
    _try_for_chatter(installation)
    return Process(
        parameters=parameters,
        installation=installation,
        components=tuple(components),
        stuck_on=tuple(float(chance(parameters)) for chance in chances),
        limits=tuple(file.limits),
        policy=policy,
        reaction_time=Rational(reaction(parameters)),
        variable=file.variable.name,
        unit=file.variable.unit,
        labels=read_labels(file.labels, (file.variable.name, *file.limits), document),
    )


PROCESS = Kind(ProcessFile, read_process)
