"""False verdicts and times of symrel, Math-Verify and `simplify(a - b) == 0`, on the same pairs.

Then the time of a whole solution, beside that of a one-line answer to the same part; `--solutions` measures only that.

The pairs are results that symrel derives, rewritten (equal by construction) or mutated (unequal by construction).
They need the `benchmarks` extra: pip install '.[benchmarks]'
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

import sympy

import symrel
from symrel.algebra.remembering import forget_formulas
from symrel.marking.bare import bare_key
from symrel.marking.kinds.value_mistakes import _cut_short, _with_rates_misread
from symrel.marking.solutions.floats import in_symbols, names_of
from symrel.reading.precedence import _shape
from symrel.reading.solution import _kept

Pair = tuple[sympy.Expr, sympy.Expr, bool]

QUANTITIES = ("availability", "frequency", "up-time", "repair-time", "failure-rate", "mttf", "point-availability")
# For a part and its short answer: a right solution of six lines, and the changes that put a slip and a mistake into it.
SOLUTIONS = {
    ("appendix/07", "a", "1-(1-R^2(2R-R^2))(1-R)"): (
        "every component has R = 0.8\nQ = 1 - R = 0.2\n3 and 4 in parallel: Ra = 1 - Q^2 = 0.96\n"
        "Rb = R x R x Ra = 0.6144\nQb = 1 - Rb = 0.3856\nRs = 1 - Qb*Q = 0.92288",
        ("0.3856\nRs = 1 - Qb*Q = 0.92288", "0.4856\nRs = 1 - Qb*Q = 0.90288"),
        ("1 - Q^2 = 0.96\nRb = R x R x Ra = 0.6144\nQb = 1 - Rb = 0.3856\nRs = 1 - Qb*Q = 0.92288",
         "R^2 = 0.64\nRb = R x R x Ra = 0.4096\nQb = 1 - Rb = 0.5904\nRs = 1 - Qb*Q = 0.88192"),
    ),
    ("appendix/14", "a", "3.845e-4 /day"): (
        "λ = 0.01 /day\nμ = 1/r = 0.5 /day\none alternator: U = λ/(λ+μ) = 0.01961\nP = U^2 = 3.845e-4\n"
        "either repair ends it, so rate = 2μ = 1 /day\nf = P*rate = 3.845e-4 /day",
        ("1 /day\nf = P*rate = 3.845e-4", "4 /day\nf = P*rate = 1.538e-3"),
        ("2μ = 1 /day\nf = P*rate = 3.845e-4", "μ = 0.5 /day\nf = P*rate = 1.922e-4"),
    ),
    ("book/21-frequency", "c", "(2λ+μ)/(2λ²)"): (
        "one unit is down with U1 = λ/(λ+μ)\nP4 = U1^2 = λ²/(λ+μ)²\nA = 1 - P4\nstate 4 is left at the rate w = 2μ\n"
        "f = P4*w\nMUT = A/f = (2λ+μ)/(2λ²)",
        ("(2λ+μ)/(2λ²)", "(λ+μ)/(2λ²)"),
        ("2μ\nf = P4*w\nMUT = A/f = (2λ+μ)/(2λ²)", "μ\nf = P4*w\nMUT = A/f = (2λ+μ)/λ²"),
    ),
}  # fmt: skip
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


def forget_answers() -> None:
    """Each answer is timed as a new one, though it has been marked before."""
    forget_formulas()
    for cache in (_kept, in_symbols, names_of):
        cache.cache_clear()


def measure(
    name: str, judge: Callable[[Pair], bool], cases: list[Pair], before: Callable[[], None] = lambda: None
) -> float:
    times, accepts, rejects = [], 0, 0
    for case in cases:
        before()
        forget_answers()
        start = time.perf_counter()
        verdict = judge(case)
        times.append(1000 * (time.perf_counter() - start))
        accepts += verdict and not case[2]
        rejects += case[2] and not verdict
    median, slow = statistics.median(times), statistics.quantiles(times, n=100, method="inclusive")[98]
    print(f"| {name} | {accepts} | {rejects} | {median:.2f} | {slow:.1f} |")
    return median


def compare_checkers() -> None:
    import math_verify

    logging.disable()
    cases = list(pairs())
    latex = {expr: sympy.latex(expr) for case in cases for expr in case[:2]}

    def ours(case: Pair) -> bool:
        return bool(symrel.check(latex[case[0]], latex[case[1]]))

    def theirs(case: Pair) -> bool:
        return math_verify.verify(*(math_verify.parse(f"${latex[side]}$") for side in case[:2]))

    def forget() -> None:
        for cache in (_shape, bare_key, _cut_short, _with_rates_misread):
            cache.cache_clear()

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


def milliseconds(answer: str | list[str], exercise: str, part: str) -> float:
    """The median of some runs, after one that derives the key and its typical mistakes."""
    times = []
    for _run in range(41):
        forget_answers()
        start = time.perf_counter()
        symrel.check(None, answer, exercise=exercise, part=part)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times[1:])


def time_solutions() -> None:
    print(
        "| Part | One line (ms) | Right ÷ one line (10) | A slip ÷ one line (50) | A mistake ÷ one line (50) |\n|---|---|---|---|---|"
    )
    for (exercise, part, answer), (right, *changes) in SOLUTIONS.items():
        solutions = [right.split("\n"), *(right.replace(*change).split("\n") for change in changes)]
        verdicts = [symrel.check(None, each, exercise=exercise, part=part) for each in (answer, *solutions)]
        if [bool(verdict) for verdict in verdicts] != [True, True, False, False] or not verdicts[-1].first_wrong_line:
            sys.exit(f"{exercise} {part} is not marked as it should be: {verdicts}")
        one, *whole = (milliseconds(each, exercise, part) for each in (answer, *solutions))
        print(f"| {exercise} {part} | {one:.2f} | " + " | ".join(f"{each / one:.1f}" for each in whole) + " |")


if __name__ == "__main__":
    if "--solutions" not in sys.argv:
        compare_checkers()
    time_solutions()
