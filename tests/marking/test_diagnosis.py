import pytest
from gallery import PAIR

from symrel import check

STATIC = "kind: blocks\nsystem: %s\ncomponents: {A: 0.9, B: 0.8, C: 0.7}"
NUMBERS = "\nvalues: {lambda: 0.1 /day, mu: 0.5 /day}"
KOLMOGOROV = "P_1' = -lambda*P_1 + mu*P_2; P_2' = lambda*P_1 - mu*P_2"
ONE = "kind: markov\nstates: [up, down]\ndown: down\nmatrix: [[0, mu], [lambda, 0]]"


@pytest.mark.parametrize(
    ("key", "answer", "code"),
    [
        ("1-(1-R_A)*(1-R_B)", "(1-R_A)(1-R_B)", "complement"),
        ("mu/(lambda+mu)", "λ/(λ+μ)", "complement"),
        ("0.9512", "4.88 %", "complement"),
        ("(3*lambda+mu)/(2*lambda**2)", "(3μ+λ)/(2μ²)", "rates_swapped"),
        ("lambda*r", "λ/r", "rate_for_time"),
        ("8 h", "0.125 /h", "rate_for_time"),
        ("[1/3, 2/3]", "[1, 2]", "not_normalised"),
        ("[[1,2],[3,4]]", "[[1,3],[2,4]]", "transposed"),
        (KOLMOGOROV, "P1' = -λP1 + λP2; P2' = μP1 - μP2", "transposed"),
        (KOLMOGOROV, "P1' = -λP1; P2' = λP1 - μP2", "missing_transition"),
        (KOLMOGOROV, "P1' = -μP1 + λP2; P2' = μP1 - λP2", "rates_swapped"),
        ("1-exp(-lambda*t)", "λt", "approximate_for_exact"),
        ("exp(-lambda*t)", "1-λt", "approximate_for_exact"),
        ("0.14033 /year", "1.602e-5", "wrong_unit"),
        ("11052 h", "11052 years", "wrong_unit"),
        ("x-y", "y-x", "sign"),
        ("-3.5", "3.5", "sign"),
        ("a*b", "-2ab", "constant_factor"),
        ("[[a,b],[c,d]]", "2[[a,b],[c,d]]", "constant_factor"),
        ("0.37 h", "0.74 h", "constant_factor"),
        ("lambda*r/(1+lambda*r)", "λr/(λ+r)", "wrong_dimension"),
        ("1/(lambda+mu)", "λμ", "wrong_dimension"),
        ("x^2+y", "x+y^2", None),
        ("0.37", "0.41", None),
    ],
)
def test_mistakes_that_need_no_model(key, answer, code):
    verdict = check(key, answer)
    assert (verdict.verdict, verdict.diagnosis) == ("incorrect", code)


def exercise(tmp_path, model, *parts):
    path = tmp_path / "exercise.yaml"
    indented = model.replace("\n", "\n  ")
    path.write_text(
        f"title: T\nstatement: S\nmodel:\n  {indented}\nparts:\n" + "".join(f"  - {{ask: {part}}}\n" for part in parts)
    )
    return str(path)


@pytest.mark.parametrize(
    ("model", "part", "answers", "code"),
    [
        (
            STATIC % "series(A, parallel(B, C))",
            "reliability",
            ["1-(1-RA)(1-RB RC)", "0.956", "RA RB RC", "0.504"],
            "series_parallel_swapped",
        ),
        (STATIC % "series(A, parallel(B, C))", "reliability", ["1-QB QC", "0.94", "0.72"], "missing_component"),
        (STATIC % "series(A, parallel(B, C))", "reliability", ["RA(RB+RC)", "1.35"], "overlap_ignored"),
        (STATIC % "series(A, B, C)", "unreliability", ["QA+QB+QC", "0.6"], "overlap_ignored"),
        (STATIC % "k_of_n(2, A, B, C)", "reliability", ["RA RB QC+RA QB RC+QA RB RC", "0.398"], "exactly_k"),
        (STATIC % "series(A, parallel(B, C))", "cuts", ["AB, AC"], "series_parallel_swapped"),
        (PAIR + NUMBERS, "mttf", ["3/(2λ)", "15 days"], "repair_ignored"),
        (PAIR + NUMBERS, "up-time", ["(3λ+μ)/(2λ²)", "40", "960 h"], "mttf_for_up_time"),
        (PAIR + NUMBERS, "frequency", ["2λ²/μ", "0.04"], "approximate_for_exact"),
        (PAIR + NUMBERS, "'frequency', accuracy: approximate", ["2λ²μ/(λ+μ)²", "0.02778"], "exact_for_approximate"),
        (PAIR + NUMBERS, "up-time", ["(2μ+λ)/(2μ²)", "2.2"], "rates_swapped"),
        (PAIR + NUMBERS, "down-time", ["μ/2", "0.25"], "rate_for_time"),
        (PAIR + NUMBERS, "frequency", ["10.14 /day", "0.02778 /h"], "wrong_unit"),
        (ONE + NUMBERS, "steady-state", ["[μ, λ]", "[1, 0.2]"], "not_normalised"),
        (ONE, "matrix", ["[[1-λ, λ], [μ, 1-μ]]"], "transposed"),
        (ONE, "equations", ["P1' = -λP1; P2' = λP1"], "missing_transition"),
        # 0.8 is the complement, and also the result without A: two unrelated mistakes fit.
        ("kind: blocks\nsystem: series(A, B)\ncomponents: {A: 0.25, B: 0.8}", "reliability", ["0.8"], None),
    ],
)
def test_mistakes_in_the_model(tmp_path, model, part, answers, code):
    path = exercise(tmp_path, model, part)
    for answer in answers:
        verdict = check(None, answer, exercise=path, part="a")
        assert (answer, verdict.verdict, verdict.diagnosis) == (answer, "incorrect", code)


