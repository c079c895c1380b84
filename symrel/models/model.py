"""What every kind of model has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Self

from sympy import Expr, Symbol

from ..algebra.balls import NO_VALUE
from ..algebra.dominance import Sizes
from ..algebra.ratio import effort
from ..derivation import Derivation, Figure, Step
from ..messages import InputError, NoAnswer, Text, TooLarge, _, suggestion
from .approximating import approximate, compare_with_exact, warn_if_far_off
from .combining import combined, complemented, is_formula, read_combination
from .facts import Evaluate, Fact, chain_facts
from .fingerprints import Fingerprint
from .outline import Finding, Outline
from .parameters import Parameters
from .quantities import QUANTITIES
from .reliability_curve import reliability_curve
from .request import Request
from .results import concluded, in_own_symbols
from .small_parts import small_parts

if TYPE_CHECKING:
    from .markov.chain import Chain

_EFFORT = 600_000
_EFFORT_BEFORE_NUMBERS = 30_000
_EFFORT_OF_A_MISTAKE = 3000

MOST_UNITS_TRIED = 200
MOST_EVENTS_TRIED = 1_000_000

VIEWS = ("model", "blocks", "states", "tree", "curve")

# For each view of a model, the function that draws it, or gives None if it is too large or lacks numbers.
Views = dict[str, Callable[[], Figure | None]]
Mistake = tuple[str, "Model", Request]


@contextmanager
def _explained() -> Iterator[None]:
    """Words a fault of the arithmetic by its own cause."""
    try:
        yield
    except NO_VALUE:
        raise NoAnswer(_("The formula has no value at these numbers.")) from None
    except OverflowError as error:
        raise TooLarge(_("A number in the work overflows: the range is about 1e±300.")) from error


@dataclass(frozen=True, kw_only=True)
class Model(ABC):
    """`numbers_first` puts the values in before solving, where a formula would be too large or would not hold."""

    # The view that `symrel draw` gives unless it is told another.
    main_view: ClassVar[str] = "model"

    parameters: Parameters
    numbers_first: bool = False
    quick: bool = False
    # On how its file was read.
    notes: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()

    @abstractmethod
    def quantities(self) -> list[str]:
        """The names of the quantities that a request may ask for; `derivable` leaves out those that it would refuse."""

    def lacking(self, states: tuple[str, ...]) -> Collection[str]:
        """Those of the quantities that do not exist here, or have no method. `states` stand in for the down states."""
        return ()

    def derivable(self, states: tuple[str, ...] = ()) -> list[str]:
        """The quantities to offer a user. One of them may still wait for a value, or pass a limit of size."""
        lacking = self.lacking(states)
        return [name for name in self.quantities() if name not in lacking]

    @abstractmethod
    def outline(self, request: Request) -> Outline: ...

    @abstractmethod
    def small(self) -> Collection[Symbol]:
        """The symbols that an approximation takes to be small."""

    @abstractmethod
    def mistakes(self, request: Request) -> Iterator[Mistake]:
        """What a student who made one typical mistake would have solved, with the mistake's code."""

    @abstractmethod
    def fingerprint(self) -> Fingerprint:
        """What is left of it without names and numbers. Of models with one fingerprint, each gives the others away."""

    def sizes(self) -> Sizes:
        """The small symbols, and those beside them that may make a term smaller than its order shows."""
        return Sizes(frozenset(self.small()))

    def counted(self) -> Mapping[Symbol, int]:
        """The symbols that must be whole numbers, each with the largest that a search for a target should try."""
        return {}

    def has_lives(self) -> bool:
        """Whether every function of time in a result is a chance of surviving, whose complement is small."""
        return False

    def near_one(self) -> Collection[Symbol]:
        """Those of the small symbols that are reliabilities, so that it is their complement that is small."""
        return ()

    def state_diagram(self) -> "Chain":
        raise NoAnswer(_("This model has no state diagram."))

    def facts(self, evaluate: Evaluate) -> Iterator[Fact]:
        """The values that a solution by any route may pass through, beside those that symrel's own steps show."""
        yield from chain_facts(self.state_diagram(), evaluate)

    def views(self) -> Views:
        """The ways in which it can be drawn. "model" is the picture that stands beside a problem's statement."""
        return {"curve": lambda: reliability_curve(self)}

    def figure(self, view: str = "model") -> Figure | None:
        draw = self.views().get(view)
        return draw() if draw else None

    def drawn(self, view: str) -> Figure:
        """The figure that a user asks for, or an error that says why there is none."""
        if view not in VIEWS:
            raise InputError(_("“{name}” must be one of: {choices}.", name="view", choices=VIEWS))
        if view in ("states", "tree") and view not in self.views():
            raise NoAnswer(_("This model has no state diagram."))
        figure = self.figure(self.main_view if view == "model" else view)
        if figure is None:
            raise NoAnswer(_("This model has no such figure, lacks the numbers for it, or is too large to draw."))
        return figure

    def component_names(self) -> tuple[str, ...]:
        """The names that may stand in its cuts and paths."""
        return ()

    def idle_symbols(self) -> set[Symbol]:
        """Symbols that it has only as stand-ins for data that it never uses, and that a student may use otherwise."""
        return set()

    def from_other_quantities(self) -> dict[str, str]:
        """The quantities that are formulas of others, so that a student's earlier answer can be followed through."""
        return {}

    def for_a_number(self, quantity: str) -> "Model":
        """The model from which a quantity's exact value is found soonest, where its formula matters less."""
        return self.with_numbers_first()

    def headings(self, quantity: str) -> tuple[Sequence[Text], Sequence[Text]]:
        """What the rows and the columns of a result stand for, where they are not just numbered."""
        return (), ()

    def methods(self, quantity: str) -> tuple[str, ...]:
        return ()

    def shorthands(self) -> dict[Symbol, Expr]:
        """The definitions that a student may use in an answer, as written formulas."""
        return dict(self.parameters.definitions)

    def _check(self, request: Request) -> None:
        if request.quantity not in self.quantities():
            hint = suggestion(request.quantity, self.quantities())
            if request.quantity in QUANTITIES:
                hint = _("Choose from: {names}.", names=self.derivable())
            raise InputError(_("This model has no quantity “{name}”. {hint}", name=request.quantity, hint=hint))
        methods = self.methods(request.quantity)
        if request.method is not None and request.method.partition(":")[0] not in methods:
            hint = suggestion(request.method, methods)
            raise InputError(_("There is no method “{name}” for this quantity. {hint}", name=request.method, hint=hint))
        quantity = QUANTITIES[request.quantity]
        for option, given, allowed in (
            ("states", bool(request.states), quantity.of_states),
            ("truncate", request.truncate is not None, quantity.truncates),
        ):
            if given and not allowed:
                raise InputError(_("“{option}” does not apply to “{name}”.", option=option, name=request.quantity))
        if request.convention not in (None, "columns", "rows"):
            raise InputError(_("“{name}” must be one of: {choices}.", name="convention", choices="columns, rows"))

    def _worked(self, request: Request) -> Outline:
        self._check(request)
        outline = self.outline(request)
        in_own_symbols(outline, self.parameters)
        if request.approximate and not outline.approximated:
            self._approximate(outline, request)
        elif outline.approximated and not self.quick:
            exact = self._exact(request)
            warn_if_far_off(outline, exact, self.parameters, QUANTITIES[request.quantity].probability)
            compare_with_exact(outline, exact[0], self.parameters)
        return outline

    def _exact(self, request: Request) -> list[Finding]:
        """The findings without approximation; in numbers, where their formula is too large or has no value."""
        request = replace(request, approximate=False, method=None)
        try:
            findings = self._worked(request).findings
            for finding in findings:
                self.parameters.number(finding.form)
        except (TooLarge, *NO_VALUE):
            if not self.parameters.amounts:
                raise
            with effort(_EFFORT):
                return self.with_numbers_first()._worked(request).findings
        return findings

    def _approximate(self, outline: Outline, request: Request) -> None:
        exact, parameters = list(outline.findings), self.parameters
        small = small_parts(exact, self.sizes(), self.near_one(), self.has_lives(), parameters)
        try:
            values = [parameters.number(finding.form) for finding in exact]
        except NO_VALUE:
            # Two distinct rates happen to be equal. The approximation does not divide by their difference.
            values, exact = None, self._exact(request)
        approximate(outline, small, parameters, with_error=values is not None and values != [0])
        warn_if_far_off(outline, exact, parameters, QUANTITIES[request.quantity].probability)
        if values is None and len(exact) == 1:
            compare_with_exact(outline, exact[0], parameters)

    def _derive(self, request: Request) -> Derivation:
        if is_formula(request.quantity):
            tree, names = read_combination(request.quantity, self.quantities(), self.parameters)
            outlines = {symbol: (name, self._worked(replace(request, quantity=name))) for symbol, name in names.items()}
            outline = combined(tree, outlines, "frequency" in self.quantities(), self.parameters)
        else:
            outline = self._worked(request)
        return self.with_notes(concluded(outline.title or QUANTITIES[request.quantity].title, outline, self.parameters))

    def with_notes(self, derivation: Derivation) -> Derivation:
        """A derivation that begins by saying how the model's file was read."""
        steps = (*map(Step, (*self.notes, *self.warnings)), *derivation.steps)
        return replace(derivation, steps=steps, warnings=(*self.warnings, *derivation.warnings))

    def misreadings(self, request: Request) -> Iterator[Mistake]:
        """The mistakes of a quantity, or those in the quantities that a formula combines."""
        if not is_formula(request.quantity):
            yield from self.mistakes(request)
            return
        if (opposite := complemented(request.quantity, self.parameters)) != request.quantity:
            yield "complement", self, replace(request, quantity=opposite)
        for name in read_combination(request.quantity, self.quantities(), self.parameters)[1].values():
            for code, model, changed in self.mistakes(replace(request, quantity=name)):
                if changed.quantity == name:
                    yield code, model, replace(changed, quantity=request.quantity)

    def result_of(self, request: Request) -> Derivation:
        """For a mistake, of which many are tried: one small effort, and no comparison with the exact value."""
        with effort(_EFFORT_OF_A_MISTAKE), _explained():
            return replace(self, quick=True)._derive(request)

    def with_numbers_first(self) -> Self:
        return replace(self, numbers_first=True, parameters=replace(self.parameters, decimal=True))

    def derive(self, request: Request) -> Derivation:
        numbers_will_do = self.parameters.amounts and not request.approximate
        with _explained():
            try:
                with effort(_EFFORT_BEFORE_NUMBERS if numbers_will_do else _EFFORT):
                    return self._derive(request)
            except TooLarge:
                if not numbers_will_do:
                    raise
            except NO_VALUE:
                # The formula divides by zero at these values, as when two distinct rates happen to be equal.
                if request.approximate:
                    raise
            with effort(_EFFORT):
                return self.with_numbers_first()._derive(request)
