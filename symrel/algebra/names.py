"""Symbols are named `base_subscript`, with Greek bases spelt out: `lambda_1`, `R_A`, `P_1'`."""

import re
from collections.abc import Collection

from sympy import Symbol

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "  # noqa: SIM905
        "omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
PRIME = "'"
STAR = "*"
HAT = "^"

TIME = Symbol("t")
# Shown as Δt.
INTERVAL = Symbol("Delta_t")


def split(name: str) -> tuple[str, str, str]:
    """The base, the subscript and the mark (a prime for a derivative, a star for a transform, a hat for an estimate)."""
    bare = name.rstrip(PRIME + STAR + HAT)
    base, _, subscript = bare.partition("_")
    return base, subscript, name[len(bare) :]


def base_of(symbol: Symbol) -> str:
    return split(symbol.name)[0]


def indexed(base: str, label: object) -> Symbol:
    """The symbol of a component or state; only letters and digits of the label enter the subscript."""
    subscript = "".join(character for character in str(label) if character.isalnum())
    return Symbol(f"{base}_{subscript}" if subscript else base)


def derivative_of(symbol: Symbol) -> Symbol:
    return Symbol(symbol.name + PRIME)


def estimate_of(symbol: Symbol) -> Symbol:
    return Symbol(symbol.name + HAT)


def fresh(taken: Collection[Symbol], *names: str) -> Symbol:
    """The first of the names that is not taken, so that a derivation never reuses a symbol of the model."""
    for name in names:
        if Symbol(name) not in taken:
            return Symbol(name)
    return fresh(taken, names[-1] + ("0" if "_" in names[-1] else "_0"))


def natural(text: str) -> tuple[tuple[int, int, str], ...]:
    """A sort key that puts 2 before 10."""
    return tuple((0, int(part), "") if part.isdecimal() else (1, 0, part) for part in re.findall(r"\d+|\D+", text))
