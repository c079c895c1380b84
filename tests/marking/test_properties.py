"""Whatever symrel prints it reads back; rewrites of its results pass, and mutations do not."""

import random

import pytest
import sympy
from gallery import TEXTS, derivations
from hypothesis import given, settings
from hypothesis import strategies as st

from symrel import check
from symrel.algebra.textbook import written
from symrel.algebra.written import Call, Factors, Grid, Minus, Over, Power, Terms, evaluated, symbols_of
from symrel.derivation import Relation
from symrel.reading.formulas import read_formula
from symrel.reading.vocabulary import Vocabulary
from symrel.render.latex import Latex
from symrel.render.linear import Calculator, Unicode

NOTATIONS = (Calculator(), Unicode(), Latex(), Unicode("pt"), Latex("pt"))
SYMBOLS = sympy.symbols("lambda_1 lambda_12 mu R_A R_d r E I N gamma t")


def results(name):
    found = {result.form: None for derivation in derivations(name)[1].values() for result in derivation.results}
    return [form for form in found if len(Calculator().show(form)) < 1500]


@pytest.mark.parametrize("name", TEXTS)
def test_every_printed_result_reads_back(name):
    for form in results(name):
        if isinstance(form, Relation) and "n + 1" in Calculator().show(form):
            continue
        key = Calculator().show(form)
        for notation in NOTATIONS:
            verdict = check(key, notation.show(form), lang=notation.lang)
            assert verdict, (key, notation.show(form), verdict)


@pytest.mark.parametrize("name", TEXTS)
def test_rewrites_are_accepted_and_mutations_rejected(name):
    generator = random.Random(name)
    forms = [
        f
        for f in results(name)
        if isinstance(f, sympy.Expr)
        and not isinstance(f, Grid)
        and symbols_of(f)
        and "Phi" not in str(f)
        and "Power(0" not in str(f)
    ]
    for form in (form for form in forms if len(str(form)) < 400):
        key, expr = Calculator().show(form), evaluated(form)
        x = generator.choice(sorted(symbols_of(form), key=str))
        rewrite = generator.choice(
            [sympy.expand, sympy.together, lambda e, x=x: sympy.expand_mul(e * (1 + x), deep=False) / (1 + x)]
        )
        notation = generator.choice(NOTATIONS[:3])
        assert check(key, notation.show(written(rewrite(expr)))), key
        mutated = generator.choice([expr.subs(x, 2 * x), expr + x / 10**30, expr * (1 + x)])
        if mutated != expr:
            assert check(key, notation.show(written(mutated))).verdict == "incorrect", (key, mutated)


def trees():
    def grown(parts):
        several = st.lists(parts, min_size=2, max_size=4)
        return st.one_of(
            several.map(lambda items: Terms(*items)),
            several.map(lambda items: Factors(*items)),
            st.builds(Minus, parts),
            st.builds(Over, parts, parts),
            st.builds(Power, parts, st.sampled_from([*SYMBOLS[:3], sympy.Integer(2), Minus(1), Over(1, 2)])),
            st.builds(Call, st.sampled_from(["exp", "ln", "sqrt", "sin", "abs"]), parts),
        )

    return st.recursive(st.one_of(st.sampled_from(SYMBOLS), st.integers(2, 9).map(sympy.Integer)), grown, max_leaves=10)


@settings(max_examples=1000)
@given(trees(), st.sampled_from(NOTATIONS))
def test_random_trees_come_back_through_the_parser(tree, notation):
    text = notation.show(tree)
    point = {symbol: sympy.Rational(3 + index, 17) for index, symbol in enumerate(SYMBOLS)}
    values = [
        evaluated(each).xreplace(point).evalf(20) for each in (tree, read_formula(text, Vocabulary(frozenset(SYMBOLS))))
    ]
    if all(value.is_finite for value in values):
        assert abs(values[0] - values[1]) <= 1e-12 * (1 + abs(values[0])), text


PIECES = [
    *"xyλμetdPCT0129.,;+-*/^_!|=≈%&'()[]{}²₁√∞ \n\\", "P_1", "dt", "10", "e-", "h", "/day", "sin", "ln", "log", "max", "Matrix", "sum", "integral",
    *(rf"\{name} " for name in "frac sqrt binom int sum over left right dot mathrm{x} begin{pmatrix} end{pmatrix} \\ cdot infty".split()),  # noqa: SIM905
]  # fmt: skip
KEYS = ["x*y+lambda", "2 /day", "[[x,y],[1,2]]", "[1,2]", "P_1'(t) = -lambda*P_1(t)+x", "{x,y},{P}"]


@settings(max_examples=2000)
@given(
    st.sampled_from(KEYS),
    st.one_of(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.text(max_size=12)),
    st.booleans(),
)
def test_any_text_gets_a_verdict(key, text, as_working):
    verdict = check(key, [text, text] if as_working else text)
    assert verdict.message
    assert verdict.position is None or 0 <= verdict.position <= len(text)
