"""The steps that invert I − Q by hand: its determinant, its cofactors, and their quotient."""

from sympy import Expr, Symbol

from ...algebra.ratio import factored
from ...algebra.textbook import written
from ...algebra.written import Factors, Grid, Minus, Over, Power, Terms, evaluated, factors, factors_of, grid, terms
from ...derivation import Relation, equal
from ...messages import _
from ..outline import Outline
from .chain import Chain

# A larger matrix is inverted by elimination, by hand too.
MOST_BY_COFACTORS = 3


def _product(left: Expr, right: Expr) -> Expr:
    """With its sign in front, and a square where the factors are equal."""
    if 0 in (left, right):
        return written(0)
    negative = isinstance(left, Minus) != isinstance(right, Minus)
    left, right = (part.args[0] if isinstance(part, Minus) else part for part in (left, right))
    size = Power(left, 2) if left == right != 1 else factors([*factors_of(left), *factors_of(right)])
    return Minus(size) if negative else size


def _negated(term: Expr) -> Expr:
    return term if term == 0 else term.args[0] if isinstance(term, Minus) else Minus(term)


def _determinant(rows: list[list[Expr]], negated: bool = False) -> Expr:
    """Of one or two rows, as it is written down before it is worked out."""
    if len(rows) == 1:
        return _negated(rows[0][0]) if negated else rows[0][0]
    first, second = _product(rows[0][0], rows[1][1]), _product(rows[0][1], rows[1][0])
    return terms([second, _negated(first)] if negated else [first, _negated(second)])


def _cofactor(matrix: Grid, row: int, column: int) -> Expr:
    rest = [[cell for j, cell in enumerate(cells) if j != column] for i, cells in enumerate(matrix.rows) if i != row]
    return _determinant(rest, negated=(row + column) % 2 == 1)


def _worked(tree: Expr) -> Expr:
    return written(factored(evaluated(tree)))


def _line(symbol: Symbol, tree: Expr) -> Relation:
    """A single product needs no working out."""
    return equal(symbol, tree, _worked(tree)) if isinstance(tree, Terms) else equal(symbol, _worked(tree))


def add_cofactors(outline: Outline, chain: Chain, matrix: Grid) -> Expr:
    """For two or three rows. Returns the inverse, as 1 over the determinant times a matrix."""
    size, determinant = len(matrix.rows), chain.name("D", "D_N")
    places = [(row, column) for row in range(size) for column in range(size)]
    cofactors = {place: _worked(_cofactor(matrix, *place)) for place in places}
    if size == 2:
        shown = _determinant(matrix.rows)
        outline.add(_("Its determinant is:"), equal(determinant, shown, value := _worked(shown)))
    else:
        names = {
            (row, column): chain.name(f"C_{row + 1}{column + 1}", f"K_{row + 1}{column + 1}") for row, column in places
        }
        reason = _(
            "To invert it, find the cofactor of each entry: strike out its row and its column, take the determinant "
            "of what is left, and change the sign if row plus column is odd."
        )
        outline.add(reason, *(_line(names[place], _cofactor(matrix, *place)) for place in places))
        first_row = list(enumerate(matrix.rows[0]))
        shown = terms(_product(cell, names[0, column]) for column, cell in first_row)
        value = _worked(terms(_product(cell, cofactors[0, column]) for column, cell in first_row))
        outline.add(_("Expand the determinant along the first row."), equal(determinant, shown, value))
    adjugate = grid([cofactors[column, row] for column in range(size)] for row in range(size))
    return Factors(Over(1, value), adjugate)
