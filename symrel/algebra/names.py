"""Symbols are named `base_subscript`, with Greek bases spelt out: `lambda_1`, `R_A`, `P_1'`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import count, product
from string import ascii_lowercase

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


def plain_subscript(label: object) -> str:
    return "".join(character for character in str(label) if character.isalnum())


def indexed(base: str, label: object) -> Symbol:
    """The symbol of a component or state; only letters and digits of the label enter the subscript."""
    subscript = plain_subscript(label)
    return Symbol(f"{base}_{subscript}" if subscript else base)


def subscripts(labels: Iterable[str], taken: Collection[str] = ()) -> dict[str, str]:
    """A subscript of its own for each label: L1_12 and L11_2, whose letters and digits agree, get L112a and L112b."""
    plain = {label: plain_subscript(label) for label in labels}
    counts = Counter(plain.values())
    used, found = set(counts), {}
    for label, subscript in plain.items():
        if not subscript or counts[subscript] > 1 or subscript in taken:
            endings = ("".join(letters) for size in count(1) for letters in product(ascii_lowercase, repeat=size))
            choices = (plain[label] + ending for ending in endings)
            subscript = next(choice for choice in choices if choice not in used and choice not in taken)
            used.add(subscript)
        found[label] = subscript
    return found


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
