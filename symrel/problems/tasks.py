"""A part of a variant, worked out: its solution, its key, and what it asks of the answer."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.numerals import numeral
from ..algebra.textbook import in_order
from ..algebra.units import NO_UNIT, PERCENT, Unit
from ..algebra.written import Call, Terms, symbols_of, walk
from ..derivation import Conclusion, Derivation, Estimate, Figure, Measure, Relation, Restatement, Step, equal
from ..derivation.presenting import conclusion, presented, with_whole_number
from ..marking.kinds import Form, Key, SingleKey, StateDiagramKey, StructureKey, TableKey, ValueKey
from ..marking.setting import customary_small
from ..messages import InputError, Listing, NoAnswer, SymrelError, Text, _
from ..models import Request
from ..models.quantities import QUANTITIES
from ..reading.units import read_unit
from ..reading.vocabulary import canonical
from .comparing import side_by_side, tabulated
from .drawing_keys import as_drawn, chain_request, drawing_key
from .drawing_solutions import state_diagram_steps, structure_steps
from .drawings import DRAWINGS
from .exercise import Part, Variant
from .keys import model_key
from .settings import as_stated, offered_symbols
from .targets import solved_for
from .trimming import trimmed, without_stated_data
from .variants import constant


@dataclass(frozen=True)
class Task:
    """One part of one variant, worked out: the derivation that solves it, and the key that marks it.

    A part that is left to the instructor has no key. `task_of` makes these, and remembers them.
    """

    variant: Variant
    part: Part
    derivation: Derivation | None
    key: Key | None

    @property
    def figures(self) -> list[Figure]:
        """Those that the student is given, with the statement and with this part."""
        return list(filter(None, (self.variant.figure(None), self.variant.figure(self.part))))

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The solution as it stands under the question: the plan, the work, the result, and the author's comment."""
        comment = self.variant.prose(self.part.file.comment, *self.part.key, "comment", part=self.part)
        check = self.simulation(self.part.file.simulate) if self.part.file.simulate else ()
        return (*self._worked(), *check, *([Step(comment)] if comment else []))

    def _conclusion(self, derivation: Derivation) -> Conclusion | None:
        """Just what the part asks for, in the unit and the form that it asks for. A comment has no box."""
        file, quantity = self.part.file, QUANTITIES.get(self.part.file.ask or "")
        if self.key is None:
            return None
        results = derivation.results[:1] if quantity and quantity.answer == "first" else derivation.results
        unit = self.key.unit if isinstance(self.key, ValueKey) else None
        box = conclusion(results, unit, file.answer == "formula")
        return with_whole_number(box, results[0]) if box and file.count else box

    def _worked(self) -> list[Step]:
        if self.derivation is None:
            return []
        file = self.part.file
        formula = file.answer == "formula" or self.derivation.results[0].value is None
        steps = list(presented(self.derivation, self._conclusion(self.derivation)))
        hidden = self.variant.figure(self.part, solution=True)
        if hidden and not any(isinstance(step, Restatement) for step in steps):
            steps.insert(1 if self.derivation.plan else 0, Restatement("", hidden))
        # Where cases have data of their own, these say how they differ.
        if self.key is not None and not any(case.set for case in file.cases.values()):
            steps = list(without_stated_data(steps, self.key.setting))
        return list(trimmed(steps, self.figures, formula))

    def simulation(self, histories: int) -> tuple[Step, ...]:
        """The check of a closed form by Monte Carlo. Raises NoAnswer where the quantity cannot be simulated."""
        from .simulated import check_steps

        file = self.part.file
        if (
            self.derivation is None
            or isinstance(self.derivation.results[0], Estimate)
            or file.table
            or file.cases
            or file.solve
        ):
            return ()
        return check_steps(self.variant, self.part.id, request_of(self.part), histories)

    @property
    def symbols(self) -> list[Symbol]:
        """Those to offer for a formula: all that the solution works with, so that they do not hint at the key."""
        key = self.key
        if key is None or self.derivation is None or not key.takes_formulas:
            return []
        lines = [line for step in self.derivation.steps for line in step.lines if isinstance(line, Relation)]
        trees = [term for line in lines for term in line.terms if isinstance(term, Expr)]
        used = key.setting.domains.keys() & set(key.symbols).union(*map(symbols_of, trees))
        given = key.setting.given
        shorthands = {symbol for symbol, tree in given.items() if symbols_of(tree) and symbols_of(tree) <= used}
        return in_order(key.requirements.in_terms_of or used | shorthands)

    @property
    def instructions(self) -> Text:
        """What the answer must look like; it shows nothing of the key."""
        return Listing((*(self.key.instructions() if self.key else ()), *self.accuracy), " ")

    @property
    def accuracy(self) -> list[Text]:
        """Those of the instructions that say whether an approximation, or a simulated value, will do."""
        return _accuracy(self.variant, self.part, self.key) if isinstance(self.key, ValueKey) else []


