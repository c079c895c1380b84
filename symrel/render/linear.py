"""Mathematics on one line: in calculator spelling for programs, and in Unicode for people."""

from sympy import Expr, S

from ..algebra.names import GREEK, HAT
from ..algebra.written import Call, Factors, Minus, Over, Terms
from ..messages.message import pieces
from .notation import Notation, is_exponential, is_number, is_scientific, leftmost, needs_dot

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")


class Calculator(Notation):
    """Mathematics for a program to read, as in `(3*lambda + mu)/(2*lambda**2)`; always with a decimal point."""

    stacked = False

    def symbol(self, base: str, subscript: str, mark: str) -> str:
        return base + (f"_{subscript}" if subscript else "") + mark.replace("*", "star").replace(HAT, "hat")

    def interval(self, time: str) -> str:
        return self.symbol("Delta", time, "")

    def word(self, text: str) -> str:
        return text

    def number(self, mantissa: str, exponent: str) -> str:
        return mantissa + (f"e{exponent}" if exponent else "")

    def constant(self, letter: str) -> str:
        return {"e": "exp(1)", "π": "pi", "∞": "oo"}[letter]

    def operator(self, sign: str) -> str:
        return {"negative": "-", ",": ", "}.get(sign, f" {sign} ")

    def times(self, left: Expr, right: Expr) -> str:
        return "*"

    def brackets(self, inside: str, tall: bool) -> str:
        return f"({inside})"

    def fraction(self, above: Expr, below: Expr) -> str:
        compound = isinstance(below, Terms | Minus | Factors | Over) or is_scientific(below)
        return self.summand(above) + "/" + (self.bracketed(below) if compound else self.show(below))

    def exponent(self, node: Expr) -> str:
        simple = not node.args or (is_number(node) and not is_scientific(node))
        return self.show(node) if simple else self.bracketed(node)

    def power(self, base: str, exponent: Expr) -> str:
        return f"{base}**{self.exponent(exponent)}"

    def call(self, name: str, operands: tuple[Expr, ...]) -> str:
        return name + "(" + self.operator(",").join(map(self.show, operands)) + ")"

    def matrix(self, rows: list[list[str]]) -> str:
        comma = self.operator(",")
        return "[" + comma.join("[" + comma.join(row) + "]" for row in rows) + "]"

    def measure(self, number: str, unit: str) -> str:
        return f"{number} {unit}".rstrip()

    def members(self, names: tuple[str, ...]) -> str:
        return "{" + ", ".join(names) + "}"


class Unicode(Calculator):
    """Mathematics on one line of plain text, as in `(3λ + μ)/(2λ²)`."""

    def symbol(self, base: str, subscript: str, mark: str) -> str:
        if subscript.isdecimal():
            lowered = subscript.translate(_SUBSCRIPTS)
        elif subscript:
            lowered = f"_{subscript}"
        else:
            lowered = ""
        hat = "\u0302" if mark == HAT else ""
        return GREEK.get(base, base) + hat + lowered + mark.replace("'", "′").replace(HAT, "")

    def interval(self, time: str) -> str:
        return "Δ" + self.symbol(time, "", "")

    def number(self, mantissa: str, exponent: str) -> str:
        mantissa = mantissa.replace(".", self.language.decimal_mark)
        if not exponent:
            return mantissa
        power = "10" + exponent.translate(_SUPERSCRIPTS)
        return power if mantissa == "1" else f"{mantissa}·{power}"

    def constant(self, letter: str) -> str:
        return letter

    def operator(self, sign: str) -> str:
        if sign == ",":
            return self.language.list_separator + " "
        return super().operator(sign).replace("-", "−")

    def times(self, left: Expr, right: Expr) -> str:
        while isinstance(left, Factors):
            left = left.args[-1]
        first = leftmost(right)
        if needs_dot(left, right) or isinstance(left, Over) or isinstance(first, Over | Call) or first is S.Exp1:
            return "·"
        shown = self.factor(left)
        if "^" in shown and not isinstance(left, Terms | Minus):
            return "·"
        return " " if "_" in shown and shown[-1].isalnum() and not isinstance(first, Terms | Minus) else ""

    def power(self, base: str, exponent: Expr) -> str:
        shown = self.show(exponent)
        whole = shown.lstrip("−").isascii() and shown.lstrip("−").isdecimal()
        return base + (shown.translate(_SUPERSCRIPTS) if whole else "^" + self.exponent(exponent))

    def base(self, node: Expr) -> str:
        return self.bracketed(node) if is_exponential(node) else super().base(node)

    def call(self, name: str, operands: tuple[Expr, ...]) -> str:
        if name == "exp":
            return self.power("e", operands[0])
        if name == "factorial":
            return self.base(operands[0]) + "!"
        if name == "integral":
            body, variable, low, high = operands
            return f"∫_{self.exponent(low)}^{self.exponent(high)} {self.summand(body)} d{self.show(variable)}"
        if name in ("sum", "product"):
            body, variable, low, high = operands
            limits = f"_({self.show(variable)}={self.show(low)})^{self.exponent(high)}"
            return f"{'Σ' if name == 'sum' else 'Π'}{limits} {self.summand(body)}"
        if name == "partial":
            return f"∂{self.show(operands[0])}/∂{self.show(operands[1])}"
        return super().call({"sqrt": "√", "Gamma": "Γ", "Phi": "Φ", "binomial": "C"}.get(name, name), operands)

    def prose(self, text: object) -> str:
        """A message, with its mathematics."""
        return "".join(piece if isinstance(piece, str) else self.show(piece) for piece in pieces(text, self.lang))
