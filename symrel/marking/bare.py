"""The key of a bare `expected`, which declares its own symbols."""

from dataclasses import dataclass, replace
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from sympy import Expr, Symbol

from ..algebra.leading import leading_order, series_to
from ..algebra.textbook import written
from ..algebra.written import evaluated, symbols_of
from ..derivation import Sets
from ..messages import InputError, Place, ReadError, SymrelError, _
from ..reading.declaring import declared_by
from ..reading.formulas import Amount, formula_in, number_with_unit, read_formula
from ..reading.sets import looks_like_sets, names_in_sets, read_sets
from ..reading.source import Source
from ..reading.statements import equations_in, table_in, whole
from ..reading.vocabulary import canonical
from .equivalence import compare
from .kinds import ChoiceKey, EquationsKey, Key, SetsKey, Value, ValueKey, value_key
from .kinds.equations import Equations
from .kinds.values import cells_of, each_cell
from .setting import Domain, Setting


@dataclass(frozen=True)
class Question:
    """The fields of a request that make a key."""

    expected: str
    symbols: tuple[tuple[str, Domain], ...] = ()
    given: tuple[tuple[str, str], ...] = ()
    small: tuple[str, ...] = ()
    order: int | None = None
    choices: tuple[str, ...] = ()
    lang: str = "en"


def symbol_named(name: str) -> Symbol:
    return Symbol(canonical(Source(name).text.strip()))


def _read(question: Question) -> Key:
    source = Source(question.expected)
    start, end = whole(source)
    listed = [name for name, _domain in question.symbols] + [name for name, _text in question.given]
    declared = {symbol_named(name) for name in listed}
    amount = number_with_unit(source, start, end, question.lang, spaced=True)
    if amount and declared & declared_by([question.expected]).symbols:
        amount = None
    texts = [*([] if amount else [question.expected]), *(text for _name, text in question.given)]
    vocabulary = declared_by(texts, [*listed, *question.small], question.lang)
    given = {symbol_named(name): read_formula(text, vocabulary) for name, text in question.given}
    try:
        TopologicalSorter({symbol: symbols_of(tree) for symbol, tree in given.items()}).prepare()
    except CycleError as error:
        raise InputError(
            _("{name} is defined in terms of itself.", name=error.args[1][0].name), Place("given")
        ) from None
    domains: dict[Symbol, Domain] = dict.fromkeys(vocabulary.symbols | vocabulary.functions, "positive")
    domains |= {symbol_named(name): domain for name, domain in question.symbols}
    setting = Setting(domains=domains, functions=vocabulary.functions, given=given)
    if source.find(start, end, "=") or (source.text[start] in "[⟪⦃" and "=" in source.text):
        system = Equations.of(equations_in(source, start, end, vocabulary), setting).plain
        if not all(relation.signs for relation in system):
            raise ReadError(_("This question asks for an equation, with an = sign."))
        return EquationsKey(relations=system, setting=setting)
    if amount is None:
        listing = source.text[start] == "[" and len(source.items(start + 1, source.closing[start])) > 1
        amount = (
            table_in(source, start, end, vocabulary, 1)
            if listing
            else Amount(formula_in(source, start, end, vocabulary))
        )
    form = Value.of(amount, setting).plain
    for cell in cells_of(form):
        if compare(cell, cell, domains).same is not True:
            raise ReadError(_("“{text}” has no value.", text=question.expected))
    return value_key(form, None if symbols_of(form) else form, unit=amount.unit, setting=setting)


def _approximated(key: Key, question: Question) -> Key:
    small = frozenset(map(symbol_named, question.small))
    if not isinstance(key, ValueKey) or key.form is None or not small & key.symbols:
        raise InputError(_("“small” must name symbols of a key that is a formula."), Place("small"))

    def shortened(cell: Expr) -> Expr:
        exact = evaluated(cell)
        return written(
            leading_order(exact, small).term if question.order is None else series_to(exact, small, question.order)
        )

    return replace(
        key,
        form=each_cell(key.form, shortened),
        setting=replace(key.setting, small=small),
        model_mistakes=lambda: [("exact_for_approximate", key)],
    )


@lru_cache(maxsize=1024)
def bare_key(question: Question) -> Key:
    if question.choices:
        if question.expected not in question.choices:
            raise InputError(_("Choose from: {names}.", names=question.choices), Place("expected"))
        return ChoiceKey(right=frozenset([question.expected]), options=question.choices)
    try:
        if looks_like_sets(question.expected):
            names = tuple(
                dict.fromkeys([*names_in_sets(question.expected), *(name for name, _domain in question.symbols)])
            )
            family = Sets(tuple(tuple(sorted(members)) for members in read_sets(question.expected, names)))
            return SetsKey(sets=family, names=names)
        key = _read(question)
        return _approximated(key, question) if question.small else key
    except SymrelError as error:
        raise InputError(error.message, error.place or Place("expected")) from None
