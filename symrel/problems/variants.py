"""The numbers that a seed gives. Sheets in students' hands depend on this mapping, so it never changes."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import prod

from sympy import Rational, S

from ..algebra.numerals import numeral
from ..algebra.written import symbols_of
from ..messages import ReadError, _
from ..reading.documents import Document
from ..reading.formulas import Amount, read_amount
from ..render.linear import Calculator
from .schema import ParameterFile

MAX_SEED = 10**12
_MOST_CHOICES = 100_000
_MOST_TRIES = 50


def constant(text: str, document: Document, *key: str | int) -> Amount:
    """A number that an author typed, with its unit."""
    try:
        amount = read_amount(text)
        if symbols_of(amount.tree):
            raise document.error(_("“{text}” must be a number.", text=text), *key)
        amount.value  # noqa: B018
    except ReadError as error:
        raise document.error(_("In “{text}”: {cause}", text=text, cause=error.message), *key) from None
    except ArithmeticError:
        raise document.error(_("“{text}” has no value.", text=text), *key) from None
    return amount


@lru_cache(maxsize=4096)
def _size(text: str) -> Rational:
    """What makes 0.8 and 0.80 the same number, and 2 days and 48 h."""
    amount = read_amount(text)
    return amount.value * amount.unit.scale


@dataclass(frozen=True)
class Parameter:
    """A parameter's own value, and those that a seed may give it: listed, or `count` of them from `low` in steps."""

    name: str
    value: str
    listed: tuple[str, ...] = ()
    low: Rational = S.Zero
    step: Rational = S.Zero
    count: int = 0
    unit: str = ""
    # The choices that have been written out so far.
    _texts: dict[int, str] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def varies(self) -> bool:
        return len(set(map(_size, self.listed))) > 1 if self.listed else self.count > 1

    def choice(self, index: int) -> str:
        if self.listed:
            return self.listed[index]
        if index not in self._texts:
            self._texts[index] = f"{Calculator().show(numeral(self.low + index * self.step, 15))} {self.unit}".strip()
        return self._texts[index]

    def drawn(self, seed: int | None) -> str:
        if seed is None or not self.count:
            return self.value
        digest = hashlib.sha256(f"{seed}:{self.name}".encode()).digest()
        return self.choice(int.from_bytes(digest[:8], "big") % self.count)


def distinct_seeds(parameters: Sequence[Parameter], first: int, count: int) -> list[int]:
    """Seeds upwards from the first, without those that repeat another's numbers while new numbers are to be had."""
    possible = prod({parameter.name: parameter.count or 1 for parameter in reversed(parameters)}.values())
    seeds, seen = list[int](), set[tuple[str, ...]]()
    for seed in range(first, MAX_SEED):
        drawn = tuple(parameter.drawn(seed) for parameter in parameters)
        if drawn not in seen or len(seen) >= possible or seed - first > _MOST_TRIES * count:
            seen.add(drawn)
            seeds.append(seed)
            if len(seeds) == count:
                break
    return seeds


def seed_unlike(parameters: Sequence[Parameter], seen: Sequence[int | None], candidates: Iterable[int]) -> int:
    """The candidate that changes the most parameters from the first seed seen, so that no part stays as it was.

    It repeats the numbers of no other seed seen, where that can be avoided.
    """
    varying = [parameter for parameter in parameters if parameter.varies]

    def novelty(seed: int) -> tuple[list[bool], list[int]]:
        changed = [sum(_size(each.drawn(seed)) != _size(each.drawn(old)) for each in varying) for old in seen]
        return [count > 0 for count in changed], changed

    return max(candidates, key=novelty)


def read_parameter(name: str, file: str | ParameterFile, document: Document) -> Parameter:
    if isinstance(file, str):
        return Parameter(name, file)
    key = ("parameters", name)
    unit = constant(file.value, document, *key, "value").unit

    def in_unit(text: str, entry: str) -> Rational:
        amount = constant(text, document, *key, entry)
        if amount.unit and amount.unit.dimension != unit.dimension:
            raise document.error(_("“{text}” must have the same kind of unit as “value”.", text=text), *key, entry)
        return amount.value * amount.unit.scale / unit.scale if amount.unit else amount.value

    limits = (file.low, file.high, file.step)
    if file.choices is not None and not any(limits):
        for text in file.choices:
            in_unit(text, "choices")
        listed = tuple(
            text if constant(text, document).unit else f"{text} {unit.text()}".strip() for text in file.choices
        )
        return Parameter(name, file.value, listed, count=len(listed))
    if file.choices is None and not any(limits):
        return Parameter(name, file.value)
    if file.choices is not None or file.low is None or file.high is None or file.step is None:
        raise document.error(_("Give either “choices”, or “from”, “to” and “step”."), *key)
    low, high, step = in_unit(file.low, "from"), in_unit(file.high, "to"), in_unit(file.step, "step")
    if step <= 0 or not 0 <= (high - low) / step < _MOST_CHOICES:
        raise document.error(
            _("“from”, “to” and “step” must give between 1 and {limit} values.", limit=_MOST_CHOICES), *key
        )
    return Parameter(name, file.value, (), low, step, int((high - low) // step) + 1, unit.text())
