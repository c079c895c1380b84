"""What the small models of this package share."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from sympy import Symbol

from ...algebra.dominance import Sizes
from ...algebra.names import base_of
from ..model import Mistake, Model
from ..quantity_mistakes import quantity_mistakes
from ..request import Request


@dataclass(frozen=True, kw_only=True)
class PlainModel(Model):
    def small(self) -> Collection[Symbol]:
        return {symbol for symbol in self.parameters.symbols if base_of(symbol) in ("lambda", "q", "Q")}

    def sizes(self) -> Sizes:
        small = frozenset(self.small())
        return Sizes(small, shares=self.parameters.probabilities - small)

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        return quantity_mistakes(self, request)
