"""A formula of quantities, such as `2000*Q` or `frequency*down-time`."""

import re
from collections.abc import Mapping

from sympy import Expr, Symbol

from ..algebra.dimensions import Inconsistent, dimension_of
from ..algebra.names import fresh
from ..algebra.units import PURE
from ..algebra.written import Grid, replaced, symbols_of
from ..derivation import equal
from ..messages import InputError, ReadError, _
from ..reading.formulas import read_formula
from ..reading.vocabulary import Vocabulary
from .outline import Finding, Outline
from .parameters import Parameters
from .quantities import COMPLEMENTS

_LETTERS = {
    "R": "reliability",
    "Q": "unreliability",
    "A": "availability",
    "U": "unavailability",
    "f": "frequency",
    "MTTF": "mttf",
}


def is_formula(quantity: str) -> bool:
    return not re.fullmatch(r"[A-Za-z][\w-]*", quantity)


def complemented(text: str, parameters: Parameters) -> str:
    """The formula with working and failing exchanged."""

    def exchanged(word: re.Match[str]) -> str:
        name = word.group() if Symbol(word.group()) in parameters.symbols else _LETTERS.get(word.group(), word.group())
        return COMPLEMENTS.get(name, word.group())

    return re.sub(r"[\w-]*\w", exchanged, text)


def read_combination(text: str, quantities: list[str], parameters: Parameters) -> tuple[Expr, dict[Symbol, str]]:
    """The formula, and the quantity that each of its other symbols stands for. A model's own symbol wins over R or Q."""
    names = {Symbol(name.replace("-", "_")): name for name in quantities}
    names |= {Symbol(letter): name for letter, name in _LETTERS.items() if name in quantities}
    names = {symbol: name for symbol, name in names.items() if symbol not in parameters.symbols}
    spelt = re.sub(
        r"[a-z]+(-[a-z]+)+", lambda m: m.group().replace("-", "_") if m.group() in quantities else m.group(), text
    )
    try:
        tree = read_formula(spelt, Vocabulary(parameters.symbols | frozenset(names)))
    except ReadError as error:
        raise InputError(_("In “{text}”: {cause}", text=text, cause=error.message)) from None
    return tree, {symbol: names[symbol] for symbol in sorted(symbols_of(tree) & names.keys(), key=str)}


def combined(tree: Expr, outlines: Mapping[Symbol, Outline], parameters: Parameters) -> Outline:
    whole = Outline(title=_("A formula of quantities"))
    found = {symbol: outline.findings[0] for symbol, outline in outlines.items()}
    for symbol, outline in outlines.items():
        if not isinstance(found[symbol].form, Expr) or isinstance(found[symbol].form, Grid):
            raise InputError(_("“{name}” is not one number, and cannot stand in a formula.", name=symbol.name))
        whole.warnings += outline.warnings
        whole.steps += [step for step in outline.steps if step not in whole.steps]
    dimensions = {**parameters.dimensions, **{symbol: finding.dimension for symbol, finding in found.items()}}
    try:
        dimension = dimension_of(tree, dict.fromkeys(parameters.symbols, PURE) | dimensions) or PURE
    except Inconsistent:
        raise InputError(_("This formula adds quantities of different units.")) from None
    name = fresh(parameters.symbols, "X", "Y")
    shown = replaced(tree, {symbol: finding.symbol for symbol, finding in found.items()})
    form = parameters.restated(replaced(tree, {symbol: finding.form for symbol, finding in found.items()}))
    approximate = any(finding.approximate for finding in found.values())
    stages = (*(stage for finding in found.values() for stage in finding.stages), (name, shown))
    stages = stages if len(found) == 1 and all(finding.stages for finding in found.values()) else ()
    whole.add(_("Form the quantity that is asked for."), equal(name, shown).then("≈" if approximate else "=", form))
    whole.findings.append(Finding("result", name, form, dimension, stages, approximate))
    return whole