@pytest.mark.parametrize(
    ("model", "part", "answer", "verdict"),
    [
        (ONE, "matrix, convention: either", "[[1-λ, λ], [μ, 1-μ]]", "correct"),
        (ONE, "equations", "P1' = μ-(λ+μ)P1; P2' = λP1-μP2; P1+P2 = 1", "correct"),
        (ONE + NUMBERS, "point-availability", "0.8333+0.1667e^(-0.6t)", "correct"),
        (ONE + NUMBERS, "point-availability", "0.83+0.17e^(-0.6t)", "invalid"),
        (ONE + NUMBERS, "point-availability", "0.8433+0.1567e^(-0.6t)", "incorrect"),
        (ONE + NUMBERS, "frequency, accuracy: either", "λ", "correct"),
        (ONE + NUMBERS, "frequency, accuracy: either", "0.08333", "correct"),
        (ONE + NUMBERS, "frequency, answer: formula", "0.08333", "invalid"),
        (ONE + NUMBERS, "frequency, answer: number", "λμ/(λ+μ)", "invalid"),
        (ONE + NUMBERS, "frequency, unit: /year", "30.42", "correct"),
        (ONE + NUMBERS, "frequency", "1/(m+r)", "correct"),
        (
            "kind: markov\ntime: discrete\nstates: [1, 2]\nmatrix: [[1/2, 1/4], [1/2, 3/4]]",
            "equations",
            "P1(n+1) = P1(n)/2+P2(n)/4; P2(n+1) = P1(n)/2+3P2(n)/4",
            "correct",
        ),
        (
            "kind: markov\ntime: discrete\nstates: [1, 2]\nmatrix: [[1/2, 1/4], [1/2, 3/4]]",
            "transient",
            "[1/3+2/(3*4^n), 2(1-4^-n)/3]",
            "correct",
        ),
        # A table gives Φ(−3.33) = 0.0004 for 0.000429, and Φ(−1.67) = 0.0475 for 0.04779.
        (
            "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(1000, 150)'}}\nvalues: {t: 500}",
            "unreliability",
            "0.0004",
            "correct",
        ),
        (
            "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(1000, 150)'}}\nvalues: {t: 500}",
            "unreliability",
            "0.0005",
            "incorrect",
        ),
        (
            "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(1000, 300)'}}\nvalues: {t: 500}",
            "unreliability",
            "0.0475",
            "correct",
        ),
        (
            "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(1000, 200)'}}\nvalues: {t: 700}",
            "2000*Q, count: true",
            "134",
            "correct",
        ),
        (
            "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(1000, 200)'}}\nvalues: {t: 700}",
            "2000*Q, count: true",
            "133",
            "incorrect",
        ),
    ],
)
def test_what_a_part_accepts(tmp_path, model, part, answer, verdict):
    assert check(None, answer, exercise=exercise(tmp_path, model, part), part="a").verdict == verdict


@pytest.mark.parametrize(
    ("parts", "earlier", "answer"),
    [
        (("frequency", "down-time"), "0.05", "0.5556"),
        (("availability", "unavailability"), "0.9", "0.1"),
        (("mttf, answer: formula", "mttf, answer: number"), "μ/λ²", "50"),
        (("steady-state", "unavailability"), "[0.4, 0.25, 0.25, 0.1]", "0.1"),
        (("unavailability", "'8760*U'"), "0.01", "87.6"),
        (("reliability", "mttf"), "e^(-4λt)", "1/(4λ)"),
    ],
)
def test_follow_through(tmp_path, parts, earlier, answer):
    request = {"exercise": exercise(tmp_path, PAIR + NUMBERS, *parts), "part": "b"}
    assert check(None, answer, **request).score == 0
    verdict = check(None, answer, earlier={"a": earlier}, **request)
    assert (verdict.verdict, verdict.diagnosis, verdict.score) == ("incorrect", "follow_through", 0.5)
    assert check(None, "0.0123", earlier={"a": earlier}, **request).score == 0


def test_a_wrong_mean_life_of_a_standby_group_in_series_is_incorrect(tmp_path):
    # Adding up unreliabilities leaves a constant term, under which there is no area to compare with.
    (path := tmp_path / "spare.yaml").write_text(
        "title: Spare\nstatement: A spare.\nparts: [{ask: mttf}]\n"
        "model: {kind: blocks, system: 'series(C, standby(A, B))', each: {failure_rate: a}}"
    )
    verdicts = [check(None, answer, exercise=str(path)).verdict for answer in ("3/(4a)", "5/(7a)")]
    assert verdicts == ["correct", "incorrect"]


@pytest.mark.parametrize(("ask", "values"), [("mttf", ""), ("frequency", "values: {lambda: 0.4 /year, mu: 100 /year}")])
def test_one_less_a_time_or_a_rate_is_not_called_the_opposite_event(tmp_path, ask, values):
    model = f"{{kind: blocks, system: A, each: {{failure_rate: lambda, repair_rate: mu}}, {values}}}"
    (file := tmp_path / "unit.yaml").write_text(f"title: T\nstatement: S\nmodel: {model}\nparts: [{{ask: {ask}}}]")
    answer = {"mttf": "1 - 1/λ", "frequency": "1 - λμ/(λ+μ)"}[ask]
    assert check(None, answer, exercise=str(file), part="a").diagnosis == "wrong_dimension"
