"""Keeps a notation from giving two symbols one name."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from itertools import count

from sympy import Symbol

from ..algebra.names import INTERVAL, TIME, split
from ..algebra.renaming import Renaming, unmarked
from ..messages import InputError, _
from ..reading.vocabulary import readable
from .presenting import in_full
from .renamed import names_in, renamed
from .steps import Derivation

_SPARE_BASES = ("x", "y", "w", "v", "xi", "zeta", "psi", "omega", "kappa")


def _clash(renaming: Renaming, names: Iterable[str]) -> tuple[str, str] | None:
    """Two names that would become one, the first of which the notation changes."""
    seen: dict[str, str] = {}
    for name in sorted(names, key=lambda name: (renaming.new_name(name) == name, name)):
        if (first := seen.setdefault(renaming.new_name(name), name)) != name:
            return first, name
    return None


def _refusal(renaming: Renaming, first: str, second: str) -> InputError:
    first_shown, second_shown, both = (readable(Symbol(name)) for name in (first, second, renaming.new_name(first)))
    message = _(
        "This notation would write both {first} and {second} as {name}. Choose another name, or rename {second} too.",
        first=first_shown,
        second=second_shown,
        name=both,
    )
    return InputError(message, dict(renaming.places).get(renaming.entry_for(first) or ""))


def _spare_bases(taken: Set[str]) -> Iterator[str]:
    yield from (base for base in _SPARE_BASES if base not in taken)
    yield from (base for size in count(2) if (base := "x" * size) not in taken)


def _with_family_moved(renaming: Renaming, base: str, helpers: Set[str], names: Set[str]) -> Renaming:
    """The helpers of one base under a letter that nothing else has."""
    taken = {split(each)[0] for name in names for each in (name, renaming.new_name(name))}
    spare = next(_spare_bases(taken | {split(name)[0] for pair in renaming.pairs for name in pair}))
    family = sorted(name for name in helpers if split(name)[0] == base and renaming.new_name(name) == name)
    return replace(renaming, exceptions=(*renaming.exceptions, *((name, spare + name[len(base) :]) for name in family)))


def fitted(renaming: Renaming, names: Set[str], fixed: Set[str], refuse: bool = True) -> Renaming:
    """A renaming under which all `names` stay apart.

    The `fixed` names are the author's and those of the results. Any other is a helper, and gives way to a new name.
    Any other clash raises InputError; or without `refuse`, the pair that causes it is left out.
    """
    names, helpers, found = names | fixed, names - fixed - {TIME.name, INTERVAL.name, "pi"}, renaming
    while clash := _clash(found, names):
        first, second = clash
        if second in helpers and found.entry_for(second) is None:
            found = _with_family_moved(found, split(second)[0], helpers, names)
        elif refuse:
            raise _refusal(found, first, second)
        else:
            faulty = found.entry_for(first) or TIME.name
            found = Renaming(tuple(pair for pair in found.pairs if pair[0] != faulty), places=found.places)
    return replace(found, names=frozenset(names))


def in_notation(derivation: Derivation, renaming: Renaming, parameters: Iterable[Symbol]) -> Derivation:
    """A derivation with its symbols renamed. `parameters` are those of its model. Raises InputError for a clash."""
    if not renaming:
        return derivation
    names = names_in((derivation.title, in_full(derivation), derivation.results))
    fixed = names_in(derivation.results) | (names & {unmarked(symbol.name) for symbol in parameters})
    return renamed(derivation, fitted(renaming, names, fixed))
