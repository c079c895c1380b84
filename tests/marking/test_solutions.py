"""Whole solutions, as students write them. Lines are parted by ` | `."""

import re

import pytest

from symrel import check
from symrel.jobs.answers import PreviewAnswer
from symrel.problems.source import ExerciseSource


def marked(place, text, **fields):
    exercise, part = place.split()
    return check(None, text.split(" | "), exercise=exercise, part=part, **fields)


RIGHT = [
    # Words, and the student's own names.
    ("appendix/07 a", "3 and 4 in parallel: Ra = 1 - 0.2^2 = 0.96 | Rb = 0.8 x 0.8 x 0.96 = 0.6144 | Rs = 1 - (1 - Rb)*0.2 = 0.9229"),
    ("appendix/07 a", "R_G1 = 1 - (1 - R)^2 | R_G2 = R^2 R_G1 | R_S = 1 - (1 - R_G2)(1 - R)"),
    ("appendix/07 a", "R1 = 1 - Q^2 = 0.96 | R1 = R1*R^2 = 0.6144 | R sys = R1 + R - R1 R | so the reliability is 0.923"),
    ("appendix/04 a", "fraction failed = Φ(-1.5) = 0.0668 | expected failures = 2000 * fraction failed = 133.6 | about 134 lamps in 700 h"),
    ("book/04-normal a", "P(X<450) = Φ(-1.25) = 0.1056, P(X<580) = Φ(2) = 0.9772 | P = P(X<580) - P(X<450) = 0.8716"),
    ("appendix/12 a", "E shorted: R' = (2R - R²)² = 0.9998 | E open: R'' = 2R² - R⁴ = 0.999604 | Rs = R·R' + (1-R)·R'' = 0.999798"),
    ("appendix/06 b", "1) R(3/4) = 4 × 0.729 × 0.1 = 0.2916 | 2) R(4/4) = 0.6561 | 3) 0.2916 + 0.6561 = 0.9477 = Rs"),
    # The formula first, and its parts afterwards.
    ("appendix/10 a-I", "Rs = 1 - (1 - X)(1 - Y) | where X = RA RB RC and Y = RD RE"),
    ("appendix/08 a", "in parallel Rp = 1 - (1-R1)(1-R2)(1-R3) = 1 - 0.4*0.3*0.2 = 0.976 | Rs = 0.99*0.98*Rp = 0.9469"),
    # Data restated, and units on some lines.
    ("appendix/03 a", "λ = 1.2*2 = 2.4 /year = 2.74e-4 /h | t = 24 h | Q = 1 - exp(-λt) = 0.00655"),
    ("appendix/14 b", "r = 2 days | both are repaired at once, so d = 2 days/2 = 24 h"),
    ("book/09-mean-times b", "FOR = down time / total time = 90 h / 3090 h | = 0.0291 (2.91 %)"),
    ("appendix/02 a", "R(50) = e^(-50λ) = 0.9 => λ = 0.002107 | R = e^(-λt)"),
    ("appendix/04 a", "1 - 0.9332 = 0.0668 * 2000 = 133.6"),
    # Calculus and matrices on the way.
    ("book/05-exponential a", "R(t) = e^(-λt) | f(t) = -dR/dt"),
    ("book/05-exponential b", r"MTTF = \int_0^\infty e^{-\lambda t} dt | = [-e^{-λt}/λ]_0^∞ | = 1/λ"),
    ("book/18-transient b", "P1(t) = μ/(λ+μ) + λ/(λ+μ) e^(-(λ+μ)t) | A = lim t->inf P1(t) = μ/(λ+μ)"),
    ("book/20-mttf b", "M = [[2λ, -μ], [-2λ, λ+μ]] | N = M^-1 = 1/(2λ²) [[λ+μ, μ], [2λ, 2λ]] | MTTF = (λ+μ+2λ)/(2λ²)"),
    # Equations in unknowns.
    ("book/18-transient b", "λP1 = μP2 | P1+P2 = 1 | P1 = μ/(λ+μ)"),
    ("book/20-mttf b", "T1 = 1/(2λ) + T2 | T2 = 1/(λ+μ) + μ T1/(λ+μ) | T1 = (3λ+μ)/(2λ²)"),
    ("book/16-discrete-chain d", "P1/2 = P2/4, so P2 = 2 P1 | P1 + P2 = 1 | P1 = 1/3 and P2 = 2/3"),
    ("book/12-spares a", "0.3^n <= 0.001 | n >= 5.74 | so six fans"),
    ("book/17-kolmogorov a", "P1(t+Δt) = P1(t)(1 - λΔt) + P2(t)μΔt | let Δt go to 0: | P1' = -λP1 + μP2 | P2' = λP1 - μP2 | P1(0) = 1, P2(0) = 0"),
    ("book/17-kolmogorov a", "P1' = -λP1 + μP2 | P2' = λP1 - μP2 | P1' + P2' = 0"),
    # What comes after the answer.
    ("appendix/01 a", "R = e^(-0.05) = 0.9512 | Q = 1 - R = 0.0488"),
    ("appendix/14 a", "f = 3.845e-4 /day | T = 1/f = 2601 days | that is once every 7.1 years"),
    ("book/20-mttf b", "MTTF = (3λ+μ)/(2λ²) | check: with μ = 0, MTTF = 3/(2λ)"),
    ("book/20-mttf b", "MTTF = (3λ+μ)/(2λ²) | ≈ μ/(2λ²)"),
    ("book/26-power-law-fit e", "48/0.7857 = 61.1 | this lies between 33.1 and 65.2"),
    # Other kinds of answer.
    ("book/15-fault-tree b", "T = (A + B + C)(C + D) | = AC + AD + BC + BD + C + CD | cuts: {C}, {A,D}, {B,D}"),
    ("book/13-network b", "order 2: AD, AF, BF, FG | order 3: ACE, BCD, BCE, CDG, CEG"),
    ("book/28-fmeca c", "RPN = 45 gives grade III | R = 45 % gives grade II | the worse decides, so II"),
    ("book/19-four-states b", "P1 = μ1μ2/D | P2 = λ1μ2/D | P3 = μ1λ2/D | P4 = λ1λ2/D | where D = (λ1+μ1)(λ2+μ2)"),
]  # fmt: skip
IN_PORTUGUESE = [
    ("appendix/11 a", "ramos curtos: R1 = 0,9² = 0,81 e R2 = 0,9³ = 0,729 | Q = 0,19² × 0,271 = 0,009783 | logo a fiabilidade é 0,99022"),
    ("book/24-substation a", "rT = 120/8760 = 0,0137 anos | λp = 2·λT²·rT = 0,00685 /ano | λs = λB + λp = 0,02685 avarias/ano"),
    ("book/16-discrete-chain d", "P2 = 2·P1 | 3·P1 = 1 | P1 = 0,333 e P2 = 0,667"),
]  # fmt: skip
WRONG = [
    # Slips.
    ("appendix/07 a", "Ra = 1 - 0.2^2 = 0.96 | Rb = 0.64*0.96 = 0.6414 | Rs = 1 - (1 - Rb)*0.2 = 0.9283", 2, "slip"),
    ("book/21-frequency c", "A = ((λ+μ)^2 - λ^2)/(λ+μ)^2 | A = (μ^2 + λμ)/(λ+μ)^2 | f = 2λ^2μ/(λ+μ)^2 | MUT = A/f = (μ + λ)/(2λ^2)", 2, "slip"),
    ("book/18-transient b", "λP1 = μ(1 - P1) | P1(λ - μ) = μ | A = μ/(λ - μ)", 2, "slip"),
    ("book/16-discrete-chain d", "P2 = 2 P1 | P1 + 2 P1 = 1 | 4 P1 = 1 | P1 = 0.25, P2 = 0.5", 3, "slip"),
    ("appendix/13 c", "MTTF = 9901 + 4000 - 2849 = 11052 h | = 12.6 years", 2, "slip"),
    ("book/05-exponential b", "MTTF = ∫_0^∞ e^(-λt) dt | = [-λ e^(-λt)]_0^∞ | = λ", 2, "rate_for_time"),
    # A false line fails a right answer.
    ("appendix/05 b", "Q = 0.1*0.1 = 0.02 | R = 0.99", 1, "slip"),
    # Mistakes in the model.
    ("appendix/07 a", "R34 = 0.8*0.8 = 0.64 | Rb = 0.8*0.8*0.64 = 0.4096 | Rs = 1 - (1 - 0.4096)*0.2 = 0.8819", 1, "series_parallel_swapped"),
    ("appendix/07 a", "Ra = 1 - 0.2^2 = 0.96 | Rb = 0.8*0.8*0.96 = 0.6144 | Rs = Rb*0.8 = 0.4915", 3, "series_parallel_swapped"),
    ("appendix/11 a", "R_AB = 0.81 | R_CDE = 0.9*0.9 = 0.81 | R_FG = 0.81 | Rs = 1 - 0.19^3 = 0.99314", 2, "missing_component"),
    ("book/21-frequency a", "P4 = λ²/(λ+μ)² | f = P4·μ | f = λ²μ/(λ+μ)²", 2, "multiplicity"),
    ("appendix/14 a", "mu = 2 /day | U = 0.01/2.01 = 0.004975 | f = U^2*2*mu = 9.9e-5 /day", 1, "rate_for_time"),
    ("appendix/06 b", "all four: 0.9^4 = 0.6561 | exactly three: 0.9^3*0.1 = 0.0729 | 0.6561 + 0.0729 = 0.729", 2, "binomial_coefficient"),
    ("book/18-transient b", "μP1 = λP2 | P1 + P2 = 1 | P1 = λ/(λ+μ)", 1, "complement"),
    ("book/12-spares a", "n >= ln(0.001)/ln(0.3) = 5.74 | n = 5", 2, "wrongly_rounded"),
    ("book/17-kolmogorov a", "P1(t+Δt) = P1(t)(1 - λΔt) | P1' = -λP1 | P2' = λP1", 1, "missing_transition"),
]  # fmt: skip


