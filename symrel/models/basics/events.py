"""The `events` kind of model: the rules for unions, intersections, conditional and total probability."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

from pydantic import Field
from sympy import Add, Expr, Mul, Symbol

from ...algebra.names import indexed, subscripts
from ...algebra.ratio import factored, is_zero
from ...algebra.textbook import written
from ...algebra.units import PURE
from ...algebra.written import Factors, Minus, Over, Terms, minus, replaced, terms
from ...derivation import equal
from ...messages import Message, NoAnswer, ReadError, _, suggestion
from ...reading.calls import Nested, read_nested
from ...reading.documents import Document
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..fingerprints import Fingerprint, fingerprint_of, graph_digest
from ..kinds import Kind
from ..methods import Method
from ..model import Model
from ..outline import Finding, Outline
from ..request import Request

MAX_EVENTS = 8
_SIGNS = {"and": "∩", "or": "∪", "not": "¬"}


class EventsFile(Schema):
    kind: Literal["events"]
    name: str | None = None
    events: dict[str, str | dict[str, str]] = Field(min_length=1, max_length=MAX_EVENTS)
    exclusive: list[str] = Field(default_factory=list)
    event: str
    given: str | None = None
    values: dict[str, str] = Field(default_factory=dict)


def _occurs(event: Nested, occurred: frozenset[str]) -> bool:
    if event.arguments is None:
        return event.name in occurred
    parts = [_occurs(part, occurred) for part in event.arguments]
    return all(parts) if event.name == "and" else any(parts) != (event.name == "not")


def _spelt(event: Nested, inner: bool = False) -> str:
    if event.arguments is None:
        return event.name.replace("_", " ")
    parts = [_spelt(part, True) for part in event.arguments]
    joined = _SIGNS[event.name].join(parts)
    return "¬" + joined if event.name == "not" else f"({joined})" if inner else joined


def _chance(event: Nested, condition: Nested | None = None) -> Symbol:
    return Symbol(f"P({_spelt(event)}{'' if condition is None else '|' + _spelt(condition)})")


@dataclass(frozen=True, kw_only=True)
class Events(Model):
    """Some events, and one combination of them whose probability is asked for, perhaps `given` another.

    An event has its own chance, or one under each of some cases. Events are independent unless that says otherwise.
    """

    chances: dict[str, Expr | dict[Nested, Expr]]
    exclusive: tuple[str, ...]
    event: Nested
    given: Nested | None

    def table(self) -> list[Method]:
        return [
            Method(
                ["probability"],
                self._probability,
                plan=_(
                    "Break the event into simpler ones. Before adding two chances, ask whether the events exclude each other; before multiplying, whether they are independent."
                ),
            )
        ]

    def outcomes(self) -> Iterator[tuple[frozenset[str], Expr]]:
        """Every set of events that can occur together, and its chance."""
        others = [name for name in self.chances if name not in self.exclusive]
        alone = {frozenset([name]): self.chances[name] for name in self.exclusive}
        alone[frozenset()] = 1 - Add(*alone.values())
        for (chosen, share), states in product(alone.items(), product((True, False), repeat=len(others))):
            if is_zero(self.parameters.resolved(share)) or (not chosen and self.parameters.number(share) == 0):
                continue
            occurred, parts = chosen | {name for name, state in zip(others, states, strict=True) if state}, [share]
            for name in others:
                entry = self.chances[name]
                cases = (
                    [c for case, c in entry.items() if _occurs(case, occurred)] if isinstance(entry, dict) else [entry]
                )
                if len(cases) != 1:
                    raise NoAnswer(_("The cases of “{name}” must exclude one another and cover everything.", name=name))
                parts.append(cases[0] if name in occurred else 1 - cases[0])
            yield occurred, Mul(*parts)

    def fingerprint(self) -> Fingerprint:
        """The outcomes that are possible, each tied to the events that occur in it and marked if it is asked for."""
        colours: dict[Hashable, str] = {name: str(isinstance(entry, dict)) for name, entry in self.chances.items()}
        links: dict[Hashable, list[Hashable]] = {name: [] for name in self.chances}
        for occurred, _chance in self.outcomes():
            colours[occurred] = str([_occurs(event, occurred) for event in (self.event, self.given) if event])
            links[occurred] = list(occurred)
            for name in occurred:
                links[name].append(occurred)
        return fingerprint_of("events", graph_digest(colours, links))

    def _by_counting(self, event: Nested) -> Expr:
        return factored(Add(*(chance for occurred, chance in self.outcomes() if _occurs(event, occurred))))

    def _rule(self, event: Nested, stages: dict[Symbol, Expr], outline: Outline) -> tuple[Message | None, Expr]:
        def known(part: Nested) -> Symbol:
            return self._derived(part, stages, outline)

        if event.arguments is None:
            entry = self.chances[event.name]
            if not isinstance(entry, dict):
                return None, written(entry)
            form = terms(Factors(written(chance), known(case)) for case, chance in entry.items())
            return _("Total probability: weigh its chance in each case by the chance of the case."), form
        first, *rest = event.arguments
        if event.name == "not":
            return _("An event and its opposite add up to 1."), minus(1, known(first))
        second = rest[0] if len(rest) == 1 else Nested(event.name, tuple(rest))
        both = Nested("and", (first, second))
        joint = self._by_counting(both)
        if event.name == "or" and joint == 0:
            return _("These events exclude each other, so their chances add."), Terms(known(first), known(second))
        if event.name == "or":
            return _("These events can occur together: add them, and take away the overlap."), Terms(
                known(first), known(second), Minus(known(both))
            )
        if is_zero(joint - self._by_counting(first) * self._by_counting(second)):
            return _("These events are independent, so their chances multiply."), Factors(known(first), known(second))
        for condition, other in ((first, second), (second, first)):
            entry = self.chances.get(other.name) if other.arguments is None else None
            if isinstance(entry, dict) and condition in entry:
                return _("Multiply the chance of one by that of the other given the first."), Factors(
                    known(condition), written(entry[condition])
                )
        return _("Add up the outcomes in which both occur."), written(joint)

    def _derived(self, event: Nested, stages: dict[Symbol, Expr], outline: Outline) -> Expr:
        if (symbol := _chance(event)) not in stages:
            reason, form = self._rule(event, stages, outline)
            if reason is None:
                return form
            stages[symbol] = form
            outline.add(reason, equal(symbol, form))
        return symbol

    def _probability(self, _request: Request) -> Outline:
        outline, stages, symbol = Outline(), dict[Symbol, Expr](), _chance(self.event, self.given)
        if self.given is None:
            found = self._derived(self.event, stages, outline)
        else:
            found = Over(
                *(
                    self._derived(event, stages, outline)
                    for event in (Nested("and", (self.event, self.given)), self.given)
                )
            )
        if symbol not in stages:
            stages[symbol] = found
            reason = _("A conditional probability is the chance of both over the chance of the condition.")
            outline.add(reason if self.given else _("What is given:"), equal(symbol, found))
        forms: dict[Expr, Expr] = {}
        for stage, form in stages.items():
            forms[stage] = replaced(form, forms)
        outline.findings.append(Finding("probability", symbol, forms[symbol], stages=tuple(stages.items())))
        return outline


def read_events(document: Document, settings: Settings) -> Events:
    file = validated(EventsFile, document)
    declarations = Declarations(document, file.values, settings)

    def checked(event: Nested, names: list[str], *key: str) -> Nested:
        if event.arguments is None and event.name not in names:
            raise document.error(
                _(
                    "There is no event “{name}” before this. {hint}",
                    name=event.name,
                    hint=suggestion(event.name, names),
                ),
                *key,
            )
        if event.arguments is not None and (
            event.name not in _SIGNS or (len(event.arguments) == 1) != (event.name == "not")
        ):
            raise document.error(_("Combine events with and(a, b), or(a, b) and not(a)."), *key)
        for part in event.arguments or ():
            checked(part, names, *key)
        return event

    def read(text: str, names: list[str], *key: str) -> Nested:
        try:
            return checked(read_nested(text), names, *key)
        except ReadError as error:
            raise document.error(error.message, *key) from None

    def chance(text: str, label: str, *key: str) -> Expr:
        return declarations.quantity(text, ("events", *key), PURE, indexed("p", marks[label]), probability=True)

    chances: dict[str, Expr | dict[Nested, Expr]] = {}
    # The space tells the first case of A from an event A1.
    marks = subscripts(
        label
        for name, entry in file.events.items()
        for label in ([name] if isinstance(entry, str) else [f"{name} {i}" for i in range(1, len(entry) + 1)])
    )
    for name, entry in file.events.items():
        if isinstance(entry, str):
            chances[name] = chance(entry, name, name)
        else:
            cases = enumerate(entry.items(), 1)
            chances[name] = {
                read(case, list(chances), "events", name, case): chance(text, f"{name} {i}", name, case)
                for i, (case, text) in cases
            }
    for name in file.exclusive:
        read(name, [known for known, entry in chances.items() if not isinstance(entry, dict)], "exclusive")
    given = None if file.given is None else read(file.given, list(chances), "given")
    model = Events(
        chances=chances,
        exclusive=tuple(dict.fromkeys(file.exclusive)),
        event=read(file.event, list(chances), "event"),
        given=given,
        parameters=declarations.finish(),
    )
    if (model.parameters.number(Add(*(chances[name] for name in model.exclusive))) or 0) > 1:
        raise document.error(_("The chances of exclusive events add up to at most 1."), "exclusive")
    try:
        list(model.outcomes())
    except NoAnswer as error:
        raise document.error(error.message, "events") from None
    return model


EVENTS = Kind(EventsFile, read_events)
