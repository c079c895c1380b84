"""The parts that Moodle can mark only as a choice: a formula among those of mistakes, or some sets among others."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, zip_longest

from sympy import Expr, together

from ...algebra.textbook import written
from ...algebra.written import Grid, evaluated, size_of, symbols_of
from ...derivation import Sets
from ...marking.equivalence import same
from ...marking.kinds import ChoiceKey, SetsKey, Value, ValueKey
from ...marking.kinds.sets import Family
from ...marking.kinds.values import cells_of, each_cell
from ...messages import Listing, Text
from .mistakes import WrongAnswer, as_wrong, wrong_answers

_FEWEST_WRONG = 2
_MOST_WRONG = 4
_MOST_NODES = 400
_MOST_SETS = 12


@dataclass(frozen=True)
class Option:
    """One thing to choose. A wrong one has the marker's `feedback`."""

    text: Text
    right: bool
    feedback: Text = ""


@dataclass(frozen=True)
class Choice:
    """Options of which one is chosen, or with `several` any number. A scale is not `shuffled`."""

    options: tuple[Option, ...]
    several: bool = False
    shuffled: bool = True


def plain_choice(key: ChoiceKey) -> Choice:
    return Choice(tuple(Option(name, name in key.right) for name in key.options), shuffled=False)


def _tidied(wrong: WrongAnswer) -> WrongAnswer:
    """A mistake that puts 1/λ for λ leaves a fraction inside a fraction, which would give it away."""
    if wrong.code != "rate_for_time":
        return wrong
    return wrong._replace(tree=each_cell(wrong.tree, lambda cell: written(together(evaluated(cell)))))


def _slips(key: ValueKey, form: Expr) -> Iterator[WrongAnswer]:
    """For a formula that few mistakes change: it upside down, and with a factor of 2 too many or too few."""
    if isinstance(form, Grid) or key.probability:
        return
    right = evaluated(form)
    yield from filter(None, (as_wrong(key, written(together(each))) for each in (1 / right, 2 * right, right / 2)))


def formula_choice(key: ValueKey) -> Choice | None:
    """None if the mistakes give too few other formulas, or the key's own is not in the form that is asked for."""
    form = key.form
    if form is None or size_of(form) > _MOST_NODES or not key.judge_in_full(Value(form, form)):
        return None
    size, symbols = size_of(form), symbols_of(form)

    def is_plausible(each: WrongAnswer) -> bool:
        is_absurd = each.code == "sign" or (each.code == "complement" and not key.probability)
        return not is_absurd and bool(symbols_of(each.tree)) and size_of(each.tree) <= _MOST_NODES

    def rank(each: WrongAnswer) -> tuple[bool, bool, bool, int]:
        """Named mistakes, each of another kind, that look like the key. “1 − the key” would point at it."""
        is_stale = each.code is None or any(each.code == other.code for other in chosen)
        return each.code == "complement", is_stale, symbols_of(each.tree) != symbols, abs(size_of(each.tree) - size)

    def are_equal(first: WrongAnswer, second: WrongAnswer) -> bool:
        pairs = zip(cells_of(first.tree), cells_of(second.tree), strict=True)
        return all(same(a, b, key.setting.domains) for a, b in pairs)

    chosen: list[WrongAnswer] = []
    candidates = [_tidied(each) for each in wrong_answers(key, in_numbers=False) if is_plausible(each)]
    if len(candidates) < _FEWEST_WRONG:
        candidates += _slips(key, form)
    while candidates and len(chosen) < _MOST_WRONG:
        candidates.remove(best := min(candidates, key=rank))
        is_needed = best.code != "complement" or len(chosen) < _FEWEST_WRONG
        if is_needed and not any(are_equal(best, other) for other in chosen):
            chosen.append(best)
    if len(chosen) < _FEWEST_WRONG:
        return None
    wrong = (Option(Listing((each.tree,)), False, each.feedback) for each in chosen)
    return Choice((Option(Listing((form,)), True), *wrong))


def _other_sets(key: SetsKey) -> Iterator[frozenset[str]]:
    """In turn: a set of a mistaken model, one with a component too many, and one with a component too few."""
    right = list(map(frozenset, key.sets.members))
    mistaken = (other for _code, other in key.model_mistakes() if isinstance(other, SetsKey))
    of_mistakes = (frozenset(members) for other in mistaken for members in other.sets.members)
    larger = (members | {name} for name in key.names for members in right)
    smaller = (members - {name} for name in key.names for members in right)
    kinds = (
        [members for members in each if members and members not in right] for each in (of_mistakes, larger, smaller)
    )
    yield from dict.fromkeys(filter(None, chain.from_iterable(zip_longest(*kinds))))


def sets_choice(key: SetsKey) -> Choice | None:
    """The right sets among about as many others. None if they are too many to tick."""
    right = key.sets.members
    if not 0 < len(right) <= _MOST_SETS:
        return None
    options = [Option(Listing((Sets((members,)),)), True) for members in right]
    for others in list(_other_sets(key))[: max(len(right), _MOST_WRONG)]:
        members = tuple(name for name in key.names if name in others)
        judgement = key.judge(Family(Sets((*right, members))))
        options.append(Option(Listing((Sets((members,)),)), False, judgement.message))
    return Choice(tuple(options), several=True) if len(options) > len(right) else None