@dataclass(frozen=True)
class DrawingTask(Task):
    """A part that asks for a drawing of the model. Nothing is derived for it, so it has a key and no derivation."""

    worked: tuple[Step, ...] = ()

    @property
    def figures(self) -> list[Figure]:
        """Also the whole chain, which a later solution need not draw once this one has drawn it up to the failure."""
        if not isinstance(self.key, StateDiagramKey):
            return super().figures
        whole = self.variant.model(self.part).figure("states") if self.key.until_failure else None
        return [*super().figures, *filter(None, [whole])]

    def _worked(self) -> list[Step]:
        return list(self.worked)

    @property
    def symbols(self) -> list[Symbol]:
        """All the data that a rate could have, so that they do not tell which the diagram needs."""
        if not isinstance(self.key, StateDiagramKey):
            return []
        return offered_symbols(self.variant, self.part, self.key.setting)


def _drawing(variant: Variant, part: Part) -> Task:
    model = variant.model(part)
    key = as_stated(drawing_key(model, part.file), variant, part, None)
    if isinstance(key, StateDiagramKey):
        steps = state_diagram_steps(model, chain_request(part.file), key)
    else:
        assert isinstance(key, StructureKey)
        steps = structure_steps(as_drawn(model), key, all(other.file.ask != "cuts" for other in variant.exercise.parts))
    return DrawingTask(variant, part, None, None if part.file.instructor else key, tuple(steps))


def request_of(part: Part) -> Request:
    file = part.file
    convention = None if file.convention == "either" else file.convention
    return Request(
        file.ask or "",
        file.accuracy == "approximate",
        file.method,
        tuple(file.states),
        file.truncate,
        convention,
        file.at,
        file.outcome,
    )


def _invites_an_approximation(variant: Variant, part: Part, key: ValueKey) -> bool:
    """Whether the book would approximate this result, as it does for small failure rates, or another part does."""
    quantity = QUANTITIES.get(part.file.ask or "")
    if not isinstance(key, SingleKey) or key.form is None or quantity is None:
        return False
    if "accuracy" in part.file.model_fields_set or any(
        other.file.ask == part.file.ask and other.file.accuracy == "approximate" for other in variant.exercise.parts
    ):
        return True
    small = customary_small(key.symbols)
    # Only a sum or an exponential has a term to drop.
    can_drop = any(isinstance(node, Terms | Call) and symbols_of(node) & small for node in walk(key.form))
    return can_drop and (quantity.probability or quantity.of_states)


def _accuracy(variant: Variant, part: Part, key: ValueKey) -> list[Text]:
    found: list[Text] = []
    if part.file.simulate and key.form is None:
        tolerance = Measure(numeral(100 * key.tolerance), PERCENT)
        found.append(_("A simulated answer is accepted within {tolerance}.", tolerance=tolerance))
    if part.file.accuracy != "exact":
        found.append(
            _("Use the approximation.")
            if part.file.accuracy == "approximate"
            else _("The exact value and the approximation are both accepted.")
        )
    elif _invites_an_approximation(variant, part, key):
        found.append(_("The exact result is wanted, not an approximation."))
    return found


def _unit_asked(key: Key, text: str) -> Unit:
    unit = read_unit(text.removeprefix("1"))
    if unit is None or unit.dimension != (key.unit if isinstance(key, ValueKey) else NO_UNIT).dimension:
        raise InputError(_("“{text}” is not a unit of this quantity.", text=text))
    return unit


