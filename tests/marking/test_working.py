import pytest

from symrel import check

EXACT = "lambda_1*lambda_2*(r_1+r_2)/(1+lambda_1*r_1+lambda_2*r_2)"
SMALL = {"small": ["lambda_1", "lambda_2"]}


@pytest.mark.parametrize(
    ("key", "lines", "fields", "verdict", "line"),
    [
        ("2*R-R^2", ["R_S = 1-(1-R)^2", "= 1-(1-2R+R^2)", "", "= 2R-R^2"], {}, "correct", None),
        ("2*R-R^2", ["1-(1-R)^2", "1-(1-2R+R^2)", "2R+R^2"], {}, "incorrect", 3),
        ("2*R-R^2", ["1-(1-R)^2", "1-(1+2R-R^2)", "2R-R^2"], {}, "incorrect", 2),
        ("2*R-R^2", ["(1-R)^2", "1-2R+R^2"], {}, "incorrect", 1),
        ("2*R-R^2", ["1-(1-R)^2", "2R-(R^2"], {}, "invalid", None),
        (EXACT, [EXACT, "≈ λ1λ2(r1+r2)", "= λ1λ2r1+λ1λ2r2"], SMALL, "correct", None),
        (EXACT, [EXACT, "= λ1λ2(r1+r2)"], SMALL, "incorrect", 2),
        (EXACT, [EXACT, "≈ λ1λ2r1"], SMALL, "incorrect", 2),
        (EXACT, [EXACT, "≈ λ1λ2(r1+r2)"], {}, "correct", None),
        (EXACT, [EXACT], SMALL, "incorrect", None),
        ("lambda*t", ["1-e^(-λt)", "≈ 1-(1-λt)", "= λt"], {}, "correct", None),
        ("1-lambda*t", ["e^(-λt)", "≈ 1+λt", "≈ 1-λt"], {}, "incorrect", 2),
        ("0.99", ["1-(1-0.9)^2", "= 1-0.01", "= 99 %"], {}, "correct", None),
        ("0.99", ["1-(1-0.9)^2", "= 1-0.1", "= 0.9"], {}, "incorrect", 2),
        ("mu/(lambda+mu)", ["λP = μ(1-P)", "(λ+μ)P = μ", "P = μ/(λ+μ)"], {}, "correct", None),
        ("mu/(lambda+mu)", ["λP = μ(1-P)", "(λ-μ)P = μ", "P = μ/(λ-μ)"], {}, "incorrect", 2),
        ("t = ln(2)/lambda", ["e^(-λt) = 1/2", "-λt = ln(1/2)", "t = ln(2)/λ"], {}, "correct", None),
        ("t = ln(2)/lambda", ["e^(-λt) = 1/2", "λt = ln(1/2)", "t = ln(2)/λ"], {}, "incorrect", 2),
        ("x = 2", ["3x+1 = 7", "3x = 6", "x = 2"], {"symbols": {"x": "real"}}, "correct", None),
        ("x = 2", ["3x+1 = 7", "3x = 8", "x = 8/3"], {"symbols": {"x": "real"}}, "incorrect", 2),
        ("x = 2", ["x^2 = 4", "x = 2"], {"symbols": {"x": "real"}}, "incorrect", 2),
        ("x = 2", ["x^2 = 4", "x = 2"], {}, "correct", None),
        ("x = 2", ["x = 3", "2x = 6"], {}, "incorrect", 1),
        ("x = 2", ["2x = 4", "0 = 0", "x = 2"], {}, "incorrect", 3),
        ("2", ["3x+1 = 7", "3x = 6", "x = 2"], {}, "correct", None),
        ("[[1/a,0],[0,1]]", ["[[a,0],[0,1]]^-1", "= [[1/a,0],[0,1]]"], {}, "correct", None),
    ],
)
def test_the_first_line_that_does_not_follow(key, lines, fields, verdict, line):
    found = check(key, lines, **fields)
    assert (found.verdict, found.first_wrong_line) == (verdict, line)


def test_working_may_put_the_numbers_in():
    request = {"exercise": "appendix/14", "part": "a"}
    lines = ["f = 2μ(λ/(λ+μ))²", "= 2·0.5·(0.01/0.51)²", "≈ 3.845e-4 /day", "= 0.1403 /year"]
    assert check(None, lines, **request)
    assert check(None, [*lines[:3], "= 0.1403 /h"], **request).first_wrong_line == 4


def test_a_chain_in_one_answer_must_hold_throughout():
    assert check("2*x", "x+x = 2x")
    assert check("2*x", "3x = 2x").verdict == "incorrect"
