import json
import re
import subprocess

import pytest
from helpers import MODELS, needs_beamer, needs_tex, pdf_text, run

import symrel

ALTERNATORS = MODELS / "two-alternators.yaml"


def mttf(**options):
    return symrel.load(ALTERNATORS).derive("mttf", **options)


def step_numbers(text):
    return [int(number) for number in re.findall(r"^([0-9]+)\. ", text, re.MULTILINE)]


def compiled_twice(folder, head, body):
    (folder / "notes.tex").write_text(f"{head}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "notes.tex"]
    for _run in range(2):
        log = subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout.decode("latin-1")
    assert not re.findall(r"undefined|multiply|Overfull", log)
    return pdf_text((folder / "notes.pdf").read_bytes())


@pytest.mark.parametrize(
    ("form", "head"),
    [
        pytest.param("latex", r"\documentclass{article}\usepackage{amsmath}", marks=needs_tex),
        pytest.param("beamer", r"\documentclass{beamer}\usepackage{tikz}", marks=needs_beamer),
    ],
)
def test_two_labels_in_one_document_each_refer_to_their_result(tmp_path, form, head):
    parts = [
        run("derive", ALTERNATORS, quantity, "--format", form, "--label", label).stdout
        for quantity, label in (("mttf", "eq:mean_life"), ("availability", "a-2"))
    ]
    references = r"first=\eqref{eq:mean_life} second=\eqref{a-2}"
    parts.append(f"\\begin{{frame}}{references}\\end{{frame}}" if form == "beamer" else references)
    text = compiled_twice(tmp_path, head, "\n".join(parts))
    first, second = map(int, re.search(r"first=\(([0-9]+)\) second=\(([0-9]+)\)", text).groups())
    assert 1 < first < second
    assert re.search(rf"2650 days\s+\({first}\)", text)


@pytest.mark.parametrize("label", ["", "a b", "x}\\input{y", "50%", "a#1", "ação", "a,b", "x" * 101])
def test_an_unsafe_label_is_refused(label):
    result = run("derive", ALTERNATORS, "mttf", "--format", "latex", "--label", label)
    assert result.exit_code == 2
    assert "cannot be a label" in result.stderr


@pytest.mark.parametrize("options", [{"steps": "1"}, {"steps": "2-3"}, {"brief": True}])
def test_a_label_is_there_whatever_is_picked(options):
    derivation = mttf(label="x", **options)
    assert [text.count("\\label{x}") for text in (derivation.latex(), derivation.beamer(), derivation.tex())] == [1] * 3


def test_steps_keep_the_numbers_and_the_text_that_they_have_in_the_whole():
    _title, *whole = mttf().text().split("\n\n")
    for choice, wanted in {
        "3-5": [3, 4, 5],
        "3": [3],
        "3-": list(range(3, len(whole) + 1)),
        "-2": [1, 2],
        "4-5, 1,4": [1, 4, 5],
    }.items():
        text = run("derive", ALTERNATORS, "mttf", "--steps", choice, "--no-heading").stdout
        assert text.rstrip("\n").split("\n\n") == [whole[number - 1] for number in wanted]
        assert re.findall(r'<li value="(\d+)"', mttf(steps=choice).html()) == list(map(str, wanted))
        assert mttf(steps=choice).json()["steps"] == [mttf().json()["steps"][number - 1] for number in wanted]
    assert step_numbers(mttf(steps=range(2, 4)).text()) == [2, 3]
    assert step_numbers(mttf(steps=2).text()) == [2]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--steps", "0"], "steps: There is no step 0"),
        (["--steps", "2-99"], "steps: There is no step 99: this derivation has"),
        (["--steps", "4-2"], "runs backwards"),
        (["--steps", "1,,2"], "Pick steps as in"),
        (["--steps", "1 2"], "Pick steps as in"),
        (["--steps", "1", "--brief"], "no steps to pick"),
        (["--width", "8"], "width: Give a width with its unit"),
        (["--width", "1cm"], "from 4 cm"),
    ],
)
def test_a_faulty_option_is_named(options, cause):
    result = run("derive", ALTERNATORS, "mttf", *options)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_an_option_for_latex_says_so_in_another_format():
    assert "--label does nothing" in run("derive", ALTERNATORS, "mttf", "--label", "x").stderr


def test_a_fragment_says_what_its_figures_need():
    assert "tikz" not in mttf().latex() + mttf(figures=False).beamer()
    assert mttf(figures=True).latex().startswith("% \\usepackage{amsmath,tikz}\n")
    assert mttf().beamer().startswith("% \\usepackage{tikz}\n")
    assert "Mean time to failure" in mttf().latex()
    assert "Mean time to failure" not in mttf(heading=False).latex() + mttf(heading=False).beamer()


def test_a_width_is_the_same_in_every_unit():
    model = symrel.load(ALTERNATORS)
    found = {model.derive("reliability", width=width).latex() for width in ("3in", "7,62 cm", "76.2mm", "216.81pt")}
    assert len(found) == 1
    assert found.pop().count("\\\\") > model.derive("reliability", width="40em").latex().count("\\\\")


def test_a_notation_file_reaches_every_format(tmp_path):
    path = tmp_path / "notation.yaml"
    path.write_text("{MTTF: m, P: \\pi, lambda: z}\n", encoding="utf-8")
    for form in ("text", "latex", "beamer", "markdown", "json"):
        text = run("derive", ALTERNATORS, "mttf", "--notation", path, "--format", form).stdout
        assert not re.search("lambda|λ", text)
        assert re.search("pi|π", text)
    assert run("derive", ALTERNATORS, "mttf", "--notation", path, "--brief").stdout.startswith("m = (3z + μ)/(2z²)")
    data = json.loads(run("derive", ALTERNATORS, "mttf", "--notation", path, "--format", "json").stdout)
    assert data["results"][0]["expression"] == "(3*z + mu)/(2*z**2)"
    assert str(mttf(notation=path).expression) == str(mttf(notation={"λ": "z"}).expression) == "(mu + 3*z)/(2*z**2)"
    assert "λ" not in run("draw", ALTERNATORS, "--notation", path).stdout
