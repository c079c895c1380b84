"""Mathematics in LaTeX that needs amsmath alone."""

from sympy import Expr, Symbol

from ..algebra.names import GREEK, HAT
from ..algebra.written import Call, Over
from ..messages.message import pieces
from .escaping import escaped
from .notation import Notation, is_number, is_tall, leftmost, needs_dot

_OPERATORS = {
    "negative": "-",
    "≈": r" \approx ",
    "≤": r" \le ",
    "≥": r" \ge ",
    "≪": r" \ll ",
    "≫": r" \gg ",
    "≠": r" \ne ",
    "∈": r" \in ",
}
_BUILT_IN = (
    "sin",
    "cos",
    "tan",
    "cot",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "coth",
    "ln",
    "min",
    "max",
    "Gamma",
    "Phi",
)
_ENCLOSED = {"abs": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor "), "ceiling": (r"\lceil ", r"\rceil ")}
# An author's displayed equation holds these as symbols.
_SIGNS = {"∑": r"\sum", "∏": r"\prod", "…": r"\cdots", "∩": r"\cap", "∪": r"\cup", "∣": r"\mid"}
_SIGNS |= {sign: _OPERATORS.get(sign, sign).strip() for sign in "=≈≤≥≠≪≫<>"}
_MOST_COLUMNS = 10


class Latex(Notation):
    """Mathematics in LaTeX, which needs no package but amsmath."""

    # What ends a row of a matrix that has fractions.
    tall_row_end = r" \\[1ex] "

    def _upright(self, name: str) -> str:
        return f"\\mathrm{{{name}}}" if name.isascii() and name.isalnum() else self.word(name)

    def symbol(self, base: str, subscript: str, mark: str) -> str:
        if base in GREEK:
            shown = f"\\{base}"
        elif base in _SIGNS:
            shown = _SIGNS[base]
        else:
            shown = base if base == "dt" or (len(base) == 1 and base.isascii()) else self._upright(base)
        if mark == HAT:
            shown, mark = f"\\hat{{{shown}}}", ""
        if subscript:
            short = subscript.isascii() and subscript.isalnum() and sum(map(str.isalpha, subscript)) <= 1
            shown += (
                f"_{subscript}"
                if short and len(subscript) == 1
                else f"_{{{subscript if short else self._upright(subscript)}}}"
            )
        return shown + mark.replace("*", "^{*}")

    def interval(self, time: str) -> str:
        return r"\Delta " + self.symbol(time, "", "")

    def word(self, text: str) -> str:
        return f"\\text{{{escaped(text)}}}"

    def number(self, mantissa: str, exponent: str) -> str:
        if self.language.decimal_mark != ".":
            # The braces keep TeX from spacing the mark as punctuation.
            mantissa = mantissa.replace(".", "{" + self.language.decimal_mark + "}")
        if not exponent:
            return mantissa
        return f"10^{{{exponent}}}" if mantissa == "1" else f"{mantissa} \\cdot 10^{{{exponent}}}"

    def constant(self, letter: str) -> str:
        return {"e": "e", "π": r"\pi", "∞": r"\infty"}[letter]

    def operator(self, sign: str) -> str:
        if sign == ",":
            return self.language.list_separator + r"\ "
        return _OPERATORS.get(sign, f" {sign} ")

    def times(self, left: Expr, right: Expr) -> str:
        if needs_dot(left, right):
            return r" \cdot "
        return r"\," if isinstance(left, Over) or leftmost(right) == Symbol("dt") else " "

    def brackets(self, inside: str, tall: bool) -> str:
        return f"\\left({inside}\\right)" if tall else f"({inside})"

    def fraction(self, above: Expr, below: Expr) -> str:
        return f"\\frac{{{self.show(above)}}}{{{self.show(below)}}}"

    def power(self, base: str, exponent: Expr) -> str:
        return f"{base}^{{{self.show(exponent)}}}"

    def base(self, node: Expr) -> str:
        marked = isinstance(node, Symbol) and node.name[-1] in "'*"
        return self.bracketed(node) if marked else super().base(node)

    def call(self, name: str, operands: tuple[Expr, ...]) -> str:
        shown = [self.show(operand) for operand in operands]
        if name == "exp":
            return f"e^{{{shown[0]}}}"
        if name in ("sqrt", "root"):
            return "\\sqrt" + (f"[{shown[1]}]" if name == "root" else "") + f"{{{shown[0]}}}"
        if name in _ENCLOSED:
            return f"\\left{_ENCLOSED[name][0]}{shown[0]}\\right{_ENCLOSED[name][1]}"
        if name == "partial":
            return f"\\frac{{\\partial {shown[0]}}}{{\\partial {shown[1]}}}"
        if name == "binomial":
            return f"\\binom{{{shown[0]}}}{{{shown[1]}}}"
        if name in ("factorial", "transpose"):
            closed = not isinstance(operands[0], Call) or is_number(operands[0])
            return (self.base(operands[0]) if closed else self.bracketed(operands[0])) + (
                "!" if name == "factorial" else "^{T}"
            )
        if name == "integral":
            return f"\\int_{{{shown[2]}}}^{{{shown[3]}}} {self.summand(operands[0])}\\,d{shown[1]}"
        if name in ("sum", "product"):
            return f"\\{name[:4]}_{{{shown[1]}={shown[2]}}}^{{{shown[3]}}} {self.summand(operands[0])}"
        head = f"\\{name}" if name in _BUILT_IN else f"\\operatorname{{{name}}}"
        return head + self.brackets(self.operator(",").join(shown), any(map(is_tall, operands)))

    def matrix(self, rows: list[list[str]]) -> str:
        gap = self.tall_row_end if any("\\frac" in cell for row in rows for cell in row) else r" \\ "
        body = gap.join(" & ".join(row) for row in rows)
        if len(rows[0]) <= _MOST_COLUMNS:
            return f"\\begin{{bmatrix}} {body} \\end{{bmatrix}}"
        return f"\\left[\\begin{{array}}{{{'c' * len(rows[0])}}} {body} \\end{{array}}\\right]"

    def measure(self, number: str, unit: str) -> str:
        return f"{number}\\ {self.word(unit)}" if unit else number

    def members(self, names: tuple[str, ...]) -> str:
        return r"\{" + ", ".join(map(self.word, names)) + r"\}"

    def prose(self, text: object) -> str:
        """A message, with its mathematics inline."""
        return "".join(
            escaped(piece) if isinstance(piece, str) else f"${self.show(piece)}$" for piece in pieces(text, self.lang)
        )
