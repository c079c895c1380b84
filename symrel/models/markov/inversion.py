"""From partial fractions back to time: exponentials in continuous time, powers in discrete time."""

from collections.abc import Callable
from dataclasses import dataclass, field

import sympy
from sympy import Add, Expr, S, Symbol

from ...algebra.partial_fractions import LinearFraction, QuadraticFraction, partial_fractions
from ...algebra.ratio import Ratio
from ...algebra.textbook import written
from ...algebra.written import Call, Factors, Minus, Over, Power, Terms, factors, factors_of, minus, power, terms
from ...derivation import Relation, equal
from ..outline import NeedsNumbers
from .exact import ExactSolver


def _signed(coefficient: Expr, build: Callable[[Expr], Expr]) -> Expr:
    shown = written(coefficient)
    return Minus(build(shown.args[0])) if isinstance(shown, Minus) else build(shown)


def _summands(node: Expr) -> tuple[Expr, ...]:
    return node.args if isinstance(node, Terms) else (node,)


def _times(coefficient: Expr, *after: Expr) -> Expr:
    return _signed(coefficient, lambda size: factors([*factors_of(size), *after]))


@dataclass
class Inverter:
    """Inverts the transforms of one chain. The roots of a quadratic are named once, in `roots`."""

    solver: ExactSolver
    variable: Symbol
    roots: dict[Symbol, Expr] = field(default_factory=dict)
    # Radicands whose sign the symbols do not settle.
    assumed_positive: list[Expr] = field(default_factory=list)
    # Whether any denominator had a repeated factor, or complex roots.
    repeats: bool = False
    oscillates: bool = False

    def _expression(self, ratio: Ratio) -> Expr:
        return self.solver.expression(ratio)

    def _root(self, base: str, value: Expr) -> Symbol:
        for symbol, known in self.roots.items():
            if known == value:
                return symbol
        symbol = self.solver.chain.name(f"{base}_{sum(name.name.startswith(base) for name in self.roots) + 1}")
        self.roots[symbol] = value
        return symbol

    def definitions(self) -> list[Relation]:
        return [equal(symbol, value) for symbol, value in self.roots.items()]

    def _mode(self, root: Expr, multiplicity: int = 1) -> list[Expr]:
        """The factors of the function of time whose transform is 1/(s − root)^multiplicity."""
        time, k = self.solver.chain.time, multiplicity - 1
        if not self.solver.chain.discrete:
            growth = [] if root == 0 else [Call("exp", _times(root, time))]
            return [written(time**k / sympy.factorial(k)), *growth]
        if root == 0:
            return [Power(0, Call("abs", written(time - k)) if k else time)]
        count = Call("binomial", time, k) if k > 1 else power(time, k)
        return [count, *([] if root == 1 else [Power(written(root), written(time - k))])]

    def _linear(self, fraction: LinearFraction) -> tuple[Expr, list[Expr]]:
        coefficient, decay = self._expression(fraction.coefficient), self._expression(fraction.decay)
        self.repeats |= fraction.multiplicity > 1
        shift = written(decay)
        pole = terms([self.variable, *_summands(shift)])
        below = power(pole, fraction.multiplicity)
        shown = _signed(
            coefficient, lambda size: Factors(size, Over(1, below)) if isinstance(size, Over) else Over(size, below)
        )
        mode = self._mode(self._expression(-fraction.decay), fraction.multiplicity)
        return shown, [_times(coefficient, *mode)]

    def _oscillates(self, discriminant: Expr) -> bool:
        chain = self.solver.chain
        value = chain.parameters.number(discriminant)
        if value == 0:
            # The two roots meet at these values, and the formula divides by their difference.
            raise NeedsNumbers
        positive = {symbol: sympy.Dummy(positive=True) for symbol in discriminant.free_symbols}
        negative = bool(value < 0 if value is not None else discriminant.xreplace(positive).is_negative)
        radicand = -discriminant if negative else discriminant
        if not radicand.xreplace(positive).is_positive and radicand not in self.assumed_positive:
            self.assumed_positive.append(radicand)
        return negative

    def _quadratic(self, fraction: QuadraticFraction) -> tuple[Expr, list[Expr]]:
        s, time, discrete = self.variable, self.solver.chain.time, self.solver.chain.discrete
        slope, offset, c = (self._expression(r) for r in (fraction.slope, fraction.offset, fraction.c))
        discriminant = fraction.b * fraction.b - fraction.c * 4
        if not self._oscillates(self._expression(discriminant)):
            radical = written(sympy.sqrt(self._expression(discriminant)))
            middle = written(self._expression(-fraction.b))
            first, second = (self._root(s.name, Over(terms([middle, part]), 2)) for part in (radical, Minus(radical)))
            shares = {
                root: Over(written(slope * root + offset), Terms(root, Minus(other)))
                for root, other in ((first, second), (second, first))
            }
            split = Terms(*(Factors(share, Over(1, minus(s, root))) for root, share in shares.items()))
            return split, [Factors(share, factors(self._mode(root))) for root, share in shares.items()]
        self.oscillates = True
        centre = self._expression(-fraction.b / 2)
        omega = self._root("omega", written(sympy.sqrt(self._expression(-discriminant / 4))))
        angle = self._root("theta", written(sympy.acos(centre / sympy.sqrt(c), evaluate=False))) if discrete else omega
        sine = self._expression(fraction.offset - fraction.slope * fraction.b / 2) / omega
        waves = [
            _times(size, Call(name, Factors(angle, time)))
            for name, size in (("cos", slope), ("sin", sine))
            if size != 0
        ]
        wave, envelope = terms(waves), self._mode(sympy.sqrt(c) if discrete else centre)
        shifted = terms([s, *_summands(written(-centre))])
        above = terms([_times(slope, shifted) if slope != 0 else S.Zero, *_summands(written(sine * omega))])
        return Over(above, Terms(Power(shifted, 2), Power(omega, 2))), [factors([*envelope, wave])]

    def invert(self, transform: Ratio) -> tuple[Expr, Expr] | None:
        """The partial fractions and the function of time, both written; None if there is no closed form."""
        if not transform:
            return S.Zero, S.Zero
        fractions = partial_fractions(self.solver.field, transform, self.variable)
        if fractions is None:
            return None
        steady = -int(self.solver.chain.discrete)

        def order(fraction: LinearFraction | QuadraticFraction) -> tuple[object, ...]:
            if isinstance(fraction, QuadraticFraction):
                return (2, 0, 0, "", 0)
            decay = self._expression(fraction.decay)
            size = decay.xreplace(dict.fromkeys(decay.free_symbols, sympy.Rational(1, 97)))
            return (
                int(fraction.decay != steady),
                len(Add.make_args(decay)),
                size if size.is_real else 0,
                str(decay),
                fraction.multiplicity,
            )

        pairs = [
            self._linear(f) if isinstance(f, LinearFraction) else self._quadratic(f)
            for f in sorted(fractions, key=order)
        ]
        return terms(part for shown, _ in pairs for part in _summands(shown)), terms(
            term for _, parts in pairs for term in parts
        )
