import json
import subprocess
import sys

import pytest
import sympy
from helpers import MODELS, needs_tex, pdf_text, run

import symrel

ALTERNATORS = MODELS / "two-alternators.yaml"


def test_help_does_not_load_the_algebra():
    script = "import sys\nfrom symrel.cli import main\nmain(['--help'], standalone_mode=False)\nprint('sympy' in sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "serve" in output
    assert output.endswith("False\n")


def test_derive_lists_the_quantities():
    assert "steady-state" in run("derive", ALTERNATORS).stdout


def test_the_titles_of_the_quantities_stand_in_one_column():
    lines = run("derive", ALTERNATORS).stdout.splitlines()
    assert len({len(line) - len(line.split(maxsplit=1)[1]) for line in lines}) == 1


def test_derive_as_json():
    result = json.loads(run("derive", ALTERNATORS, "mttf", "--set", "mu=0.05/h", "--format", "json").stdout)["results"][
        0
    ]
    assert (result["expression"], result["value"], result["unit"]) == ("(3*lambda + mu)/(2*lambda**2)", 6150, "day")


@needs_tex
def test_derive_as_pdf(tmp_path):
    run("derive", ALTERNATORS, "mttf", "--format", "pdf", "--out", tmp_path / "a.pdf", "--lang", "pt")
    assert "2650 dias" in pdf_text((tmp_path / "a.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["derive", "missing.yaml"], "missing.yaml: The file cannot be read"),
        (["derive", ALTERNATORS, "mtf"], "Did you mean “mttf”"),
        (["derive", ALTERNATORS, "mtf", "--lang", "pt"], "Queria dizer"),
        (["derive", ALTERNATORS, "mttf", "--set", "lamda=1/h"], "Did you mean “lambda”"),
        (["derive", ALTERNATORS, "mttf", "--set", "t"], "NAME=VALUE"),
        (["derive", ALTERNATORS, "reliability", "--set", "t=3km"], "units do not match"),
        (["derive", ALTERNATORS, "mttf", "--truncate", "1"], "does not apply"),
        (["derive", ALTERNATORS, "mttf", "--method", "magic"], "no method"),
        (["check", "--expected", "(x", "x"], "expected: "),
        (["check", "--exercise", "appendix/14", "--part", "z", "1"], "no part “z”"),
        (["check", "--expectd", "x", "x"], "--expectd"),
        (["sheet", "appendix/99", "--out", "unused"], "no exercise"),
    ],
)
def test_a_bad_flag_exits_2(arguments, cause):
    result = run(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (["--expected", "-lambda*P", "-Pλ"], 0, "correct"),
        (["--expected", "1-x", "-x + 1"], 0, "correct"),
        (["--expected", "x", "2x"], 1, "x = 2"),
        (["--expected", "x", "x + y"], 1, "      ^"),
        (["--exercise", "appendix/14", "--part", "b", "24 h", "--json"], 0, '"verdict": "correct"'),
    ],
)
def test_check(arguments, status, shown):
    result = run("check", *arguments)
    assert (result.exit_code, shown in result.stdout) == (status, True)


def test_a_batch_keeps_its_order_through_a_bad_line(tmp_path):
    lines = ['{"expected": "0.1", "answer": 0.1, "tolerance": 0}', "not json", '{"expected": "x", "answer": "2x"}']
    (tmp_path / "batch.jsonl").write_text("\r\n".join(lines), encoding="utf-8-sig", newline="")
    result = run("check", "--batch", tmp_path / "batch.jsonl")
    assert [json.loads(line)["verdict"] for line in result.stdout.splitlines()] == ["correct", "invalid", "incorrect"]
    assert (result.exit_code, "batch.jsonl:2" in result.stderr) == (2, True)


def test_the_python_calls():
    derivation = symrel.load(ALTERNATORS).derive("mttf", set={"lambda": "0.1 /day"})
    lam, mu = sympy.symbols("lambda mu")
    assert (derivation.expression, derivation.value, derivation.unit) == ((3 * lam + mu) / (2 * lam**2), 40, "day")
    assert "\\frac{3 \\lambda + \\mu}{2 \\lambda^{2}}" in derivation._repr_markdown_()
    with pytest.raises(symrel.SymrelError):
        symrel.check("x", "x", colour="red")
