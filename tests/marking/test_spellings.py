"""One answer, however it is spelt; and texts that must not be guessed at."""

import pytest

from symrel import check

SAME = {
    "mu/(lambda+mu)": [
        r"\dfrac{\mu}{\lambda + \mu}", r"\[ A = \frac\mu{\lambda+\mu}. \]", r"\(\mu\,/\,\left(\lambda+\mu\right)\)", "µ ÷ (λ + µ)",
        r"{\mu \over \mu+\lambda}", r"P_1(\infty) = \frac{\mu}{\lambda+\mu}", r"\approx 1-\frac{\lambda}{\lambda+\mu}", "𝜇/(𝜆+𝜇)",
        r"\boxed{A=\frac{\mu}{\lambda+\mu}}", r"\mu\bigl(\lambda+\mu\bigr)^{-1}", "μ(λ+μ)⁻¹", "mu/(lamda+mu)", "A = 1/(1+λ/μ) = μ/(λ+μ)",
        r"\begin{align*} A &= \frac{\mu}{\lambda+\mu} \end{align*}", r"A_{\infty}=\mu/\{\lambda+\mu\}", "pow(lambda+mu, -1)*mu", "+μ/(--λ+μ)",
        r"\frac{\mu}{\lambda+\mu}\cdot100\%", r"A_{sys} = \mu/(\lambda+\mu)", r"\text{availability} = \mu/(\lambda+\mu)",
    ],
    "lambda_1*lambda_2*(r_1+r_2)": [
        r"\lambda_p \approx \lambda_1\lambda_2(r_1+r_2)", "lambda1 lambda2 (r1+r2)", "λ_1λ_2r_1+λ_1λ_2r_2", "lambda1lambda2r1+λ₁λ₂r₂",
        r"\lambda _1\cdot \lambda _2\cdot \left(r_1+r_2\right)", r"\lambda_{\mathrm{1}}\lambda_2\mleft(r_1+r_2\mright)", "λp = (r1+r2)λ2λ1",
    ],
    "exp(-lambda*t)": [
        r"\mathrm{e}^{-\lambda t}", r"\exp\left(-\lambda\,t\right)", r"\operatorname{exp}[-t\lambda]", "e**(-lambda*t)", "1/e^(λt)", "R(t) = e^(−λt)",
        r"\exp\{-\lambda t\}", r"(e^{-\lambda})^t", r"1-\int_0^t \lambda e^{-\lambda x}\,dx", r"\int_t^{\infty}\lambda e^{-\lambda u}\mathrm{d}u",
        "cosh(λt)-sinh(λt)", "Exp(-λ t)", r"{\rm e}^{-\lambda t}", "R(t) = exp(-lambda t)",
    ],
    "mu/(lambda+mu)+lambda/(lambda+mu)*exp(-(lambda+mu)*t)": ["μ/(λ+μ) + λ/(λ+μ)e^(-(λ+μ)t)", "(μ+λe^(-λt)e^(-μt))/(λ+μ)"],
    "1/lambda": [r"\int_0^\infty e^{-\lambda t}dt".replace("t}dt", "x}dx"), r"\lambda^{-1}", "λ^-1", "MTTF = m = 1/λ"],
    "R**3+3*R**2*(1-R)": [r"\sum_{k=2}^{3}\binom{3}{k}R^k(1-R)^{3-k}", "C(3,2)R²(1-R)+RRR", r"{3\choose 2}R^2(1-R)+R^3", "3R^2-2R^3", "3!/2·R^2-2R³"],
    "R_A*R_B+r_A": ["RARB+rA", "{R}_{A}R^{2}_B/R_B+r^1_A", "R_AR_B+r_A", r"R_\mathrm{A}R_{\text{B}}+r_{A}"],
    "N*E/(S+I)+Q*d": ["EN/(I+S)+dQ"],
    "a*e+beta*gamma*d": [r"ea+d\gamma\beta", "a e + gamma(beta d)"],
    "MTBF/(MTBF+MTTR)": [r"\frac{\mathrm{MTBF}}{\mathrm{MTBF}+\text{MTTR}}", "1-MTTR/(MTTR+MTBF)"],
    r"\frac{2xy}{x+y}": ["2/(1/x+1/y)"],
    "2RQ+R^2": ["R(R+2Q)"],
    "ln(2)*a": [r"\ln 2\cdot a", r"a\ln2", "a log(2)", r"a/\log_2 e", "a*ln(4)/2", "log10(2)*ln(10)*a"],
    "sqrt(x)/2": [r"\frac12\sqrt x", "½√x", "0,5x^(1/2)", "x^0.5/2", r"\sqrt[4]{x^2}/2", "50%*sqrt(x)"],
    "sin(2*x)": [r"\sin 2x", r"2\sin x\cos x", "2sen(x)cos(x)", r"\sin{2x}"],
    "6*x": ["2(3)x", "3!x", "(2)(3)(x)", "x·6", "6e0x", "60e-1 x"],
    "abs(x-y)": ["|y-x|", r"\left|x-y\right|", r"\lvert x-y\rvert", "max(x,y)-min(x,y)", "||x|-|y||"],
    "3.84468e-4 /day": [
        "3,84×10^-4", "3.845E-4/d", "0.1403 av/ano", r"1.602\cdot10^{-5}\ \mathrm{h^{-1}}", "0.1403 failures per year", "16020 FIT", "3.84·10⁻⁴ dia⁻¹",
        "f = 0,000384 avarias/dia", "3.84 x 10^-4 1/day", r"0.1403\,\frac{\text{falhas}}{\text{ano}}", "1/2601", "1/(2601 days)", r"0{,}1403\text{ /ano}", "0.1403/yr",
    ],
    "8760 h": [r"8\,760", "8 760 horas", "1 ano", "365 dias", "365d", "8,760.0 h", "8.760,0", "525600 min", "8760h", "8.76e3 hours."],
    "0.9666": ["96.66 %", r"96{,}66\,\%", "96.66%", ".9666", "0.966 6", "1-0.0334"],
    "96.66 %": ["96.66", "0.9666", "96,66%"],
    "[[-lambda, mu], [lambda, -mu]]": [
        r"\begin{bmatrix}-\lambda&\mu\\ \lambda&-\mu\\\end{bmatrix}", "[-λ, μ; λ, -μ]", "Matrix([[-λ,μ],[λ,-μ]])", "-λ, μ\nλ, -μ",
        r"A=-\begin{pmatrix}\lambda&-\mu\\-\lambda&\mu\end{pmatrix}", "[[-λ,λ],[μ,-μ]]^T", r"\left(\begin{matrix}-\lambda&\mu\\\lambda&-\mu\end{matrix}\right)",
        r"\left[\begin{array}{cc}-\lambda&\mu\\\lambda&-\mu\end{array}\right]", "[[1-λ,μ],[λ,1-μ]]-[[1,0],[0,1]]", "((-λ, μ), (λ, -μ))",
    ],
    "[[1/a, 0], [-1/a, 1]]": ["[[a,0],[1,1]]^-1", r"\frac1a\begin{bmatrix}1&0\\-1&a\end{bmatrix}"],
    "[1/3, 2/3]": [
        "(1/3, 2/3)", "[0,3333; 0,6667]", "0.3333 0.6667", "P_2 = 2/3, P_1 = 1/3", "1/3\n2/3", r"\begin{pmatrix}1/3\\2/3\end{pmatrix}", "[[1/3,2/3]]", "[1,2]/3",
        "[0,3333, 0,6667]", "[33.33%, 66.67%]", "α = [1/3, 2/3]",
    ],
    "P_1'(t) = -lambda*P_1(t) + mu*P_2(t); P_2'(t) = lambda*P_1(t) - mu*P_2(t)": [
        "dP2/dt = λP1 - μP2, dP1/dt = μP2 - λP1", "P1' + λP1 = μP2\nP'_2(t) = λP_1(t) - μP_2(t)", "d/dt P1(t) = μP2-λP1; diff(P2, t) = λP1-μP2",
        r"\begin{cases}\frac{\mathrm{d}P_1}{\mathrm{d}t}=-\lambda P_1+\mu P_2\\\frac{d}{dt}P_2(t)=\lambda P_1-\mu P_2\end{cases}",
        r"\dot P_1 &= -\lambda P_1+\mu P_2 \\ P_2^{\prime}\left(t\right) &= \lambda P_1-\mu P_2", "[P1', P2'] = [[-λ, μ], [λ, -μ]]*[P1, P2]",
        r"\left\{\begin{array}{l}P_1'=-\lambda P_1+\mu P_2\\ \dot{P_2}=\lambda P_1-\mu P_2\end{array}\right.", "Ṗ₁=μP₂−λP₁; P₂′=λP₁−μP₂",
    ],
    "{A,B},{C,D},{A,D,E}": ["{{D,C},{B,A},{E,A,D}}", "AB, CD, ADE", "BA + ADE + CD", r"\{A,B\},\ \{C,D\}\text{ and }\{A,D,E\}", "A B; C D; A D E", "[[A,B],[C,D],[A,D,E]]", "{AB, CD, ADE}", "A,B\nC,D\nA,D,E"],
}  # fmt: skip
UNREADABLE = [
    ("1/(2*mu)", "1/2μ", "ambiguous", 0),
    ("a*b/(c*d)", "ab/(c)(d)", "ambiguous", 0),
    ("exp(-lambda*t)", "1*e^-λt", "ambiguous", 2),
    ("exp(lambda*t)", r"e^\lambda t", "ambiguous", 0),
    ("sqrt(x*y)", "√xy", "ambiguous", 0),
    ("8760", "8,760", "ambiguous", 0),
    ("2.5", r"2\frac12", "ambiguous", 0),
    ("R*A+R_A", "RA+RA", "ambiguous", 0),
    ("ln(2)*a", "ln 2 a", "ambiguous", 3),
    ("mu/(lambda+mu)", "mu/(lambda+mu", "unreadable", 3),
    ("mu/(lambda+mu)", "mu/lambda+mu)", "unreadable", 12),
    ("mu/(lambda+mu)", "mu/(lambda+mu]", "unreadable", 13),
    ("mu/(lambda+mu)", r"\mu + \nu", "unknown_symbol", 6),
    ("mu/(lambda+mu)", "mu+", "unreadable", 3),
    ("mu/(lambda+mu)", "mu ? 2", "unreadable", 3),
    ("mu/(lambda+mu)", r"\input{x}", "unreadable", 0),
    ("mu/(lambda+mu)", r"\frac{\mu}{\placeholder{}}", "unreadable", 11),
    ("lambda_1", "lambda_12", "unknown_symbol", 0),
    ("R**2", "R2", "unknown_symbol", 0),
    ("R", "r", "unknown_symbol", 0),
    ("6", "2 3", "unreadable", 2),
    ("1.2", "1.2.3", "unreadable", 3),
    ("x", "x, 2x", "unreadable", 1),
    ("x", "x ± 1", "unreadable", 2),
    ("x", "x < 2x", "unreadable", 2),
    ("x", "__import__('os')", "unreadable", 0),
    ("8 h", "8 parsecs", "unknown_symbol", 2),
    ("{A,B},{C}", "{A,B},{Z}", "unknown_symbol", 7),
]


@pytest.mark.parametrize(("key", "answer"), [(key, answer) for key, answers in SAME.items() for answer in answers])
def test_spellings_of_one_answer(key, answer):
    verdict = check(key, answer)
    assert verdict, verdict


@pytest.mark.parametrize(("key", "answer", "code", "position"), UNREADABLE)
def test_unreadable_text_is_invalid_and_pointed_at(key, answer, code, position):
    verdict = check(key, answer)
    assert (verdict.verdict, verdict.diagnosis, verdict.position) == ("invalid", code, position)


def test_both_readings_are_shown():
    assert "(1/2)*μ or as 1/(2μ)" in check("1/(2*mu)", "1/2μ").message


def test_in_portuguese_a_comma_is_decimal():
    verdict = check("8.76", "8,760", lang="pt")
    assert verdict
    assert verdict.read_as == "8{,}760"


def test_an_answer_may_be_very_long_only_if_its_key_is():
    long = " + ".join(f"{k}*a/(b + {k}*c)" for k in range(1, 1100))
    assert len(long) > 20_000
    assert check("a", long).diagnosis == check("a", ["a", long]).diagnosis == "too_large"
    assert check(long, long)