@pytest.mark.parametrize(
    ("place", "text", "lang"), [*((*case, "en") for case in RIGHT), *((*case, "pt") for case in IN_PORTUGUESE)]
)
def test_a_right_solution_is_accepted(place, text, lang):
    verdict = marked(place, text, lang=lang)
    assert verdict, verdict
    assert len(verdict.lines) == text.count(" | ") + 1
    assert {line.status for line in verdict.lines} <= {"ok", "unchecked"}


@pytest.mark.parametrize(("place", "text", "line", "code"), WRONG)
def test_the_wrong_line_is_found_and_its_mistake_named(place, text, line, code):
    verdict = marked(place, text)
    assert (verdict.verdict, verdict.first_wrong_line, verdict.diagnosis) == ("incorrect", line, code)
    assert verdict.message.startswith(f"Line {line} ")
    assert [each.status for each in verdict.lines].index("wrong") == line - 1


@pytest.mark.parametrize(
    ("place", "text"),
    [
        ("appendix/01 a", "R = 0.9512 | R = 0.9"),
        ("appendix/01 a", "R = 0.9512 | so the answer is 0.0488"),
        ("appendix/01 a", "R = 0.9512 or 0.0488"),
        ("appendix/01 a", "either R = 0.0488 | or R = 0.9512"),
        ("appendix/01 a", "R = 0.9512 (or 0.905, I am not sure)"),
        ("appendix/01 a", "R = 0.9512 thousand"),
        ("appendix/03 a", "x = 1 - e^(-2.4/365) = 0.00655 | R = 1 - x = 0.99345"),
        ("appendix/14 a", "f = 2*0.01^2*2/1.02^2 = 3.845e-4 per year"),
        ("appendix/14 b", "r = 2/2 = 1 | Answer: 1 hour"),
        ("appendix/14 a", "f = 2μλ²/(λ+μ)² ≈ 2λ²/μ = 4e-4 /day"),
        ("appendix/05 a", "Rs = Ra*Rb"),
    ],
)
def test_the_key_on_some_line_earns_nothing(place, text):
    assert marked(place, text).verdict in ("incorrect", "invalid")


