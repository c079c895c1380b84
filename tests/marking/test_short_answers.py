"""Short answers to the bundled exercises, awkwardly typed; and what a wrong one is told."""

import random

import pytest

from symrel import check
from symrel.jobs.exercises import ShowProblem
from symrel.problems.source import ExerciseSource

RIGHT = {
    "appendix/01 a": [
        "0.9512 (95.12%)", "R(10) = 0.9512", "aprox 0,9512", "~0.9512", "=EXP(-0.005*10)", "np.exp(-0.05)", "E^(-0.05)", "exp(-0.005/h * 10 h)",
        "The reliability is 95.12 percent.", "**0.9512**", "0.951229...", "0.9512 ≈ 0.95", "e^-λt", "exp(-lt)", "R 0.9512", r"R = \boxed{0.9512}",
    ],
    "appendix/03 a": ["6.554 10^-3", "6.554 e-3", "6.554x10-3", "6.554*^-3", "6.554e^-3", "1 - exp(-kLt)"],
    "appendix/04 a": ["134 lamps", "133.6 ≈ 134", "about 134 of the 2000 lamps"],
    "appendix/05 a": ["R(2) = 0.81", "R x R", "R.R", "0,9 . 0,9", "R squared", "0.9 times 0.9"],
    "appendix/09 d-expression": ["Ra(Rb+Rc-RbRc)(Rd+ReRf-RdReRf)", "ra*(1-qb*qc)*(1-qd*(1-re*rf))"],
    "appendix/13 c": ["11,052 h", "1/(L1+L2)+1/(L3+L4)-1/(L1+L2+L3+L4)", "1.262 yrs"],
    "appendix/14 a": ["0.14 times a year", "0.14 double outages per year", "once every 7.13 years", "1/2601 days", "0.14 p.a."],
    "appendix/14 b": ["72/3 h", "2 days/2", "r/2 days", "1 day (24 h)", "one day"],
    "appendix/06 c": ["R_{2/5} = 0.99954"],
    "book/02-binomial c": ["4p"],
    "book/01-rules b": ["P(S|L) = 0.513", "P(storm | out) = 20/39"],
    "book/10-plant c": ["3748 MWh/year", "3.748 GWh per year"],
    "book/12-spares a": ["n >= 6", "at least 6", "six fans"],
    "book/18-transient b": ["u/(l+u)", "miu/(lambda+miu)"],
    "book/22-series-equivalent a": ["lambda 1 + lambda 2"],
    "book/23-parallel-equivalent a": ["λ1λ2(r1+r2)/(1+λ1r1+λ2r2) ≈ λ1λ2(r1+r2)"],
    "book/25-parts-count b": ["4 h 56 min", "4 hours and 56 minutes"],
    "book/17-kolmogorov b": ["[-λ μ; λ -μ]", "{{-λ,μ},{λ,-μ}}", "[[-λ,μ][λ,-μ]]", "| -λ  μ |\n| λ  -μ |"],
    "book/25-parts-count e": [
        "UTR = 11.89%, MCL = 47.04%, MDV = 41.07%", "MDV 41.1%, UTR 11.9%, MCL 47.0%", "47.04, 41.07, 11.89 %", "11.9 % UTR, 47.0 % MCL, 41.1 % MDV",
        "| part | share |\n|---|---|\n| UTR | 0.119 |\n| MDV | 0.411 |\n| MCL | 0.470 |",
    ],
    "book/08-survivors a": ["R(300) = 0.7, R(200) = 0.775, R(100) = 0.86, R(0) = 1", "(0, 1), (100, 0.86), (200, 0.775), (300, 0.7)"],
    "book/14-bridge b": ["IE = 2R²Q², IA = IB = IC = ID = R+R²-4R³+2R⁴", "A, B, C, D: RQ(1+2RQ)\nE: 2R²Q²"],
    "book/26-power-law-fit d": ["upper = 1.067, lower = 0.542", "0.542 < β < 1.067", "0.542 to 1.067", "]0,542; 1,067["],
    "book/15-fault-tree b": ["C + A.D + B.D", "C or (A and D) or (B and D)", "{C}, {A,D} and {B,D}"],
    "book/13-network a": ["ABG ACF DCF DEF", "A→B→G; A→C→F; D→C→F; D→E→F", "ABG/ACF/DCF/DEF", "T1={A,B,G}, T2={A,C,F}, T3={D,C,F}, T4={D,E,F}"],
    "book/28-fmeca c": ["Grade II", "II, not III", "I think it is grade 2"],
}  # fmt: skip
# Spelt out in words, pasted from another program, or typed as it is written by hand.
HABITS = {
    "appendix/01 a": ["0·9512", "0'9512", "R(10h)=,9512", "95.12 pct", "R: .951 (3sf)", "Rs 0.951 229", "951.2‰", "95.12 in 100"],
    "appendix/03 a": ["6.55 times 10 to the minus 3", "6554 ppm", "6,554.10^-3", "6,554e-3", "6,554×10⁻³"],
    "appendix/09 b-expression": ["1-(1-Ra.*Re.*(1-Qb.*Qc.*Qd)).*Qf", "1-(1-R(A)R(E)(1-Q(B)Q(C)Q(D)))Q(F)", "1-(1-RaRe(1-QbQcQd))Qf where Q=1-R"],
    "appendix/12 a": ["R = 0.99979805, that is ~99.98%"],
    "appendix/13 c": ["11.05 thousand hours"],
    "appendix/14 a": ["0.000384 day-1", "14.03 outages in 100 years"],
    "book/02-binomial a": ["P4=.6561 P3=.2916 P2=.0486 P1=.0036 P0=.0001", ".0001 | .0036 | .0486 | .2916 | .6561"],
    "book/05-exponential b": ["one over lambda"],
    "book/05-exponential c": [r"1 - E^(-\[Lambda] t)", "1 − e−λt", "1 - e^-lambda t"],
    "book/05-exponential d": ["lambda times t"],
    "book/06-weibull b": ["η.Γ((β+1)/β)"],
    "book/06-weibull a": ["(b/n)(t/n)^(b-1) with b=beta, n=eta"],
    "book/08-survivors a": ["0.7 @300h, 0.775 @200h, 0.86 @100h, 1 @0h", "0→1 100→.86 200→.775 300→.7"],
    "book/08-survivors b": ["1400, 988, 968 per million hours"],
    "book/19-four-states a": ["[1-l1-l2 m1 m2 0; l1 1-l2-m1 0 m2; l2 0 1-l1-m2 m1; 0 l2 l1 1-m1-m2]"],
    "book/20-mttf b": ["(3λ+μ)/2λ^2", "{3 %lambda + %mu} over {2 %lambda^2}"],
    "book/24-substation b": ["18h17min", "r [days] = 0.762", "18.29 h/outage"],
    "book/21-frequency d": ["1:(λ+μ)"],
    "book/13-network d": ["Rs|R=0.9 = 0.96017"],
    "appendix/02 a": ["oitenta e um por cento", "eighty-one percent", "81 porcento", "0.81 [-]", "Reliability....0.81"],
    "appendix/09 c-expression": ["Rg+(1-Rg)RaXY, X=Rd+RbRc-RbRcRd, Y=Re+Rf-ReRf"],
    "book/22-series-equivalent a": ["lambda(1) + lambda(2)"],
    "book/10-plant c": ["3.75 gigawatt hours", "3748 mwh"],
    "book/02-binomial b": ["n=4 p=0.9\nP(X<=2) = 0.0523\nP(X>=3) = 1-0.0523 = 0.9477"],
    "book/16-discrete-chain e": ["m = 1 + 0.5 m\n0.5 m = 1\nm = 2 steps"],
}  # fmt: skip
WRONG = [
    ("book/26-power-law-fit b", "1.273", "upside_down"),
    ("appendix/13 c", "MTTF [years] = 11052", "wrong_unit"),
    ("book/08-survivors a", "1 @300h, 0.86 @200h, 0.775 @100h, 0.7 @0h", "wrong_order"),
    ("book/25-parts-count e", "UTR = 47.04%, MDV = 41.07%, MCL = 11.89%", "wrong_order"),
    ("book/08-survivors a", "R(300)=1, R(200)=0.86, R(100)=0.775, R(0)=0.7", "wrong_order"),
    ("appendix/02 a", "e^(-λt)", "undefined_symbol"),
    ("book/09-mean-times a", "1000 h", "term_left_out"),
    ("appendix/06 a", "R^4 + R^3(1-R) + R^2(1-R)^2", "binomial_coefficient"),
    ("book/02-binomial a", "0.0001, 0.0009, 0.0081, 0.0729, 0.6561", "binomial_coefficient"),
    ("appendix/08 a", "R1 R2 (1 - R3 R4 R5)", "complement_on_the_way"),
    ("book/20-mttf b", "(3λ+2μ)/(2λ²)", "multiplicity"),
    ("book/25-parts-count b", "4.67 h", "not_weighted"),
    ("appendix/01 a", "0.60653", "miscopied"),
    ("appendix/10 b-II", "0.94851", "another_quantity"),
    ("book/28-fmeca b", "60, 45, 30, 15", "complement_on_the_way"),
    ("book/13-network a", "ABG, ACF, DEF", "set_missing"),
]


