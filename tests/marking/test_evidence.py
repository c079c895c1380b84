import pytest
import sympy
from helpers import formula

from symrel import check

REAL = {"symbols": {"x": "real", "y": "real"}}
RIGHT = [
    ("(x-y)^6000", "(y-x)^6000", REAL),
    ("(x-y)^59999", "-(y-x)^59999", REAL),
    ("(x^2-1)/(x-1)", "x+1", REAL),
    ("x+1", "(x^2-1)/(x-1)", REAL),
    ("1", "sin(x)^2+cos(x)^2", REAL),
    ("0", "cos(2x)-1+2sin^2 x", REAL),
    ("cos(x+y)", "cos x cos y - sin x sin y", REAL),
    ("tan(x/2)", "sin(x)/(1+cos(x))", REAL),
    ("abs(x)", "sqrt(x^2)", REAL),
    ("ln(x^2)", "2ln|x|", REAL),
    ("2*ln(x)", "ln(x^2)", REAL),
    ("sqrt(x)^2", "x", REAL),
    ("x", "cbrt(x^3)", REAL),
    ("4^x", "2^(2x)", REAL),
    ("sqrt(x-1000)", "(x-1000)^(1/2)", {}),
    ("atan(x)+atan(1/x)", "pi/2", {}),
    ("x^(2*y)", "(x^2)^y", {"symbols": {"y": "real"}}),
    ("x^(y+1)", "x x^y", REAL),
    ("x^a*x^b", "x^(a+b)", {}),
    ("n!", "n(n-1)!", {"symbols": {"n": "integer"}}),
    ("binomial(n,k)", "n!/(k!(n-k)!)", {"symbols": {"n": "integer", "k": "integer"}}),
    ("(-1)^n", "cos(pi n)", {"symbols": {"n": "integer"}}),
    ("1-(1-R)^n", "1-Q^n", {"given": {"Q": "1-R"}, "symbols": {"R": "probability"}}),
    ("exp(-t/m)", "e^(-λt)", {"given": {"lambda": "1/m"}}),
    ("exp(1)*exp(x)", "e^(x+1)", {}),
    ("e*x+d", "d+xe", {"symbols": {"e": "real"}}),
    ("n*(n+1)/2", r"\sum_{k=1}^n k", {"symbols": {"n": "positive"}}),
    ("exp(-lambda*t)", "1-λt+(λt)²/2", {"small": ["lambda"], "order": 2}),
    ("lambda/(lambda+mu)", "λ/μ-λ²/μ²", {"small": ["lambda"], "order": 2}),
    ("lambda*P_1 = mu*P_2", "P_2/P_1 = λ/μ", {}),
    ("y = 2*x+1", "(x^2+1)(y-1) = 2x(x^2+1)", REAL),
    ("y = 2*x+1", "e^x y = e^x(2x+1)", REAL),
    ("R = exp(-lambda*t)", "ln R = -λt", {}),
    ("p*x = 1", "(1-p)p x = 1-p", {"symbols": {"p": "probability"}}),
]
WRONG = [
    ("(x-y)^6000", "(x-y)^6001", REAL),
    ("(x-y)^6000", "(x+y)^6000", REAL),
    ("x", "x+10^-500", {}),
    ("x", "x(1+10^-30)", {}),
    ("sqrt(x)", "sqrt(x)(1+10^-400)", {}),
    ("sin(x)", "sin(x)+e^(-1000)", {}),
    ("sin(x)", "sin(x)+e^(-1000-x)", {}),
    ("exp(-x)", "exp(-x(1+10^-30))", {}),
    ("x/3", "0.3333333333333333x", {}),
    ("x", "min(x,10^50)", {}),
    ("x", "max(x,10^-50)", {}),
    ("x", "x+max(0,10^-12-(x-5.5)^2)", {}),
    ("x+y", "x+y+max(0,10^-6-(x-123)^2-(y-456)^2)", {}),
    ("x", "x+max(0,e^(-10^6(x-4.4)^2)-1/2)", {}),
    ("1-p", "|0.999999-p|+0.000001", {"symbols": {"p": "probability"}}),
    ("x", "sqrt(x)^2", REAL),
    ("x", "e^(ln x)", REAL),
    ("ln(x^2)", "2ln(x)", REAL),
    ("sqrt(x*y)", "sqrt(x)sqrt(y)", REAL),
    ("x^(2*y)", "(x^2)^y", REAL),
    ("(x^2)^y", "x^(2y)", REAL),
    ("x", "asin(sin x)", {}),
    ("x", "atan(tan x)", {}),
    ("atan(x)+atan(1/x)", "pi/2", REAL),
    ("x", "x+0*sqrt(10^9-x)", {}),
    ("x", "x(x-x)/(x-x)", {}),
    ("x", "floor(x)", {}),
    ("n", "|n|", {"symbols": {"n": "integer"}}),
    ("y = 2*x+1", "x y = x(2x+1)", REAL),
    ("y = 2*x+1", "y^2 = (2x+1)^2", REAL),
    ("x = 2", "(x-2)(x-3) = 0", {}),
    ("x = 2", "(x-2)^2 = 0", {}),
    ("x + 1 = 0", "x + 2 = 0", {}),
    ("R = exp(-lambda*t)", "ln R = λt", {}),
    ("y = sin(x)", "y = sin(x)(1+10^-30)", REAL),
    ("P_1' = -a*P_1; P_2' = a*P_1", "P_1' = -a P_1; P_1' = -a P_1", {}),
]


