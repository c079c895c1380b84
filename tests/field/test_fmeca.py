import csv
import json
import math

import pytest
from helpers import MODELS, derive, model, needs_tex, pdf_text, run

import symrel
from symrel.messages import SymrelError

RISK = MODELS / "ageing-risk.yaml"
TEXT = RISK.read_text(encoding="utf-8")
LISTED = "kind: fmeca\nages: [1, 2, 3, 4, 5]\nmodes:\n  M: {severity: 5, detection: 1, reliability: [1, 80%, 0.75, 0.5, 0]}\n"


def found(text):
    return {result.name: [list(row) for row in result.value] for result in derive(text, "fmeca").results}


def test_the_reference_worksheet():
    results = {
        r["name"]: r["value"] for r in json.loads(run("derive", RISK, "fmeca", "--format", "json").stdout)["results"]
    }
    assert results["rpn"] == [[30, 45, 60, 75], [10, 15, 20, 25]]
    assert [round(100 * value, 2) for value in results["reliability"][0]] == [61.57, 45.26, 26.22, 18.75]
    assert results["rpn-grade"] == [["III", "III", "II", "I"], ["IV", "IV", "IV", "III"]]
    assert results["grade"] == results["reliability-grade"] == [["III", "II", "II", "I"]] * 2


def test_an_edge_belongs_to_the_worse_side():
    results = found(LISTED)
    assert (results["occurrence"], results["reliability-grade"]) == (
        [[1, 2, 2, 3, 5]],
        [["IV", "IV", "III", "II", "I"]],
    )
    assert found(LISTED.replace("detection: 1", "detection: 4"))["grade"] == [["IV", "III", "III", "II", "I"]]
    assert (
        found(LISTED.replace("detection: 1", "detection: 4").replace("80%", "0.9").replace("0.75", "0.76"))["grade"][0][
            2
        ]
        == "III"
    )


def test_the_scales_can_be_replaced():
    scales = "scales:\n  severity: 10\n  occurrence: [0, 10%, 50%]\n  grades:\n    - {name: red, rpn_from: 27, reliability_up_to: 0.1}\n    - {name: green}"
    results = found(LISTED.replace("severity: 5", "severity: 9") + scales)
    assert (results["rpn"], results["grade"]) == ([[9, 18, 18, 27, 27]], [["green"] * 3 + ["red"] * 2])


def test_a_mode_may_have_its_own_law_in_other_units():
    results = found(
        TEXT
        + "  own: {severity: 1, detection: 1, failure_rate: 0.02 /day}\n  steady: {severity: 1, detection: 1, power_law: {shape: 1, scale: 0.001}}"
    )
    assert [float(row[1]) for row in results["reliability"][2:]] == pytest.approx([math.exp(-0.25), math.exp(-0.3)])


def test_the_plot_rings_the_disagreements():
    plot = next(line for step in derive(TEXT, "fmeca").steps for line in step.lines if hasattr(line, "curves"))
    assert [(age, plot.levels[level]) for age, level in plot.curves[2].points] == [(1500, "II")]
    assert symrel.load(RISK).draw().startswith("<svg")


@needs_tex
def test_the_worksheet_exports_with_its_texts_as_text(tmp_path):
    (path := tmp_path / "risk.yaml").write_text(
        TEXT.replace("detection: 3", "detection: 3, effect: '=1+1; 50% \\input{x}'"), encoding="utf-8"
    )
    run("derive", path, "worksheet", "--format", "csv", "--lang", "pt", "--out", out := tmp_path / "risk.csv")
    with out.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream, delimiter=";"))
    assert [row["Discordam"] for row in rows] == ["não", "sim", "não", "não", *["sim"] * 4]
    assert (rows[1]["Efeito"], rows[1]["R"][:6], rows[1]["RPN"], rows[1]["Grau"]) == (
        "'=1+1; 50% \\input{x}",
        "0,4525",
        "45",
        "II",
    )
    worksheet = symrel.load(path).derive("worksheet")
    assert worksheet.latex().count("\\begin{tabular}") == 2
    assert "50% \\input{x}" in pdf_text(worksheet.pdf())


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("severity: 5, detection: 3", "severity: 6, detection: 3", 6, "“severity” must be a whole number from 1 to 5"),
        ("detection: 1", "detection: 1.5", 7, "“detection” must be a whole number from 1 to 4"),
        ("1500 h", "500 h", 2, "must be numbers that rise"),
        ("interval: 300 h\n", "", 1, "“interval” is missing"),
        ("power_law: {shape: 1.81, scale: 3.6167e-6}\n", "", 5, "needs “power_law”"),
        ("detection: 1", "detection: 1, reliability: [0.9]", 7, "one reliability for each age"),
        ("modes:", "scales: {occurrence: [0, 0.5, 0.4]}\nmodes:", 5, "must start at 0 and rise"),
        (
            "modes:",
            "scales:\n  grades: [{name: A, rpn_from: 5}, {name: B}]\nmodes:",
            6,
            "“reliability_up_to” is missing",
        ),
        (
            "modes:",
            "scales:\n  grades: [{name: A, rpn_from: 5, reliability_up_to: 25}, {name: B}]\nmodes:",
            6,
            "from the worst to the best",
        ),
    ],
)
def test_a_fault_names_its_line_and_cause(old, new, line, cause):
    with pytest.raises(SymrelError) as caught:
        model(TEXT.replace(old, new))
    assert (caught.value.place.line, cause in str(caught.value)) == (line, True), str(caught.value)


@pytest.mark.parametrize(
    ("part", "answer", "diagnosis"),
    [
        ("b", "30, 45, 60, 75", "correct"),
        ("b", "30, 45, 60, 75.2", "incorrect"),
        ("b", "60, 45, 30, 15", "complement_on_the_way"),
        ("c", "ii", "correct"),
        ("c", "III", "milder_grade"),
        ("c", "VI", "unreadable"),
    ],
)
def test_marking(part, answer, diagnosis):
    verdict = symrel.check(None, answer, exercise="book/28-fmeca", part=part)
    assert (verdict.diagnosis or verdict.verdict) == diagnosis
