"""The `process` kind of model. Its probabilities are simulated; what follows from given failures is derived here."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from sympy import Expr, Rational, Symbol

from ...algebra.names import fresh, indexed
from ...algebra.numerals import numeral
from ...algebra.units import DURATION, RATE
from ...algebra.written import Over, minus, terms
from ...derivation import Derivation, Figure, Gauge
from ...messages import InputError, Listing, NoAnswer, Text, _, suggestion
from ..fingerprints import Fingerprint, fingerprint_of
from ..methods import Method
from ..model import Model, Views
from ..named_results import NamedResults
from ..outline import Outline
from ..parameters import unit_text
from ..request import Request
from ..systems.components import Component
from .rules import Commands, Installation, Mark, State

SWITCH = {
    **dict.fromkeys(("on", "true", "open", "ligado", "ligada", "aberto", "aberta"), True),
    **dict.fromkeys(("off", "false", "closed", "desligado", "desligada", "fechado", "fechada"), False),
}
_MOST_MARKS_DRAWN = 12


def shown(value: Fraction | float, digits: int | None = None) -> Expr:
    return numeral(Rational(f"{value:.12g}") if isinstance(value, float) else Rational(value), digits)


@dataclass(frozen=True, kw_only=True)
class Process(Model):
    """A variable such as a tank's level, which a controller keeps within limits by components that may stick.

    `stuck_on` is each component's chance of sticking on when it fails. `variable` and `unit` are the author's words.
    """

    installation: Installation
    components: tuple[Component, ...]
    stuck_on: tuple[float, ...]
    limits: tuple[str, ...]
    policy: str
    reaction_time: Rational
    variable: str
    unit: str
    # What figures and sentences show for the name of the variable and of each limit.
    labels: Mapping[str, Text]

    def table(self) -> list[Method]:
        return [
            Method(
                ["time-to-limit"],
                self._time_to_limit,
                plan=_(
                    "Between two thresholds the variable moves at a constant speed, so follow it from one threshold to the next."
                ),
            )
        ]

    def fingerprint(self) -> Fingerprint:
        marks = [(mark.limit is not None, len(mark.rising), len(mark.falling)) for mark in self.installation.marks]
        return fingerprint_of("process", len(self.components), marks)

    def derive(self, request: Request) -> Derivation:
        if request.quantity in (*self.limits, "reliability", "unreliability", "probability"):
            raise NoAnswer(_("The probabilities of a process have no closed form; “symrel simulate” estimates them."))
        return super().derive(request)

    @property
    def label(self) -> Text:
        name = self.labels[self.variable]
        return Listing((name, f"({self.unit})"), " ") if self.unit else name

    def level(self, value: Fraction | float) -> Text:
        return Listing((shown(value), self.unit) if self.unit else (shown(value),), "\u00a0")

    @property
    def flow_unit(self) -> Text:
        return Listing((self.unit, unit_text(self.parameters.unit(RATE))), "")

    def orders(self, commands: Commands) -> Listing:
        return Listing(
            tuple(
                _("{name} {state}", name=self.installation.names[i], state=_("on") if on else _("off"))
                for i, on in commands
            )
        )

    def meaning(self, mark: Mark) -> Text:
        """What happens at a mark."""
        if mark.limit is not None:
            return self.labels[mark.limit]
        parts: list[Text] = []
        if mark.rising == mark.falling:
            parts += [self.orders(mark.rising)] if mark.rising else []
        else:
            if mark.rising:
                parts.append(_("rising: {commands}", commands=self.orders(mark.rising)))
            if mark.falling:
                parts.append(_("falling: {commands}", commands=self.orders(mark.falling)))
        if mark.alarm and self.installation.crews:
            parts.append(_("call maintenance"))
        return Listing(tuple(parts), "; ")

    def views(self) -> Views:
        return super().views() | {"model": self._gauge}

    def _gauge(self) -> Figure | None:
        marks = [
            mark
            for mark in self.installation.marks
            if mark.limit or mark.rising or mark.falling or self.installation.crews
        ]
        if len(marks) > _MOST_MARKS_DRAWN:
            return None
        return Gauge(
            self.label, tuple((shown(mark.level), self.meaning(mark), mark.limit is not None) for mark in marks)
        )

    def _stuck(self, texts: tuple[str, ...]) -> dict[int, bool]:
        known = {
            f"{name} {word}": (i, on) for i, name in enumerate(self.installation.names) for word, on in SWITCH.items()
        }
        stuck: dict[int, bool] = {}
        for text in (" ".join(text.split()) for text in texts):
            if text not in known or stuck.setdefault(*known[text]) != known[text][1]:
                hint = suggestion(
                    text, (name for name in known if name.endswith((" on", " off")) and known[name][0] not in stuck)
                )
                raise InputError(_("There is no state “{name}”. {hint}", name=text, hint=hint))
        return stuck

    def _flows(self, state: State) -> Expr:
        flows = [
            self.installation.drift,
            *(flow for index, flow in enumerate(self.installation.flows) if state.is_on(index)),
        ]
        return terms(shown(flow) for flow in flows if flow)

    def _time_to_limit(self, request: Request) -> Outline:
        installation, outline, named = self.installation, Outline(), NamedResults(self.parameters)
        state, level, seen, legs = (
            installation.start(self._stuck(request.states)),
            installation.initial,
            set(),
            list[Symbol](),
        )
        while (limit := installation.limit(state)) is None:
            if (ahead := installation.ahead(state)) is None or state in seen:
                raise NoAnswer(
                    _("With these components stuck, no limit is ever reached. Name them as in “--states 'P1 on'”.")
                )
            seen.add(state)
            goal, number = installation.marks[ahead].level, len(legs) + 1
            speed, time = (fresh(self.parameters.symbols, indexed(base, number).name) for base in ("v", "tau"))
            conditions = Listing(
                tuple(_("{name} {state}", name=n, state=state.condition(i)) for i, n in enumerate(installation.names)),
                "; ",
            )
            outline.add(
                _(
                    "From {start} to {end}, the flows of the components that are on add up: {conditions}.",
                    start=self.level(level),
                    end=self.level(goal),
                    conditions=conditions,
                ),
                named.define(speed, self._flows(state)),
                named.define(time, Over(minus(shown(goal), shown(level)), speed), DURATION),
            )
            state, level, legs = installation.arrived(state), goal, [*legs, time]
        total = fresh(self.parameters.symbols, "T", "T_L")
        outline.add(
            _("That is {limit}, if nothing else fails and nothing is repaired.", limit=self.labels[limit]),
            named.define(total, terms(legs), DURATION),
        )
        outline.findings.append(named.finding(request.quantity, total, in_numbers=True))
        return outline