@pytest.mark.parametrize(("key", "answer", "fields"), RIGHT)
def test_equal_formulas(key, answer, fields):
    verdict = check(key, answer, **fields)
    assert verdict, verdict


@pytest.mark.parametrize(("key", "answer", "fields"), WRONG)
def test_unequal_formulas(key, answer, fields):
    verdict = check(key, answer, **fields)
    assert verdict.verdict == "incorrect", verdict
    assert verdict.counterexample or "'" in key


def test_a_counterexample_tells_the_two_apart():
    point = check("t*x", "min(t, 8760)*x").counterexample
    values = {sympy.Symbol(name): number for name, number in point.items()}
    assert formula("t*x").subs(values) != formula("min(t, 8760)*x").subs(values)


def test_certainty_says_how_it_was_shown():
    assert check("2*exp(-a*t)-exp(-2*a*t)", "1-(1-e^(-at))^2").certainty == "proved"
    assert check("sqrt(a*b)", "sqrt(a)sqrt(b)").certainty == "tested"


@pytest.mark.parametrize(
    ("key", "answer", "fields", "verdict", "code"),
    [
        ("0.99979805", "0.9998", {"probability": True}, "invalid", "too_few_digits"),
        ("0.99979805", "0.999", {"probability": True}, "incorrect", None),
        ("0.99979805", "1", {"probability": True}, "incorrect", None),
        ("0.99979805", "1", {}, "correct", None),
        ("147.84 h", "150", {}, "invalid", "too_few_digits"),
        ("147.84 h", "100", {}, "incorrect", None),
        ("147.84 h", "150.0", {}, "incorrect", None),
        ("147.84 h", "6.2 days", {}, "invalid", "too_few_digits"),
        ("3.84468e-4", "3.8×10^-4", {}, "invalid", "too_few_digits"),
        ("100", "100.5", {}, "correct", None),
        ("100", "100.51", {}, "incorrect", None),
        ("100", "101", {"tolerance": "1%"}, "correct", None),
        ("100", "101", {"tolerance": 0.001}, "incorrect", None),
        ("sqrt(2)", "2^(1/2)", {"tolerance": 0}, "correct", None),
        ("0", "1e-300", {}, "incorrect", None),
        ("0", "0.000", {}, "correct", None),
        ("1", "1/0", {}, "incorrect", None),
        ("2 /h", "2 km", {}, "incorrect", "wrong_dimension"),
        ("b", "(B)", {"choices": ["a", "b"]}, "correct", None),
        ("b", "a", {"choices": ["a", "b"]}, "incorrect", None),
        ("b", "a or b", {"choices": ["a", "b"]}, "invalid", "unreadable"),
        ("{A,B},{C}", "{A,B}", {}, "incorrect", "set_missing"),
        ("{A,B},{C}", "{A,B},{C},{A,C}", {}, "incorrect", "set_not_minimal"),
        ("[[1,2],[3,4]]", "[[1,2,3],[3,4,5]]", {}, "incorrect", None),
        ("[[1,2],[3,4]]", "[[0,1,0],[1,0,0],[0,0,1]]", {}, "incorrect", None),
        ("[0.68, 0.32]", "[[0,68]; [0,32]]", {}, "correct", None),
        ("[0.05, 0.95]", "[[0,05],[0,95]]", {}, "correct", None),
        ("[0.68, 0.32]", "[[0,58],[0,12]]", {}, "incorrect", None),
        ("[0.68, 0.32]", "[0,68,0,32]", {}, "invalid", "ambiguous"),
        ("[[0.5,0.25],[0.5,0.75]]", "[[0,5,0,25],[0,5,0,75]]", {}, "invalid", "ambiguous"),
        ("[[a,b],[c,d]]", "[a b; c d]", {}, "correct", None),
        ("x = 2*y", "2y", {}, "invalid", "wrong_form"),
        ("1/mu", "1/μ", {"given": {"r": "1/mu"}, "form": {"in_terms_of": ["r"]}}, "invalid", "wrong_form"),
        ("1/mu", "r", {"given": {"r": "1/mu"}, "form": {"in_terms_of": ["r"]}}, "correct", None),
        ("1/mu", "r/(1+μr)", {"given": {"r": "1/mu"}, "form": {"in_terms_of": ["r"]}}, "incorrect", "constant_factor"),
        ("1/a", r"\int_0^\infty e^{-at}dt", {"form": {"evaluated": True}}, "invalid", "wrong_form"),
        ("[[1/a,0],[0,1]]", "[[a,0],[0,1]]^-1", {"form": {"evaluated": True}}, "invalid", "wrong_form"),
        ("[[1/a,0],[0,1]]", "(1/a)[[1,0],[0,a]]", {"form": {"evaluated": True}}, "correct", None),
        ("x+1", "(x^2-1)/(x-1)", {"form": {"simplified": True}}, "invalid", "wrong_form"),
        ("2*x", "x+x", {"form": {"simplified": True}}, "invalid", "wrong_form"),
        ("a/(a+b)", "1/(1+b/a)", {"form": {"simplified": True}}, "invalid", "wrong_form"),
        ("2*R-R^2", "R+R(1-R)", {"form": {"simplified": True}}, "invalid", "wrong_form"),
        ("2*R-R^2", "R(2-R)", {"form": {"simplified": True}}, "correct", None),
        ("(3*a+b)/(2*a^2)", "3/(2a)+b/(2a^2)", {"form": {"simplified": True}}, "correct", None),
    ],
)
def test_numbers_kinds_and_forms(key, answer, fields, verdict, code):
    found = check(key, answer, **fields)
    assert (found.verdict, found.diagnosis) == (verdict, code)


@pytest.mark.parametrize(
    "answer",
    ["9^9^9^9", "(a+b+c)^{10^6}", "((a+b)^1000)^1000", "(10^9)!", "99999!", "(" * 5000 + "a" + ")" * 5000, "(" * 10_000 + "a" + ")" * 10_000,
     "a^" * 3000 + "a", "sin " * 3000 + "a", "a/" * 3000 + "a", "1e999999999", "9" * 5000, r"\sum_{k=1}^{10^9} a", "e^e^e^e^e", "a+" * 500_000, "a^(9^9^9)"],
    ids=lambda answer: answer[:20],
)  # fmt: skip
def test_oversized_answers_are_refused(answer):
    verdict = check("a+b+c", answer)
    assert (verdict.verdict, verdict.diagnosis) == ("invalid", "too_large")


def test_long_real_answers_are_within_the_limits():
    assert check("1500*a*b", "+".join(["a*b"] * 1500))
    assert check("a", "(" * 40 + "a" + ")" * 40)
    assert check("a^300", "a" * 300)
    assert check("0.41644", "0.999999^876000")
