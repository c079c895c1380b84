"""The key of a derivation: its result, and the results of the same derivation with a mistake in it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.names import PRIME
from ..algebra.textbook import in_order, written
from ..algebra.written import At, Call, column, grid, minus, replaced, size_of, symbols_of, terms, walk
from ..derivation import Derivation, Grades, Relation, Sets
from ..marking.kinds import ChoiceKey, EquationsKey, Key, Mistaken, SetsKey, ValueKey, value_key
from ..marking.setting import Setting
from ..messages import InputError, SymrelError, _
from ..models import Model, Request
from ..models.quantities import QUANTITIES, Quantity
from .settings import model_setting

_MOST_NODES_REDERIVED = 2000
_FEWEST_MISTAKES = 12


def _without_arguments(relation: Relation) -> Relation:
    """P₁′(t) becomes the symbol P₁′, as an answer is read; and P₁(n + 1) the same."""

    def bare(node: Expr) -> Expr:
        name, argument = node.args
        return Symbol(name.name + PRIME) if argument.args else name

    sides = [
        replaced(side, {node: bare(node) for node in walk(side) if isinstance(node, At)}) for side in relation.terms
    ]
    return Relation(tuple(sides), relation.signs)


def _number(value: Any) -> Expr | None:
    if isinstance(value, tuple):
        return grid(map(written, row) for row in value)
    return None if value is None else written(value)


def result_key(derivation: Derivation, quantity: Quantity | None) -> Key:
    results, first = derivation.results, derivation.results[0]
    if quantity and quantity.answer == "system":
        relations = tuple(_without_arguments(result.form) for result in results if isinstance(result.form, Relation))
        functions = frozenset(Symbol(str(relation.terms[0]).rstrip(PRIME)) for relation in relations)
        *others, last = in_order(functions)
        stepwise = not any(symbol.name.endswith(PRIME) for symbol in symbols_of(first.line.terms[0]))
        setting = Setting(functions=functions, values=derivation.values, stepwise=stepwise)
        return EquationsKey(relations=relations, constraint=((last, minus(1, terms(others))),), setting=setting)
    if isinstance(first.form, Grades):
        (grade, *others) = (name for row in first.form.members for name in row)
        if others:
            raise InputError(_("A part can ask for one grade. Set “t” to one age, and keep one mode."))
        return ChoiceKey(right=frozenset([grade]), options=first.form.scale)
    if isinstance(first.form, Sets):
        return SetsKey(sets=first.form)
    form, number = first.form, _number(first.value)
    # A formula of quantities has several results only if it is a vector.
    if quantity.answer == "vector" if quantity else len(results) > 1:
        form = column(result.form for result in results)
        number = None if any(r.value is None for r in results) else column(written(result.value) for result in results)
    assert not isinstance(form, Relation)
    probability = bool(quantity and quantity.probability)
    return value_key(form, number, unit=first.unit, probability=probability, setting=Setting(values=derivation.values))


def _from_a_normal_table(key: Key) -> Iterator[Key]:
    """The number that a table of Φ to four decimals gives, read at z as it is or at z to two decimals."""
    if not isinstance(key, ValueKey) or key.form is None or key.number is None:
        return
    looked_up = [node for node in walk(key.form) if isinstance(node, Call) and node.name == "Phi"]

    def to_decimals(tree: Expr, count: int) -> Expr:
        return written(Rational(round(value_at(tree, key.setting.values) * 10**count), 10**count))

    for decimals in (2, 12) if looked_up else ():
        table = {node: to_decimals(Call("Phi", to_decimals(node.operands[0], decimals)), 4) for node in looked_up}
        yield replace(key.with_form(replaced(key.form, table)), form=None)


def model_key(model: Model, request: Request, derivation: Derivation) -> Key:
    key = result_key(derivation, QUANTITIES.get(request.quantity))

    @cache
    def mistakes() -> list[Mistaken]:
        return list(_mistakes(model, request, key))

    own = key.setting
    setting = model_setting(model, frozenset(key.symbols))
    setting = replace(setting, functions=own.functions, values=own.values, stepwise=own.stepwise)
    if isinstance(key, SetsKey):
        key = replace(key, names=model.component_names())
    return replace(key, setting=setting, model_mistakes=mistakes, alternatives=tuple(_from_a_normal_table(key)))


def _mistakes(model: Model, request: Request, key: Key) -> Iterator[Mistaken]:
    code = "exact_for_approximate" if request.approximate else "approximate_for_exact"
    others = [(code, model, replace(request, approximate=not request.approximate))]
    mistakes = [*others, *model.misreadings(request)]
    # Many long formulas would keep the student waiting, and their numbers tell the mistakes apart as well.
    form, numeric = (key.form, key.number is not None) if isinstance(key, ValueKey) else (None, False)
    heavy = form is not None and (not symbols_of(form) or len(mistakes) * size_of(form) > _MOST_NODES_REDERIVED)
    for code, changed, asked in mistakes if numeric or not heavy else mistakes[:_FEWEST_MISTAKES]:
        try:
            if heavy and numeric and not asked.approximate:
                changed = changed.with_numbers_first()
            mistaken = result_key(changed.result_of(asked), QUANTITIES.get(asked.quantity))
        except SymrelError:
            # A mistake that leaves nothing to compute is one that no answer shows.
            continue
        yield code, mistaken
