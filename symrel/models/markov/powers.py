"""Pⁿ of a discrete chain, for a number of steps or for a symbol."""

from sympy import S

from ...algebra.ratio import Ratio, too_large
from ...algebra.textbook import written
from ...algebra.written import Factors, Grid, Minus, Power, Terms, grid, minus, power, replaced
from ...derivation import equal
from ...messages import NoAnswer, _
from ..outline import Outline
from .chain import MOST_LISTED, Chain
from .equations import add_stochastic_matrix, oriented
from .exact import ExactSolver
from .inversion import Inverter
from .transient import add_roots, inversion_reason, splitting_reason, transform_variable

_MOST_MULTIPLIED = 64

Cells = list[list[Ratio]]


def _shown(solver: ExactSolver, cells: Cells) -> Grid:
    return oriented(solver.chain, grid([written(solver.expression(cell)) for cell in row] for row in cells))


def _product(solver: ExactSolver, left: Cells, right: Cells) -> Cells:
    return [
        [solver.total(a * b for a, b in zip(row, col, strict=True)) for col in zip(*right, strict=True)] for row in left
    ]


def _by_squaring(outline: Outline, chain: Chain, count: int) -> Grid:
    solver, states = ExactSolver(chain), range(len(chain))
    symbol, _matrix = add_stochastic_matrix(outline, chain)
    single = [
        [solver.number(1 - chain.exit_rate(i) if i == j else chain.graph[j].get(i, S.Zero)) for j in states]
        for i in states
    ]
    if count == 0:
        return grid([S(int(i == j)) for j in states] for i in states)
    lines, reached, cells = [], 1, single
    for bit in f"{count:b}"[1:]:
        for other, steps in [(None, reached), (single, 1)][: 1 + int(bit)]:
            cells = _product(solver, cells, other or cells)
            product = Factors(power(symbol, reached), power(symbol, steps))
            reached += steps
            lines.append(equal(Power(symbol, reached), product, _shown(solver, cells)))
    if lines:
        outline.add(_("Multiply the matrix by itself; squaring doubles the number of steps."), *lines)
    return _shown(solver, cells)


def _in_closed_form(outline: Outline, chain: Chain) -> Grid:
    z, states = transform_variable(chain), range(len(chain))
    solver = ExactSolver(chain, z)
    symbol, _matrix = add_stochastic_matrix(outline, chain)
    columns = [solver.transforms(z, {start: solver.one}) for start in states]
    resolvent = [[columns[j][i] for j in states] for i in states]
    name = Power(minus(Factors(z, chain.name("I")), symbol), Minus(1))
    reason = _(
        "Multiply the n-th power by {power} and add up over n: the geometric series gives an inverse.",
        power=Power(z, Minus(Terms(chain.time, 1))),
    )
    outline.add(reason, equal(name, _shown(solver, resolvent)))
    inverter, fractions, functions = Inverter(solver, z), [], []
    for row in resolvent:
        pairs = [pair for pair in map(inverter.invert, row) if pair is not None]
        if len(pairs) < len(row):
            raise NoAnswer(_("The powers of this matrix have no useful closed form. Give a number for n."))
        fractions.append([pair[0] for pair in pairs])
        functions.append([pair[1] for pair in pairs])
    add_roots(outline, inverter)
    outline.add(splitting_reason(inverter), equal(name, oriented(chain, grid(fractions))))
    matrix = oriented(chain, grid(functions))
    outline.add(inversion_reason(inverter), equal(Power(symbol, chain.time), matrix))
    return replaced(matrix, inverter.roots)


def matrix_power(outline: Outline, chain: Chain) -> None:
    if len(chain) > MOST_LISTED:
        raise too_large()
    count, symbol = chain.parameters.values.get(chain.time), chain.name("P", "M")
    if count is None:
        outline.find("power", Power(symbol, chain.time), _in_closed_form(outline, chain))
        return
    if count > _MOST_MULTIPLIED:
        try:
            steps = Outline()
            outline.find("power", Power(symbol, chain.time), _in_closed_form(steps, chain))
            outline.steps += steps.steps
            return
        except NoAnswer:
            pass
    if count > _MOST_MULTIPLIED**2:
        raise NoAnswer(
            _("This matrix has no closed form, and is multiplied out up to n = {limit}.", limit=_MOST_MULTIPLIED**2)
        )
    outline.find("power", Power(symbol, int(count)), _by_squaring(outline, chain, int(count)))