def test_each_line_has_its_status_and_its_reading():
    text = "one pair: Ra = 1 - 0.2^2 = 0.96 | now the rest |  | Rb = 0.64*0.96 = 0.6414 | Q5 = 1 - 0.8 = 0.2 | Rs = 1 - (1 - Rb)*Q5 = 0.9283"
    lines = marked("appendix/07 a", text).json()["lines"]
    assert [line["status"] for line in lines] == ["ok", "unchecked", "unchecked", "wrong", "ok", "follows"]
    assert lines[3] == {
        "status": "wrong",
        "message": "0.64·0.96 is not equal to 0.6414.",
        "read_as": r"R_b = 0.64 \cdot 0.96 = 0.6414",
    }
    assert lines[1]["read_as"] is None


def test_without_evidence_no_line_is_blamed():
    verdict = marked("appendix/07 a", "x = 0.3*0.7 = 0.21 | y = 0.45^2 = 0.2025 | Rs = x + y = 0.4125")
    assert (verdict.verdict, verdict.first_wrong_line) == ("incorrect", None)
    assert "wrong" not in {line.status for line in verdict.lines}


def test_rounding_too_early_costs_no_attempt():
    verdict = marked("appendix/07 a", "Rb = 0.8*0.8*0.96 = 0.61 | Rs = 1 - (1 - 0.61)*0.2 = 0.922")
    assert (verdict.verdict, verdict.diagnosis) == ("invalid", "too_few_digits")