def marked(place, answer, **fields):
    exercise, part = place.split()
    return check(None, answer, exercise=exercise, part=part, **fields)


@pytest.mark.parametrize(
    ("place", "answer"), [(place, answer) for place, answers in (*RIGHT.items(), *HABITS.items()) for answer in answers]
)
def test_a_plain_answer_is_accepted_however_it_is_typed(place, answer):
    verdict = marked(place, answer)
    assert verdict, verdict


@pytest.mark.parametrize(("place", "answer", "code"), WRONG)
def test_a_wrong_answer_is_told_its_mistake(place, answer, code):
    verdict = marked(place, answer)
    assert (verdict.verdict, verdict.diagnosis) == ("incorrect", code)


@pytest.mark.parametrize(
    ("place", "answer"),
    [
        ("book/25-parts-count e", "a = 47.04%, b = 41.07%, c = 11.89%"),
        ("book/25-parts-count e", "MCL = 47.04%, MDV = 41.07%"),
        ("book/08-survivors a", "R(0) = 1, R(150) = 0.86, R(250) = 0.775, R(300) = 0.7"),
    ],
)
def test_a_label_that_cannot_be_placed_is_never_guessed(place, answer):
    verdict = marked(place, answer)
    assert (verdict.verdict, verdict.diagnosis) == ("invalid", "wrong_form")


