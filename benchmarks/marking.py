"""False verdicts and times of symrel, Math-Verify and `simplify(a - b) == 0`, on the same pairs.

The pairs are results that symrel derives, rewritten (equal by construction) or mutated (unequal by construction).
Needs the `benchmarks` extra: pip install '.[benchmarks]'
"""

import logging
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path

import math_verify
import sympy

import symrel
from symrel.marking.bare import bare_key
from symrel.reading.precedence import _shape

Pair = tuple[sympy.Expr, sympy.Expr, bool]

QUANTITIES = ("availability", "frequency", "up-time", "repair-time", "failure-rate", "mttf", "point-availability")
COLD = {
    "symrel": "import symrel; assert symrel.check('a/(a+b)', '1-b/(a+b)')",
    "Math-Verify": "from math_verify import parse, verify; assert verify(parse('$a/(a+b)$'), parse('$1-b/(a+b)$'))",
}


def results() -> Iterator[sympy.Expr]:
    folder = Path(str(files("symrel_exercises"))) / "models"
    for name in ("one-component", "two-alternators", "series", "parallel"):
        model = symrel.load(folder / f"{name}.yaml")
        for quantity in QUANTITIES[: 7 if name == "one-component" else 6]:
            yield model.derive(quantity).expression


def pairs() -> Iterator[Pair]:
    generator = random.Random(1)
    for key in results():
        x = generator.choice(sorted(key.free_symbols, key=str))
        above, below = sympy.fraction(sympy.together(key))
        for same in (
            sympy.expand(key),
            sympy.expand(above * (1 + x)) / sympy.expand(below * (1 + x)),
            key + x * (1 + x) - x - x**2,
        ):
            yield key, same, True
        for other in (key.subs(x, 2 * x), 1 - key, key + x / 10**30):
            yield key, other, False


def measure(
    name: str, judge: Callable[[Pair], bool], cases: list[Pair], before: Callable[[], None] = lambda: None
) -> float:
    times, accepts, rejects = [], 0, 0
    for case in cases:
        before()
        start = time.perf_counter()
        verdict = judge(case)
        times.append(1000 * (time.perf_counter() - start))
        accepts += verdict and not case[2]
        rejects += case[2] and not verdict
    median, slow = statistics.median(times), statistics.quantiles(times, n=100, method="inclusive")[98]
    print(f"| {name} | {accepts} | {rejects} | {median:.2f} | {slow:.1f} |")
    return median


def main() -> None:
    logging.disable()
    cases = list(pairs())
    latex = {expr: sympy.latex(expr) for case in cases for expr in case[:2]}

    def ours(case: Pair) -> bool:
        return bool(symrel.check(latex[case[0]], latex[case[1]]))

    def theirs(case: Pair) -> bool:
        return math_verify.verify(*(math_verify.parse(f"${latex[side]}$") for side in case[:2]))

    def forget() -> None:
        _shape.cache_clear()
        bare_key.cache_clear()

    for case in cases:
        ours(case), theirs(case)
    print(
        f"{len(cases)} pairs\n| checker | false accepts | false rejects | median (ms) | 99th percentile (ms) |\n|---|---|---|---|---|"
    )
    warm = measure("symrel, warm", ours, cases)
    unseen = measure("symrel, unseen key and shapes", ours, cases, forget)
    peer = measure("Math-Verify, warm", theirs, cases)
    measure("`simplify(a-b)==0`, without parsing", lambda case: sympy.simplify(case[0] - case[1]) == 0, cases)
    print(f"Median over Math-Verify's: warm {warm / peer:.3f} (target 0.1), unseen {unseen / peer:.3f}")
    for name, script in COLD.items():
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", script], check=True)
        print(f"Cold start of {name}, as a whole process: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