def test_a_free_reply_tells_nothing_of_any_line():
    """The same lines, one set right and one wrong, are told apart by no preview and by no refusal."""
    request = {"exercise": "appendix/07", "part": "a"}

    def free_replies(number):
        lines = [f"R34 = 1 - 0.2^2 = {number}", "Rs = 1 - (1 - R34*R^2)*Qx"]
        refused = check(None, lines, **request).json()
        assert refused["verdict"] == "invalid"
        assert {(line["status"], line["message"]) for line in refused["lines"]} == {("unchecked", "")}
        preview = PreviewAnswer({**request, "working": [lines[0], f"Rs = {number}"]}, ExerciseSource()).run().json()
        return str((refused, preview)).replace(number, "#")

    assert free_replies("0.96") == free_replies("0.64") == free_replies("0.92288")


@pytest.mark.parametrize(
    ("lines", "score"),
    [
        (["Q = 0.1*0.2 = 0.03", "R = 1 - Q = 0.97"], 0.6),
        (["Q = 0.1*0.2 = 0.03", "R = 0.98"], 0.6),
        (["Q = 0.1*0.2 = 0.03", "R = 1 - Q = 0.87"], 0),
        (["Q = 0.1 + 0.2 = 0.4", "R = 1 - Q = 0.6"], 0),
        (["R = 0.9*0.8", "= 0.72"], 0),
    ],
)
def test_a_part_may_give_credit_where_the_only_fault_is_one_slip(tmp_path, lines, score):
    path = tmp_path / "pair.yaml"
    model = "{kind: blocks, system: 'parallel(A, B)', components: {A: 0.9, B: 0.8}}"
    path.write_text(
        f"title: T\nstatement: S\nmodel: {model}\nparts: [{{ask: reliability, slip_credit: 60%}}, {{ask: reliability}}]"
    )
    verdicts = [check(None, lines, exercise=str(path), part=part) for part in "ab"]
    assert [(verdict.verdict, verdict.score) for verdict in verdicts] == [("incorrect", score), ("incorrect", 0)]


def test_follow_through_reads_an_earlier_solution():
    earlier = {"a": "μ = 1/r = 0.5\nf = U^2*μ with U = 0.01961\nf = 1.922e-4 /day"}
    verdict = check(
        None, ["d = U²/f", "d = 3.845e-4/1.922e-4 = 2 days"], exercise="appendix/14", part="b", earlier=earlier
    )
    assert (verdict.diagnosis, verdict.score, verdict.lines[-1].status) == ("follow_through", 0.5, "follows")


def test_running_out_of_search_loses_the_line_and_not_the_verdict(monkeypatch):
    place, text, line, _code = next(case for case in WRONG if case[1].startswith("R34"))
    assert marked(place, text).first_wrong_line == line
    monkeypatch.setattr("symrel.marking.solutions.state._EVALUATIONS", 12)
    verdict = marked(place, text)
    assert (verdict.verdict, verdict.first_wrong_line) == ("incorrect", None)


def test_a_solution_past_a_limit_is_refused():
    doubling = ["x0 = R", *(f"x{n + 1} = x{n}*x{n} + x{n}" for n in range(58))]
    for lines in (["R = 0.8"] * 61, ["; ".join(["a = 1"] * 400)], doubling):
        verdict = check(None, lines, exercise="appendix/07", part="a")
        assert (verdict.verdict, verdict.diagnosis) == ("invalid", "too_large")


GREEK_SWAP = {"λ": "μ", "μ": "λ", "lambda": "mu", "mu": "lambda"}
SOLUTIONS = [(*case[:2], "en") for case in (*RIGHT, *WRONG)] + [(*case, "pt") for case in IN_PORTUGUESE]


@pytest.mark.parametrize(("place", "text", "lang"), SOLUTIONS)
def test_a_solution_keeps_its_marks_in_a_notation(place, text, lang):
    def verdict(typed, notation=None):
        found = marked(place, typed, lang=lang, notation=notation)
        return found.verdict, found.diagnosis, found.first_wrong_line, [line.status for line in found.lines]

    wanted = verdict(text)
    swapped = re.sub(r"λ|μ|lambda|\bmu\b", lambda match: GREEK_SWAP[match.group()], text)
    assert verdict(swapped, {"lambda": "mu", "mu": "lambda"}) == wanted
    with_pi = re.sub(r"P(?=[0-9])", "π", text).replace("MTTF", "m")
    assert verdict(with_pi, {"P": "pi", "MTTF": "m"}) == wanted
    # These letters are words and units too, and the default names must still be read beside them.
    assert verdict(text, {"lambda": "h", "mu": "a", "R": "S", "Q": "x"}) == wanted
    latin = re.sub("λ", "z", re.sub("μ", "w", text))
    assert verdict(latin, {"lambda": "z", "mu": "w"}) == wanted
