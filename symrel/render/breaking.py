"""Breaks a displayed relation at the margin. Widths are estimates in ems, a little on the wide side."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sympy import Expr, Symbol

from ..algebra.names import GREEK, split
from ..algebra.written import At, Call, Factors, Grid, Minus, Numeral, Over, Power, Terms
from ..derivation import Measure, Relation, Sets
from ..messages.languages import PORTUGUESE
from .latex import Latex
from .notation import is_number, is_scientific, is_tall, needs_dot

# The text of LaTeX's plain article is 34.5 em wide.
LINE_WIDTH = 33.0
# What the number of an equation takes from its line.
NUMBER_WIDTH = 3.2
# How many times the line's width each of these may be, and still read better scaled down than broken.
_WORTH_SCALING = {Grid: 1.8, Over: 1.4, Call: 1.4, Factors: 1.1}
_SIGN = 1.35
_BRACKETS = 0.8
_SCRIPT = 0.78

Fragment = tuple[str, float]


def text_width(text: str) -> float:
    return sum(1.0 if c in "mwMW" else 0.8 if c.isupper() else 0.5 if c.isdecimal() else 0.56 for c in text)


def _enclosed(node: Expr, scale: float) -> float:
    return width(node, scale) + (1.9 if is_tall(node) else _BRACKETS) * scale


def _part(node: Expr, scale: float) -> float:
    return _enclosed(node, scale) if isinstance(node, Terms | Minus) else width(node, scale)


@lru_cache(maxsize=1 << 15)
def width(node: Any, scale: float = 1.0) -> float:
    if isinstance(node, Relation):
        return sum(map(width, node.terms)) + _SIGN * len(node.signs)
    if isinstance(node, Measure):
        # One layout serves every language, so a unit is always measured in the same one.
        return width(node.number) + text_width(node.unit.text(PORTUGUESE.code, plural=True)) + 0.8
    if isinstance(node, Sets):
        return sum(text_width(", ".join(names)) + 1.9 for names in node.members)
    if isinstance(node, Symbol):
        base, subscript, mark = split(node.name)
        return (
            (0.62 if base in GREEK else text_width(base))
            + 0.86 * text_width(subscript)
            + (0.05 if subscript else 0)
            + 0.1 * len(mark)
        ) * scale
    if isinstance(node, Numeral):
        mantissa, _, exponent = node.digits.partition("e")
        return (0.5 * len(mantissa) + (1.9 + 0.5 * len(exponent) if exponent else 0)) * scale
    if isinstance(node, Terms):
        sign = 1.23 if scale == 1 else 0.85 * scale
        return sum(_part(term, scale) + (sign if mark else 0) for mark, term in Latex.signed(node))
    if isinstance(node, Minus):
        return 0.8 * scale + _part(node.args[0], scale)
    if isinstance(node, Factors):
        dots = sum(map(needs_dot, node.args, node.args[1:]))
        return sum(_part(factor, scale) for factor in node.args) + 0.75 * dots
    if isinstance(node, Over):
        return max(width(side, scale) for side in node.args) + 0.45
    if isinstance(node, Power):
        base, exponent = node.args
        simple = not base.args or isinstance(base, Grid) or (isinstance(base, Numeral) and "e" not in base.digits)
        return (width(base, scale) if simple else _enclosed(base, scale)) + width(exponent, scale * _SCRIPT) + 0.05
    if isinstance(node, At):
        return width(node.args[0], scale) + _enclosed(node.args[1], scale)
    if isinstance(node, Call):
        if node.name == "exp":
            return 0.55 + width(node.operands[0], scale * _SCRIPT)
        return 0.5 * min(len(node.name), 4) + sum(width(operand, scale) + 0.8 for operand in node.operands)
    if isinstance(node, Grid):
        return sum(max(width(cell) for cell in column) + 1 for column in zip(*node.rows, strict=True)) + 0.6
    return 0.5 * len(str(node)) * scale if node.is_Integer else scale


def _joined(before: Fragment, fragments: list[Fragment], after: Fragment = ("", 0)) -> list[Fragment]:
    joined = [(before[0] + fragments[0][0], before[1] + fragments[0][1]), *fragments[1:]]
    return [*joined[:-1], (joined[-1][0] + after[0], joined[-1][1] + after[1])]


class Breaker:
    """Cuts what is wider than `limit` into fragments between which a line may end.

    With a `scaled_line`, what would lose its shape is left whole if it can be scaled down to that width.
    """

    def __init__(self, latex: Latex, limit: float, scaled_line: float = 0) -> None:
        self.latex = latex
        self.limit = limit
        self.scaled_line = scaled_line

    def bracketed(self, node: Expr) -> list[Fragment]:
        if _enclosed(node, 1) <= self.limit:
            return [(self.latex.bracketed(node), _enclosed(node, 1))]
        # \left and \right cannot span lines.
        inner = Breaker(self.latex, max(self.limit - 1, min(self.limit, 12)), self.scaled_line)
        return _joined((r"\bigl(", 0.5), inner.fragments(node), (r"\bigr)", 0.5))

    def part(self, node: Expr) -> list[Fragment]:
        return self.bracketed(node) if isinstance(node, Terms | Minus) else self.fragments(node)

    def divisor(self, node: Expr) -> list[Fragment]:
        is_single = isinstance(node, Symbol) or (is_number(node) and not is_scientific(node))
        return self.fragments(node) if is_single else self.bracketed(node)

    def listed(self, groups: list[list[Fragment]], brackets: tuple[str, str]) -> list[Fragment]:
        comma = (self.latex.operator(","), 0.8)
        found = [piece for group in groups[:-1] for piece in _joined(("", 0), group, comma)] + groups[-1]
        return _joined((brackets[0], 0.5), found, (brackets[1], 0.5))

    def fragments(self, node: Any) -> list[Fragment]:
        if width(node) <= self.limit or width(node) <= _WORTH_SCALING.get(type(node), 0) * self.scaled_line:
            return [(self.latex.show(node), width(node))]
        found: list[Fragment] = []
        if isinstance(node, Terms):
            for sign, term in self.latex.signed(node):
                found += _joined((self.latex.operator(sign), 1.23) if sign else ("", 0.0), self.part(term))
        elif isinstance(node, Minus):
            found = _joined(("-", 0.8), self.part(node.args[0]))
        elif isinstance(node, Factors):
            for index, factor in enumerate(node.args):
                found += _joined((r" \cdot ", 0.75) if index else ("", 0), self.part(factor))
        elif isinstance(node, Over):
            found = self.part(node.args[0]) + _joined((r" \big/ ", 0.6), self.divisor(node.args[1]))
        elif isinstance(node, Power):
            found = _joined(
                ("", 0), self.bracketed(node.args[0]), (self.latex.power("", node.args[1]), width(node.args[1]))
            )
        elif isinstance(node, Call) and node.name == "sqrt":
            found = _joined(("", 0), self.bracketed(node.operands[0]), ("^{1/2}", 1.3))
        elif isinstance(node, Call) and len(node.operands) == 1:
            found = _joined((f"\\operatorname{{{node.name}}}", 2), self.bracketed(node.operands[0]))
        elif isinstance(node, Call) and node.name == "integral":
            body, variable, low, high = node.operands
            head = f"\\int_{{{self.latex.show(low)}}}^{{{self.latex.show(high)}}} "
            found = _joined((head, 2.5), self.part(body), (f"\\,d{self.latex.show(variable)}", 1.2))
        elif isinstance(node, Grid):
            rows = [self.listed([self.fragments(cell) for cell in row], (r"\bigl[", r"\bigr]")) for row in node.rows]
            found = self.listed(rows, (r"\Bigl[", r"\Bigr]"))
        elif isinstance(node, Measure):
            unit = self.latex.measure("", node.unit.text(self.latex.lang, plural=True))
            found = [*self.fragments(node.number), (unit, width(node) - width(node.number))]
        elif isinstance(node, Sets):
            each = [Sets((names,)) for names in node.members]
            found = self.listed([[(self.latex.show(one), width(one) - 0.8)] for one in each], ("", ""))
        return found or [(self.latex.show(node), width(node))]


def _side_by_side(relations: list[Relation], latex: Latex, line: float) -> list[str] | None:
    """Short statements such as `λ = 0.01` share a row."""
    across = min(int(line // (max(map(width, relations)) + 2.5)), 4)
    if across < 2 or len(relations) < 2 or not all(r.signs and isinstance(r.terms[0], Symbol) for r in relations):
        return None
    across = math.ceil(len(relations) / math.ceil(len(relations) / across))
    cells = [
        latex.show(r.terms[0]) + " &" + latex.show(r).removeprefix(latex.show(r.terms[0])).lstrip() for r in relations
    ]
    return [r" \quad & ".join(cells[start : start + across]) for start in range(0, len(cells), across)]


class Display(NamedTuple):
    """The rows of one relation, or one row of several short ones, and the width that they need."""

    rows: tuple[str, ...]
    width: float


def row_height(row: str) -> float:
    """The height of a row of LaTeX, with the space under it."""
    level = 2.6 if re.search(r"\\(?:frac|binom|int|sum|prod)", row) else 1.5
    matrices = re.findall(r"\\begin\{(?:bmatrix|array)\}.*?\\end", row)
    heights = [(matrix.count("\\\\") + 1) * (1.7 if "\\frac" in matrix else 1.25) + 0.3 for matrix in matrices]
    return max([level, *heights])


def runs(heights: Sequence[float], room: float) -> Iterator[slice]:
    """Cuts a column of things into the fewest runs that fit, of about equal height."""
    share = sum(heights) / math.ceil(sum(heights) / room)
    start, used = 0, 0.0
    for index, height in enumerate(heights):
        if used and (used + height > room or used >= share):
            yield slice(start, index)
            start, used = index, 0.0
        used += height
    yield slice(start, None)


def broken(
    relations: list[Relation], latex: Latex, line: float, packed: bool = True, scaling: bool = False
) -> list[Display]:
    """Some relations, aligned on their first sign and broken to fit. Unless `packed`, each has a display of its own.

    With `scaling`, a matrix or a fraction that is a little too wide keeps its shape, and the caller scales it down.
    """
    if packed and (shared := _side_by_side(relations, latex, line)):
        return [Display((row,), line) for row in shared]
    left = max((width(r.terms[0]) for r in relations if r.signs and width(r.terms[0]) <= line / 3), default=0)
    room = line - left
    breaker, displays = Breaker(latex, room - _SIGN - 1, room if scaling else 0), []
    for relation in relations:
        terms = list(zip(("", *relation.signs), relation.terms, strict=True))
        rows, row, used, widest = [], "&", 0.0, 0.0
        if relation.signs and width(relation.terms[0]) <= line / 3:
            row = latex.show(terms.pop(0)[1]) + " &"
        for sign, term in terms:
            pieces = _joined((latex.operator(sign), _SIGN) if sign else ("", 0), breaker.fragments(term))
            for index, (piece, size) in enumerate(pieces):
                if used and (used + size > room or (index == 0 and len(pieces) > 1)):
                    rows.append(row)
                    row, used = (r"&\quad {}", 1.0) if index else ("&", 0.0)
                row, used = row + (piece.lstrip() if row.endswith("&") else piece), used + size
                widest = max(widest, used)
        displays.append(Display((*rows, row), left + widest))
    return displays


def aligned_rows(relations: list[Relation], latex: Latex, line: float = LINE_WIDTH) -> list[str]:
    """The rows of an `align*` that holds some relations."""
    return [row for display in broken(relations, latex, line) for row in display.rows]
