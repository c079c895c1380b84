import re

import pytest
from helpers import needs_tex, pdf_text, run
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

import symrel
from symrel.derivation import Figure
from symrel.problems.marks import shared_marks
from symrel.problems.sets import find_set
from symrel.sheets.content import sheet_content
from symrel.sheets.tex import typeset

LONG = """title: Long
statement: A network.
model: {kind: markov, states: [a, b, c, d], down: [d], transitions: [
  {from: a, to: b, rate: p}, {from: b, to: c, rate: q}, {from: c, to: d, rate: r}, {from: d, to: a, rate: s},
  {from: b, to: a, rate: u}, {from: c, to: a, rate: v}, {from: d, to: b, rate: w}, {from: a, to: c, rate: x},
  {from: c, to: b, rate: y}, {from: b, to: d, rate: z}]}
parts: [{ask: availability}, {text: Comment., comment: It is seldom down.}]
"""


def printed(folder, text, format="tex", **options):
    (folder / "set.yaml").write_text(text, encoding="utf-8")
    paths = symrel.sheet(folder / "set.yaml", out=folder / "out", format=format, solutions=True, **options)
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}


@pytest.mark.parametrize(
    ("total", "weights", "marks"),
    [
        ("5", [1, 1, 1], ["1.5", "1.5", "2"]),
        ("4", [1, 3], ["1", "3"]),
        ("2", [1, 20, 0], ["0.5", "1.5", "0"]),
        ("1", [1, 1, 1], ["0.25", "0.25", "0.5"]),
        ("1.2", [1, 1], ["0.6", "0.6"]),
    ],
)
def test_points_are_shared_in_marks_that_one_would_write(total, weights, marks):
    assert shared_marks(Rational(total), list(map(Rational, weights))) == list(map(Rational, marks))


@given(st.lists(st.integers(1, 30), min_size=1, max_size=8), st.integers(0, 60))
def test_half_marks_add_up_and_leave_no_part_without(weights, more):
    total = Rational(len(weights) + more, 2)
    marks = shared_marks(total, list(map(Rational, weights)))
    assert sum(marks) == total
    assert all(mark > 0 and (2 * mark).is_Integer for mark in marks)


@needs_tex
@pytest.mark.parametrize(
    ("lang", "words"),
    [("en", ("Name:", "Duration: 2 h 30 min", "Total 20")), ("pt", ("Nome:", "Assinatura:", "(b) 1,5"))],
)
def test_the_example_exam_has_a_cover_of_its_own_and_nothing_overfull(tmp_path, lang, words):
    for path in symrel.sheet("sets/exam", out=tmp_path, format="tex", solutions=True, lang=lang, seed=5):
        pdf, log = typeset(path.read_text(encoding="utf-8"), path.name)
        assert not re.findall(r"Overfull.*|Missing character.*", log), path.name
        first_page = " ".join(pdf_text(pdf).split("\f")[0].split())
        assert all(word in first_page for word in words) == (path.stem == "problems")


def test_a_set_hides_references_notes_and_advice_but_not_demands(tmp_path):
    entries = "exercises: [appendix/07, appendix/14, book/20-mttf]\n"
    shown = printed(tmp_path, entries, "html")["problems"]
    hidden = printed(tmp_path, entries + "hide: [references, notes, advice]", "html")["problems"]
    for words in ("Appendix", "stand-in", "significant digits"):
        assert (words in shown, words in hidden) == (True, False), words
    assert all(words in hidden for words in ("Give a formula.", "not an approximation"))


def test_room_is_left_on_the_problem_sheet_alone(tmp_path):
    found = printed(tmp_path, "space: 3 cm\nexercises: [{exercise: appendix/06, space: {b: 5 lines, c: 0}}]", "html")
    assert re.findall(r"height: (\d+)mm", found["problems"]) == ["30", "40"]
    assert 'class="room"' not in found["solutions"]


def test_every_scheme_adds_up_to_its_part_in_half_marks(tmp_path):
    (path := tmp_path / "set.yaml").write_text("cover:\nexercises: [{exercise: appendix, points: 7}, book]")
    problems = find_set([str(path)])
    for exercise, problem in zip(problems.exercises, sheet_content(problems, "key", None).problems, strict=True):
        for part, question in zip(exercise.parts, problem.questions, strict=True):
            marks = [award.marks for award in question.scheme]
            assert sum(marks) == (part.points if part.file.ask else 0), (exercise.id, part.id)
            assert all((2 * mark).is_Integer and mark > 0 for mark in marks), (exercise.id, part.id)


@needs_tex
@pytest.mark.parametrize("scheme", ["true", "false"])
def test_a_key_has_every_answer_and_breaks_a_long_one(tmp_path, scheme):
    (tmp_path / "long.yaml").write_text(LONG)
    key = printed(tmp_path, f"marking_scheme: {scheme}\nexercises: [long.yaml]")["key"]
    pdf, log = typeset(key, "key")
    assert "\\allowbreak" in key
    assert "Overfull" not in log
    assert "It is seldom down." in pdf_text(pdf)
    html = printed(tmp_path, f"marking_scheme: {scheme}\nexercises: [long.yaml]", "html")["key"]
    assert all(mark in html for mark in (") / (", "<wbr/>"))


def test_no_problem_prints_a_diagram_twice():
    for problem in sheet_content(find_set(["appendix", "book"]), "solutions", None).problems:
        lines = [line for question in problem.questions for step in question.steps for line in step.lines]
        drawn = [problem.figure, *(question.figure for question in problem.questions), *lines]
        figures = [each for each in drawn if isinstance(each, Figure)]
        assert len(figures) == len(set(figures)), problem.title


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("space: 6", "“6 cm”"),
        ("space: 40 cm", "which is the most"),
        ("hide: [refs]", "references, notes, advice"),
        ("cover: {duraton: 2 h}", "Did you mean “duration”?"),
        ("  - {exercise: appendix/14, points: {z: 1}}", "no part “z”"),
        ("  - {exercise: appendix/14, points: {a: -1}}", "cannot be negative"),
    ],
)
def test_a_bad_key_of_an_exam_is_named_with_its_line(tmp_path, line, cause):
    (tmp_path / "set.yaml").write_text(f"exercises:\n  - appendix/01\n{line}\n")
    result = run("sheet", tmp_path / "set.yaml", "--format", "tex", "--out", tmp_path)
    assert (result.exit_code, "set.yaml:3: " in result.stderr) == (2, True)
    assert cause in result.stderr


@needs_tex
def test_long_and_wide_tables_and_a_page_of_room_fit_the_page(tmp_path):
    long = ", ".join(f"[Unit {n}, {n}, a remark of several words]" for n in range(60))
    wide = ", ".join(f"{n}000.125" for n in range(12))
    tables = f"[{{table: {{headings: [U, a, b], rows: [{long}]}}}}, {{table: {{rows: [[{wide}], [{wide}]]}}}}]"
    (tmp_path / "long.yaml").write_text(LONG.replace("A network.", tables))
    pdf, log = typeset(printed(tmp_path, "space: 1 page\nexercises: [long.yaml, appendix/06]")["problems"], "sheet")
    assert "Overfull" not in log
    assert all(cell in pdf_text(pdf).split() for cell in ("59", "10000.125", "11000.125"))
