"""What an approximation takes to be small in a result: symbols of the model, and parts that are given a symbol."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from sympy import Add, Expr, S, Symbol

from ..algebra.dominance import Sizes
from ..algebra.names import TIME, base_of, fresh, split
from ..algebra.textbook import in_order, written
from ..algebra.units import DURATION, RATE, Dimension
from ..algebra.written import Call, Factors, Grid, evaluated, factors_of, minus, replaced, symbols_of, walk
from ..derivation import Relation
from ..messages import NoAnswer, _
from .outline import Finding
from .parameters import Parameters


@dataclass(frozen=True)
class SmallParts:
    """`formulas` say what each new symbol stands for, and `swaps` how a result is put in terms of them."""

    sizes: Sizes
    formulas: dict[Symbol, Expr]
    swaps: dict[Expr, Expr]

    def named(self, form: Expr) -> Expr:
        return evaluated(replaced(written(form), self.swaps))

    def written_out(self, form: Expr) -> Expr:
        return replaced(form, self.formulas)


def small_in_rate(rate: Expr) -> set[Symbol]:
    """The symbols that make a failure rate small: of each term its λ or k, or else all that it grows with."""
    found = set()
    terms = Add.make_args(rate.expand())
    shares = {symbol for symbol in rate.free_symbols if rate.xreplace({symbol: 1}) == 0}
    for term in terms:
        growing = {base for base, power in term.as_powers_dict().items() if base.is_Symbol and power.is_positive}
        found |= {symbol for symbol in growing if base_of(symbol) in ("lambda", "k")} or growing - shares
    return found


def _is_linear(term: Expr, small: Collection[Symbol]) -> bool:
    own = term.free_symbols.intersection(small)
    return len(own) == 1 and (term / own.pop()).free_symbols.isdisjoint(small)


class _Namer:
    def __init__(self, parameters: Parameters) -> None:
        self.taken = set(parameters.symbols)
        self.symbols: dict[Expr, Symbol] = {}

    def symbol(self, formula: Expr, *names: str) -> Symbol:
        if formula not in self.symbols:
            self.symbols[formula] = fresh(self.taken, *names)
            self.taken.add(self.symbols[formula])
        return self.symbols[formula]

    def of_life(self, call: Call, small: Collection[Symbol]) -> Expr:
        """Φ(z), or an exponential, in terms of the chance of having failed or of the cumulative hazard."""
        if call.name == "Phi":
            return self.symbol(call, f"F_{len(self.symbols) + 1}")
        exponent = []
        for term in Add.make_args(evaluated(call.operands[0])):
            multiple, hazard = term.as_coeff_Mul()
            if TIME in term.free_symbols and not _is_linear(term, small):
                term = multiple * self.symbol(written(hazard), f"H_{len(self.symbols) + 1}")
            exponent.append(term)
        return Call("exp", written(Add(*exponent)))


def small_parts(
    findings: Iterable[Finding], sizes: Sizes, near_one: Collection[Symbol], lives: bool, parameters: Parameters
) -> SmallParts:
    """Of a symbol that is `near_one`, the complement is small. With `lives`, so is each chance of failing by t."""
    forms = [finding.form for finding in findings]
    if any(isinstance(form, Grid) or not isinstance(form, Expr) for form in forms):
        raise NoAnswer(_("Only a formula can be approximated, not a matrix, an equation or a list of sets."))
    namer, swaps = _Namer(parameters), dict[Expr, Expr]()
    for symbol in in_order(set(near_one) & set().union(*(evaluated(form).free_symbols for form in forms))):
        swaps[symbol] = minus(1, namer.symbol(minus(1, symbol), "Q" + symbol.name[1:], "q" + symbol.name[1:]))
    for form in forms if lives else ():
        for node in reversed(list(walk(written(form)))):
            if isinstance(node, Call) and node.name in ("exp", "Phi") and TIME in symbols_of(node):
                swaps[node] = namer.of_life(node, sizes.small)
    parts = SmallParts(sizes, {symbol: formula for formula, symbol in namer.symbols.items()}, swaps)
    present = set().union(*(parts.named(form).free_symbols for form in forms))
    return replace(parts, sizes=replace(sizes, small=frozenset((sizes.small | parts.formulas.keys()) & present)))


def _as_a_rate(symbol: Symbol, parameters: Parameters) -> Expr:
    """A small symbol; or for a rate per length, its product with the length."""
    if base_of(symbol) == "k":
        for tree in parameters.definitions.values():
            if isinstance(tree, Factors) and symbol in tree.args:
                return tree
    return symbol


def _own_or_all(symbol: Symbol, others: list[Symbol]) -> list[Symbol]:
    """Those that have a symbol's subscript, if there are any: r₁ for λ₁."""
    return [other for other in others if split(other.name)[1] == split(symbol.name)[1]] or others


def conditions(small: SmallParts, findings: Iterable[Finding], parameters: Parameters) -> list[Relation]:
    """What the approximation assumes, as a book states it: λr ≪ 1, λt ≪ 1, λ ≪ μ, Q ≪ 1.

    A rate is only small beside something. The list is empty if the result holds nothing to compare one with.
    """
    others = in_order(set().union(*(small.named(f.form).free_symbols for f in findings)) - small.sizes.small)

    def having(dimension: Dimension, bases: tuple[str, ...]) -> list[Symbol]:
        return [s for s in others if s != TIME and (parameters.dimensions.get(s) == dimension or base_of(s) in bases)]

    found = []
    for symbol in in_order(small.sizes.small):
        if symbol in small.formulas or symbol in parameters.probabilities:
            found.append((symbol, S.One))
            continue
        rate, times = _as_a_rate(symbol, parameters), _own_or_all(symbol, having(DURATION, ("r",)))
        own = [(Factors(*factors_of(rate), time), S.One) for time in (*times, *({TIME} & set(others)))]
        own += [(rate, faster) for faster in _own_or_all(symbol, having(RATE, ("mu",)))]
        if not own:
            return []
        found += own
    return [Relation(pair, ("≪",)) for pair in found]
