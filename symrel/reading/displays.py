r"""Reads mathematics that an author wants shown, and that nothing will compute with.

That allows more than a formula has: relations, `R(t)`, `\hat{\beta}`, a `\sum` without limits, dots, and the signs of
events. Each of these is swapped for a spare symbol while the formula is read, and then put back.
"""

import re
from collections.abc import Callable, Iterator

from sympy import Expr, Symbol

from ..algebra.names import GREEK, HAT, PRIME
from ..algebra.written import At, replaced, symbols_of
from ..messages import ReadError, _
from .formulas import read_formula
from .vocabulary import FUNCTIONS, NEED_BRACKET, canonical

_RELATIONS = {
    **{sign: sign for sign in "=≈≤≥≠≪≫<>"},
    **dict.fromkeys(("<=", r"\le", r"\leq"), "≤"),
    **dict.fromkeys((">=", r"\ge", r"\geq"), "≥"),
    **dict.fromkeys(("!=", r"\ne", r"\neq"), "≠"),
    r"\approx": "≈",
    r"\ll": "≪",
    r"\gg": "≫",
}
_SIGNS = {
    **{sign: sign for sign in "∩∪…"},
    **dict.fromkeys(("...", r"\dots", r"\ldots", r"\cdots"), "…"),
    r"\cap": "∩",
    r"\cup": "∪",
    r"\mid": "∣",
}
_TOKEN = re.compile(r"\\[A-Za-z]+|[<>!]=|\.\.\.|.", re.DOTALL)
_INDEX = r"_(?:\{\w+\}|[^\W_]+)"
_OPEN_SUM = re.compile(r"(?:\\sum|∑|(?P<product>\\prod|∏))(?![A-Za-z])(?:_(?:\{(\w+)\}|(\w)))?(?! *[_^]|\\limits)")
_ESTIMATE = re.compile(rf"\\hat *(?:\{{([^{{}}]+)\}}|(\\[A-Za-z]+|\w))({_INDEX})?")
# Nobody brackets what has no sum in it in order to multiply, so this is a function and its argument.
_APPLIED = re.compile(
    rf"(?<![\w\\^])(?P<name>\\?[^\W\d_]+[0-9]*)(?P<index>{_INDEX})?(?P<prime>'?)\((?P<argument>[^()+\-−,;]+)\)"
)
# In LaTeX, MTTF would be a product of four letters.
_ACRONYM = re.compile(rf"(?<![\w\\])(?<!_\{{)(?<!text\{{)(?<!mathrm\{{)[A-Z]{{3,}}(?![A-Za-z(])(?:{_INDEX})?")
_FIRST_SPARE = 90_001


def split_at_relations(text: str) -> tuple[list[str], list[str]]:
    """The sides of a relation, and the signs between them. A sign in brackets, as under a sum, parts nothing."""
    sides, signs, depth = [""], [], 0
    for token in _TOKEN.findall(text):
        if token in ("(", "[", "{"):
            depth += 1
        elif token in (")", "]", "}"):
            depth -= 1
        if depth == 0 and token in _RELATIONS:
            sides.append("")
            signs.append(_RELATIONS[token])
        else:
            sides[-1] += token
    if not all(map(str.strip, sides)):
        raise ReadError(_("Each side of an equation needs a formula."))
    return [side.strip() for side in sides], signs


class Display:
    """One side of a displayed equation, while it is read."""

    def __init__(self) -> None:
        self._swapped: dict[Symbol, Expr] = {}

    def spare(self, shown: Expr) -> str:
        """The text of a symbol that stands for `shown` until the formula has been read."""
        name = f"Z_{_FIRST_SPARE + len(self._swapped)}"
        self._swapped[Symbol(name)] = shown
        return f" {name} "

    def _signs(self, text: str) -> Iterator[str]:
        for token in _TOKEN.findall(text):
            yield self.spare(Symbol(_SIGNS[token])) if token in _SIGNS else token

    def _open_sum(self, match: re.Match[str]) -> str:
        sign, index = "∏" if match["product"] else "∑", match[2] or match[3]
        return self.spare(Symbol(f"{sign}_{index}" if index else sign))

    def _estimate(self, match: re.Match[str]) -> str:
        symbol = read_formula((match[1] or match[2]) + (match[3] or ""))
        return self.spare(Symbol(symbol.name + HAT)) if isinstance(symbol, Symbol) else match.group()

    def _applied(self, match: re.Match[str]) -> str:
        name = match["name"].removeprefix("\\")
        is_known = name in FUNCTIONS and not (name in NEED_BRACKET and len(name) == 1 and name.isascii())
        if is_known or (match["name"] != name and name not in GREEK):
            return match.group()
        # As in P(A | B) and P(T > t).
        argument = match["argument"]
        if argument.count("|") == 1:
            argument = argument.replace("|", r" \mid ")
        sides, signs = split_at_relations(argument)
        spelt = sides[0] + "".join(self.spare(Symbol(sign)) + side for sign, side in zip(signs, sides[1:], strict=True))
        derived = re.fullmatch("d[A-Z]", name) is not None
        function = read_formula((name[1] if derived else match["name"]) + (match["index"] or ""))
        if match["prime"] and isinstance(function, Symbol):
            function = Symbol(function.name + PRIME)
        return (self.spare(Symbol("d")) if derived else "") + self.spare(At(function, self.read(spelt)))

    def read(self, text: str) -> Expr:
        swaps: list[tuple[re.Pattern[str], Callable[[re.Match[str]], str]]] = [
            (_OPEN_SUM, self._open_sum),
            (_ESTIMATE, self._estimate),
            (_APPLIED, self._applied),
            (_ACRONYM, lambda match: self.spare(Symbol(canonical(match.group())))),
        ]
        for pattern, swap in swaps:
            text = pattern.sub(swap, text)
        tree = replaced(read_formula("".join(self._signs(text)).strip()), self._swapped)
        # A prime or a subscript has become part of a spare symbol's name.
        if any(symbol.name.startswith(spare.name) for symbol in symbols_of(tree) for spare in self._swapped):
            raise ReadError(
                _("This cannot be shown as it is written. Put a prime or a subscript directly after its name.")
            )
        return tree
