"""Links one side of a statement to the side before it, by trying all that the student may have meant.

Two sides that differ as they stand may still be right: the unit changed, a name was used in an earlier sense, a small
term was dropped, or the equals sign ran on into the next calculation.
"""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from sympy import Expr

from ..setting import customary_small
from .floats import Node, nodes_in, scaled
from .links import TIME_RATIOS, approximates, link_between
from .state import State, node_of
from .steps import Entry, Link, leaves

# Sides are compared in full only if their values are at least this near.
_WORTH_COMPARING = 0.3
# How far `≈` may move a number.
_ROUGHLY = 0.05
_MOST_SYMBOLS_TRIED = 4


@dataclass(frozen=True)
class Linker:
    """With `whole`, a result may be rounded up or down. With `approximating`, even `=` may drop a small term."""

    state: State
    whole: bool
    approximating: bool

    def link(self, before: Entry, entry: Entry) -> tuple[Link, float]:
        """The link, and the factor of a change of unit. A side that holds in another reading keeps that reading."""
        state, ratios = self.state, self._ratios(before, entry)
        both_measured = bool(before.digits and before.unit and entry.unit)
        if both_measured and before.unit.dimension != entry.unit.dimension:
            return Link.UNCHECKED, 1.0
        plain = Link.FALSE if both_measured and ratios else state.link(before.node, entry.node)
        if plain.holds or plain is Link.UNCHECKED:
            return plain, 1.0
        # After `0.92288 ≈ 0.92` a student may go back to more digits.
        if before.digits and not both_measured and state.link(before.step.leaf, entry.node).holds:
            return Link.CLOSE, 1.0
        for reread, meanings in self._readings(before, entry):
            node = node_of(reread.side, meanings) if meanings != reread.meanings else reread.node
            first, second = (node, entry.node) if reread is before else (before.node, node)
            for ratio in ratios if node is reread.node else [1.0, *ratios]:
                if self._are_near(first, second, ratio) and (link := state.link(scaled(first, ratio), second)).holds:
                    self._reread(reread, node, meanings)
                    return (link if ratio == 1 else Link.CONVERTED), ratio
        return self._looser_link(before, entry) or plain, 1.0

    def _ratios(self, before: Entry, entry: Entry) -> list[float]:
        """The changes of unit that may lie between two sides."""
        old, new = before.unit or before.step.unit, entry.unit
        if old and new and old.dimension == new.dimension:
            ratio = float(old.scale / new.scale)
            if not before.digits:
                return [ratio, *TIME_RATIOS]
            return [] if ratio == 1 else [ratio]
        found = list(TIME_RATIOS) if old.time or new.time else []
        if "%" in before.side.text + entry.side.text + entry.statement.after:
            found += [100, 0.01]
        if old.dimension.power or new.dimension.power:
            found += [1000, 0.001]
        return found

    def _are_near(self, first: Node, second: Node, ratio: float) -> bool:
        a, b = self.state.number(first), self.state.number(second)
        return ratio == 1 if a is None or b is None else abs(a * ratio - b) <= _WORTH_COMPARING * abs(b)

    def _readings(self, before: Entry, entry: Entry) -> Iterator[tuple[Entry, dict[Expr, Node]]]:
        """The sides as they stand, and then each with other meanings for its names."""
        yield before, before.meanings
        for each in (before, entry):
            seen = [each.meanings]
            for meanings in self.state.meanings.others(each.meanings) if each.meanings else ():
                circular = any(before.step.leaf in leaves(node, "step") for node in meanings.values())
                if meanings not in seen and not circular and all(map(self.state.premises.determine, meanings.values())):
                    seen.append(meanings)
                    yield each, meanings

    def _reread(self, entry: Entry, node: Node, meanings: dict[Expr, Node]) -> None:
        if entry is entry.step.entries[0] and entry.step.node is entry.node:
            entry.step.node = node
            for world in self.state.worlds:
                world.forget()
        entry.node, entry.meanings = node, meanings

    def _small(self, node: Node) -> Iterator[Set[Expr]]:
        """The symbols that an approximation of a formula may take to be small."""
        setting, symbols = self.state.setting, {leaf.data for leaf in leaves(node, "symbol")}
        if known := setting.small or customary_small(symbols):
            yield known
        elif not setting.values:
            yield symbols
            yield from ({symbol} for symbol in sorted(symbols, key=str)[:_MOST_SYMBOLS_TRIED])

    def _runs_on(self, before: Entry, entry: Entry) -> bool:
        """As in `1 - 0.9332 = 0.0668 × 2000`, where the second side starts with the first one's value."""
        numbers = [part for part in nodes_in(entry.node) if part.op == "number" and part.data.value != 1][:2]
        links = [(self.state.link(before.node, part), part.data.figures) for part in numbers]
        return not entry.digits and any(link is Link.SAME or (link.holds and figures > 1) for link, figures in links)

    def _looser_link(self, before: Entry, entry: Entry) -> Link | None:
        state = self.state
        first, second = state.number(before.node), state.number(entry.node)
        if first is None or second is None:
            return None
        if self.whole and entry.digits and entry.digits.is_whole and abs(first - second) < 1:
            return Link.WHOLE
        if state.conditions:
            special = [world.moved(state.conditions) for world in state.worlds]
            if link_between(before.node, entry.node, special, state.rounding).holds:
                return Link.SPECIALISED
        if entry.side.sign == "≈" or self.approximating:
            if any(approximates(before.node, entry.node, state.worlds[0], small) for small in self._small(before.node)):
                return Link.APPROXIMATED
            if not state.is_symbolic(before.node) and abs(first - second) <= _ROUGHLY * abs(first):
                return Link.APPROXIMATED if entry.side.sign == "≈" else Link.DOUBTFUL
        # A formula that equals a number is a condition, or has had numbers put in that the solution does not show.
        sets_a_value = entry.digits or state.setting.values or (before.opens and state.setting.loose)
        if (state.is_symbolic(before.node) != state.is_symbolic(entry.node) and sets_a_value) or self._runs_on(
            before, entry
        ):
            return Link.UNCHECKED
        in_another_unit = any(abs(first * ratio - second) <= 0.01 * abs(second) for ratio in TIME_RATIOS)
        return Link.DOUBTFUL if state.setting.time_unit and in_another_unit else None
