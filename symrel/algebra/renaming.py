"""A course's own names for symbols, which users call its notation: `{MTTF: m, P: pi}`."""

from dataclasses import dataclass, field
from functools import cached_property

from ..messages import Place
from .names import INTERVAL, TIME, plain_subscript, split


def unmarked(name: str) -> str:
    """A name without its prime, star or hat."""
    return name.removesuffix(split(name)[2])


@dataclass(frozen=True)
class Renaming:
    """Pairs of an old and a new name. All are applied at once, so two names can change places.

    A name without a subscript is a base, and renames all its forms: with ("P", "pi"), `P_2*` becomes `pi_2*`.
    A name with a subscript renames that symbol alone, and goes before its base. `exceptions` go before both, and never
    stand for a base. They and the `names` of all the symbols at hand come from fitting it to a derivation or an exercise.
    `places` say where the pairs were written.
    """

    pairs: tuple[tuple[str, str], ...] = ()
    exceptions: tuple[tuple[str, str], ...] = ()
    names: frozenset[str] = frozenset()
    places: tuple[tuple[str, Place | None], ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return bool(self.pairs)

    @cached_property
    def _targets(self) -> dict[str, str]:
        return dict(self.pairs)

    def entry_for(self, name: str) -> str | None:
        """The old name of the pair that applies to a symbol, if one does."""
        bare = unmarked(name)
        if bare in self._targets:
            return bare
        base = split(bare)[0]
        return base if base in self._targets and bare != INTERVAL.name else None

    def new_name(self, name: str) -> str:
        (_base, subscript, mark), bare = split(name), unmarked(name)
        if exception := dict(self.exceptions).get(bare):
            return exception + mark
        entry = self.entry_for(name)
        if entry is None and bare == INTERVAL.name and TIME.name in self._targets:
            return "Delta_" + plain_subscript(self._targets[TIME.name]) + mark
        if entry is None:
            return name
        target = self._targets[entry]
        if entry == bare:
            return target + mark
        return target + ("" if "_" in target else "_") + subscript + mark

    def old_name(self, name: str) -> str | None:
        """The name that a pair turns into this one, if there is any."""
        (base, subscript, mark), bare = split(name), unmarked(name)
        for old, new in (*self.exceptions, *self.pairs):
            if new == bare:
                return old + mark
        for old, new in self.pairs:
            new_base, start, _mark = split(new)
            if "_" not in old and new_base == base and subscript.startswith(start) and subscript != start:
                return f"{old}_{subscript.removeprefix(start)}{mark}"
        return None


NO_RENAMING = Renaming()
