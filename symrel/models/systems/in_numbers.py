"""The steps of a structure that is solved in numbers."""

from collections.abc import Mapping

from sympy import Rational

from ...algebra.numerals import numeral
from ...derivation import Table
from ...messages import Text, _, plural
from ..outline import Outline, first_few
from .evaluation import Evaluation, InModules, as_fractions
from .mesh import Mesh
from .structure import Gate, Node, dual, gates_in, meshes_in, spelt

_MOST_ROWS = 12
_LONGEST_IN_A_ROW = 60


def _described(node: Node, events: bool) -> Text:
    if isinstance(node, Mesh):
        return _("{count} links from {source} to {sink}", count=len(node.links), source=node.source, sink=node.sink)
    if isinstance(node, Gate) and node.name:
        return node.name
    return spelt(dual(node), ("and", "or"), _LONGEST_IN_A_ROW) if events else spelt(node, most=_LONGEST_IN_A_ROW)


def _add_methods(outline: Outline, evaluation: Evaluation, count: int) -> None:
    top, solved = evaluation.structure, evaluation.diagrams.values()
    simplified = [each for each in solved if isinstance(each, InModules)]
    diagrams = [own for each in solved for own in (each.diagrams.values() if isinstance(each, InModules) else [each])]
    if meshes := meshes_in(top):
        reason = _(
            "Take the links one at a time, and keep the chance of each way in which the nodes between the links taken "
            "and those to come can be joined. That makes {cases} cases in all, and at most {most} at once.",
            cases=sum(len(highs) for mesh in meshes for _link, highs, _lows in mesh.levels),
            most=max(len(highs) for mesh in meshes for _link, highs, _lows in mesh.levels),
        )
        outline.add(reason)
    if simplified:
        reason = _(
            "Simplify the logic, and find its modules: the parts that share nothing with the rest, of which there are "
            "{count}. Work out each on its own, from the innermost, and then take it as one component.",
            count=sum(len(each.modules) for each in simplified),
        )
        outline.add(reason)
    if diagrams:
        reason = _(
            "Condition on one component after another, and share the cases that are equal. "
            "For these {count} components that is a decision diagram of {nodes} nodes, which is evaluated in numbers.",
            count=sum(len(diagram.names) for diagram in diagrams),
            nodes=sum(len(diagram.nodes) + 2 for diagram in diagrams),
        )
        outline.add(reason)
    if not meshes and not solved:
        reason = _(
            "A formula in {count} components would be too long to read. None occurs twice, so work out the {groups} "
            "in numbers, from the innermost.",
            count=count,
            groups=plural("{count} group", "{count} groups", sum(1 for _gate in gates_in(top))),
        )
        outline.add(reason)


def _top_rule(top: Gate, events: bool) -> Text:
    count = len(top.parts)
    if events:
        return _("The inputs of the top gate share no event, so they are independent.")
    if top.series:
        return _("The system is {count} independent parts in series, whose chances of working multiply.", count=count)
    if top.parallel:
        return _("The system is {count} independent parts in parallel, whose chances of failing multiply.", count=count)
    return _(
        "At least {k} of {count} independent parts must work. Take them one at a time, and keep the chance of each "
        "number of working ones.",
        k=top.need,
        count=count,
    )


def add_evaluation(
    outline: Outline, structure: Node, chances: Mapping[str, Rational], events: bool = False, large: bool = True
) -> tuple[Rational, Rational]:
    """The chances that a structure works and fails. `events` speaks of it as a fault tree.

    Of a `large` one it is also said why there is no formula, and how the numbers are found.
    """
    evaluation = Evaluation(structure)
    found = evaluation.exact_pair(chances)
    if large:
        _add_methods(outline, evaluation, len(chances))
    if isinstance(structure, Gate) and id(structure) not in evaluation.diagrams and len(structure.parts) > 1:
        rows = tuple(
            ("…", "", "")
            if isinstance(row, str)
            else (
                row + 1,
                _described(structure.parts[row], events),
                numeral(as_fractions(evaluation.parts[row])[events]),
            )
            for row in first_few(range(len(structure.parts)), _MOST_ROWS)
        )
        heading = _("Probability") if events else _("Chance of working")
        outline.add(_top_rule(structure, events), Table(("", _("Part of the system"), heading), rows))
    return found
