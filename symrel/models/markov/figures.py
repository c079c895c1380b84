"""The pictures of a chain: its state diagram, its probability tree and its curves."""

from sympy import Expr, Rational, S

from ...algebra.numerals import with_decimals
from ...algebra.ratio import factored
from ...algebra.textbook import written
from ...algebra.written import At
from ...derivation import Branch, Curve, Edge, Graph, Plot, Step
from ...messages import Listing, Text, _, say
from ..outline import Outline
from .chain import Chain
from .propagation import probabilities_at

MOST_DRAWN = 12
_MOST_CURVES = 4
_MOST_LEAVES = 9
_POINTS = 40


def shown_rate(chain: Chain, rate: Expr) -> Expr:
    return with_decimals(written(rate)) if chain.parameters.decimal else written(rate)


def _numbered(chain: Chain, state: int) -> Text:
    mark, name = chain.mark(state), chain.states[state]
    if say(name, "en") == mark:
        return mark
    if any(say(other, "en")[:1].isdigit() for other in chain.states):
        # “2. 1 down” would read as a decimal.
        return Listing((f"({mark})", name), " ")
    return Listing((mark, name), ". ")


def state_figure(chain: Chain, named: bool = True) -> Graph | None:
    """`named` puts each state's name beside its number."""
    if len(chain) > MOST_DRAWN:
        return None
    edges = [
        Edge(a, b, Listing((shown_rate(chain, rate),)), True) for a in chain.graph for b, rate in chain.graph[a].items()
    ]
    for state in range(len(chain)) if chain.discrete else ():
        if (stay := 1 - chain.exit_rate(state)) != 0:
            edges.append(Edge(state, state, Listing((shown_rate(chain, stay),)), True))
    labels = [_numbered(chain, state) if named else chain.mark(state) for state in range(len(chain))]
    return Graph(tuple(labels), tuple(edges), shaded=chain.down, positions=chain.positions)


def probability_tree(chain: Chain) -> Branch | None:
    """The first steps of a discrete chain that starts in one state, as far as they fit."""
    if not chain.discrete or len(chain.initial) != 1:
        return None

    def steps(state: int) -> dict[int, Expr]:
        found = {**chain.graph[state], state: 1 - chain.exit_rate(state)}
        return {target: found[target] for target in sorted(found) if found[target] != 0}

    def leaves(state: int, depth: int) -> int:
        return sum(leaves(target, depth - 1) for target in steps(state)) if depth else 1

    def grown(state: int, depth: int, step: Expr | None, reached: Expr) -> Branch:
        parts = (
            tuple(grown(target, depth - 1, chance, reached * chance) for target, chance in steps(state).items())
            if depth
            else ()
        )
        edge = "" if step is None else Listing((shown_rate(chain, step),))
        return Branch(
            chain.mark(state), "step", parts, edge, "" if depth else Listing((shown_rate(chain, factored(reached)),))
        )

    start = next(iter(chain.initial))
    depth = max((k for k in (1, 2, 3) if leaves(start, k) <= _MOST_LEAVES), default=0)
    return grown(start, depth, None, S.One) if depth else None


def curves(chain: Chain) -> Plot | None:
    if len(chain) > _MOST_CURVES or (numeric := chain.with_numbers()).symbols or not numeric.rates:
        return None
    slowest = min(max(numeric.exit_rate(a), numeric.exit_rate(b)) for a, b in numeric.rates)
    times = (
        [Rational(k) for k in range(11)]
        if chain.discrete
        else [5 * k / (slowest * _POINTS) for k in range(_POINTS + 1)]
    )
    rows = [probabilities_at(numeric, time) for time in times]
    found = (
        Curve(
            Listing((At(chain.of_state("P", state), chain.time),)),
            tuple((float(t), row[state]) for t, row in zip(times, rows, strict=True)),
        )
        for state in range(len(chain))
    )
    return Plot(chain.parameters.axis(chain.time, chain.duration), "", tuple(found), marked=chain.discrete)


def add_pictures(outline: Outline, chain: Chain) -> None:
    if tree := probability_tree(chain):
        outline.closing.append(
            Step(
                _("The first steps as a tree: multiply along a branch, and add the branches that end in one state."),
                tree,
            )
        )
    if plot := curves(chain):
        outline.closing.append(Step(_("The probabilities approach their long-run values."), plot))