def _as_asked(key: Key, variant: Variant, part: Part) -> Key:
    file, tolerance = part.file, None
    if file.tolerance is not None:
        amount = constant(file.tolerance, variant.exercise.document, *part.key, "tolerance")
        tolerance = amount.value * amount.unit.scale
        if not 0 <= tolerance < 1:
            raise InputError(_("A tolerance is relative, from 0 to below 100%."))
    if file.answer == "number" and not (isinstance(key, ValueKey) and key.number is not None):
        raise InputError(_("This part asks for a number, so every symbol needs a value."))
    symbols = None if file.form.in_terms_of is None else frozenset(Symbol(canonical(n)) for n in file.form.in_terms_of)
    for symbol in (symbols or frozenset()) - key.setting.domains.keys() - key.setting.given.keys():
        raise InputError(_("The model has no symbol “{name}”. {hint}", name=symbol.name, hint=""))
    unit = _unit_asked(key, file.unit) if file.unit else None
    key = replace(
        key,
        alternatives=tuple(_as_asked(other, variant, part) for other in key.alternatives if file.answer != "formula"),
        requirements=Form(symbols, file.form.evaluated, file.form.simplified),
    )
    if isinstance(key, TableKey) and file.convention == "either":
        key = replace(key, transposable=True)
    if not isinstance(key, ValueKey):
        return key
    return replace(
        key if unit is None else key.in_unit(unit),
        accepts=file.answer,
        tolerance=key.tolerance if tolerance is None else tolerance,
        count=key.count or file.count,
    )


def _ending_in_unit(derivation: Derivation, key: Key) -> Derivation:
    """The derivation with its number also in the unit that the part asks for."""
    first = derivation.results[0]
    if not isinstance(first.value, Rational) or not isinstance(key, ValueKey):
        return derivation
    if key.number is None or key.unit == first.unit:
        return derivation
    if any(isinstance(term, Measure) and term.unit == key.unit for term in first.line.terms):
        return derivation
    shown = Measure(numeral(value_at(key.number, {})), key.unit)
    step = Step(_("In the unit that is asked for:"), equal(first.line.terms[0]).then("≈", shown))
    results = (replace(first, line=first.line.then("≈", shown)), *derivation.results[1:])
    return replace(derivation, steps=(*derivation.steps, step), results=results)


def _simulated(variant: Variant, part: Part, request: Request) -> Task:
    from .simulated import require_precision, simulated_key

    derivation, key = simulated_key(variant.model(part), request, part.file.simulate)
    asked = _as_asked(key, variant, part)
    assert isinstance(asked, ValueKey)
    require_precision(derivation, asked)
    return Task(variant, part, _ending_in_unit(derivation, asked), asked)


def _work(variant: Variant, part: Part) -> Task:
    file, request = part.file, request_of(part)
    if file.ask is None:
        return Task(variant, part, None, None)
    if (quantity := QUANTITIES.get(file.ask)) and quantity.answer == "none" and not file.instructor:
        message = _(
            "“{name}” is a list that cannot be marked. Ask for one quantity, or add “instructor: true”.", name=file.ask
        )
        raise InputError(message)
    if file.table or file.cases or file.solve:
        derivation, key = (tabulated if file.table else solved_for if file.solve else side_by_side)(
            variant, part, request
        )
        return Task(variant, part, derivation, _as_asked(key, variant, part))
    model = variant.model(part)
    if file.simulate and request.quantity not in model.quantities():
        return _simulated(variant, part, request)
    try:
        derivation = model.derive(request)
    except NoAnswer:
        if not file.simulate:
            raise
        return _simulated(variant, part, request)
    key = _as_asked(model_key(model, request, derivation), variant, part)
    if file.accuracy == "either":
        request = replace(request, approximate=True)
        derivation = model.derive(request)
        key = replace(
            key,
            alternatives=(
                *key.alternatives,
                _as_asked(model_key(model, request, derivation), variant, part),
            ),
        )
        return Task(variant, part, derivation, key)
    return Task(variant, part, _ending_in_unit(derivation, key), key)


@lru_cache(maxsize=2048)
def task_of(variant: Variant, name: str | None) -> Task:
    part = variant.exercise.part(name)
    try:
        if part.file.ask in DRAWINGS:
            return _drawing(variant, part)
        task = _work(variant, part)
        if task.key is None or task.derivation is None or part.file.instructor:
            return replace(task, key=None)
        key = as_stated(task.key, variant, part, task.derivation)
        return replace(task, key=replace(key, slip_credit=part.slip_credit))
    except SymrelError as error:
        error.place = error.place or variant.exercise.document.place(*part.key)
        raise