@pytest.mark.parametrize(
    ("key", "answers"),
    [
        ("2*lambda^2/mu^2", [r"\frac{\lambda^22}{\mu^2}"]),
        ("lambda^22", [r"\lambda^22"]),
        ("2e-4", ["2*10-4", "2 e-4"]),
        ("16", ["2*10-4"]),
        ("0.25 year", ["1/4 year"]),
        ("0.25 /year", ["1/4 year"]),
        ("2.5 h", ["2 1/2 h"]),
    ],
)
def test_a_text_with_two_natural_readings_is_not_wrong_on_the_first_alone(key, answers):
    assert all(check(key, answer) for answer in answers)


def test_a_matrix_by_rows_is_told_its_own_wrong_cell():
    verdict = marked("book/16-discrete-chain a", "[[0.5, 0.5], [0.35, 0.75]]")
    assert verdict.message == "The entry in row 2, column 1 is not right."


def test_a_wrong_entry_is_called_by_its_name():
    verdict = marked("book/25-parts-count e", "UTR = 21.89%, MCL = 47.04%, MDV = 41.07%")
    assert verdict.message == "The entry for UTR is not right."


@pytest.mark.parametrize(
    ("place", "answer"),
    [
        ("book/21-frequency b", "half of 1/mu"),
        ("book/20-mttf c", "3/2λ"),
        ("book/06-weibull b", "η times gamma of (1+1/β)"),
    ],
)
def test_what_cannot_be_read_for_sure_costs_no_attempt(place, answer):
    assert marked(place, answer).verdict == "invalid"


def test_a_later_part_is_not_given_away_by_a_guess_at_an_earlier_one():
    assert marked("appendix/10 b-I", "0.88209").diagnosis != "another_quantity"


def test_an_arbitrary_wrong_number_is_seldom_given_a_diagnosis():
    generator = random.Random(5)
    keys = {
        "appendix/07 a": 0.92288,
        "appendix/14 a": 3.84468e-4,
        "book/01-rules b": 0.512821,
        "book/24-substation b": 18.2857,
    }
    answers = [
        (place, f"{key * generator.uniform(0.3, 0.95):.3g}") for place, key in keys.items() for _each in range(40)
    ]
    named = [answer for answer in answers if marked(*answer).diagnosis]
    assert len(named) <= 0.1 * len(answers), named


@pytest.mark.parametrize(
    ("exercise", "part", "says"),
    [
        ("appendix/14", 0, "exact result is wanted"),
        ("appendix/12", 0, "exact result is wanted"),
        ("appendix/12", 1, "Use the approximation"),
    ],
)
def test_a_part_says_whether_it_wants_the_approximation(exercise, part, says):
    assert says in ShowProblem(exercise, ExerciseSource()).run().parts[part].instructions


@pytest.mark.parametrize("answer", ["[24 h, 2 days]", "[1 day, 48 h]", "[1 day, 2/7 week]"])
def test_the_entries_of_a_table_may_be_in_different_units(answer):
    verdict = check("[24, 48] h", answer)
    assert verdict and verdict.read_as, verdict
