"""Builds the call of a function from the arguments that were read."""

from sympy import Expr, Integer

from ..algebra.written import BINDING, Call, Minus, Numeral, Over, Power

SEVERAL = ("min", "max", "binomial", "pow", "root", *BINDING)
_INVERTIBLE = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")


def arity(name: str) -> range:
    if name in ("min", "max"):
        return range(2, 1000)
    if name in BINDING:
        return range(4, 5)
    return range(2, 3) if name in SEVERAL else range(1, 3 if name == "log" else 2)


def applied(name: str, operands: list[Expr], exponent: Expr | None = None) -> Expr:
    """The call; `exponent` is one written on the function's name, as in sin²x."""
    if isinstance(exponent, Minus) and name in _INVERTIBLE:
        (size,) = exponent.args
        if isinstance(size, Numeral) and size.value == 1:
            return Call("a" + name, *operands)
    call = _call(name, operands)
    return call if exponent is None else Power(call, exponent)


def _call(name: str, operands: list[Expr]) -> Expr:
    if name in ("log", "log10"):
        first, *base = operands if name == "log" else [*operands, Integer(10)]
        return Over(Call("ln", first), Call("ln", *base)) if base else Call("ln", first)
    if name == "cbrt":
        return Call("root", *operands, Integer(3))
    if name == "pow":
        return Power(*operands)
    if name == "inverse":
        return Power(*operands, Minus(1))
    return operands[0] if name == "Matrix" else Call(name, *operands)
