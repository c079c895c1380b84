import re
import warnings
from collections import Counter
from decimal import Decimal
from xml.etree import ElementTree

import pytest
import yaml
from helpers import run
from moodle_reader import FIELD, fields_in, read_bank, words
from PIL import Image

import symrel
from symrel.problems.catalogue import find_exercises

BUNDLED = [exercise for group in ("appendix", "book") for exercise in find_exercises(group)]
NOT_MARKED = {("book/17-kolmogorov", "a"), ("book/26-power-law-fit", "a")}
PAIR = {"kind": "blocks", "system": "parallel(A, B)", "each": {"reliability": "R"}}
HOSTILE = r"{1:NM:=7} {#1} ~a#b} \(x\) \[y\] <b>&amp;</b> ]]> @@PLUGINFILE@@/x (h) a/b"


def exported(folder, *exercises, **options):
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("always")
        (path,) = symrel.sheet(*exercises, out=folder, format="moodle", **options)
    return read_bank(path), [str(remark.message) for remark in remarks]


def own_exercise(folder, model=PAIR, **keys):
    path = folder / "own.yaml"
    path.write_text(
        yaml.safe_dump({"title": "Own", "statement": "A system.", "model": model, **keys}, sort_keys=False), "utf-8"
    )
    return path


def as_typed(option):
    return words(option.text).replace(r"\(\displaystyle ", "").replace(r"\)", "")


def plain(feedback):
    return re.sub(r"\\text|[\\(){} ]", "", words(feedback))


def value_of(field, number):
    """What a number in a box stands for, given what is printed around the box."""
    power = re.search(r"10\^\{(-?[0-9]+)\}", field.after)
    number = Decimal(repr(number)).scaleb(int(power[1]) if power else 0).normalize()
    return f"1 - {number:e}" if "1 −" in field.before else f"{number:e}"


def check_numbers(fields, marked):
    """Every range's centre, and both sides of the right range's edges, with the other boxes right."""
    centres = [field.answers[0].range[0] for field in fields]

    def verdict(place, number):
        numbers = [*centres[:place], number, *centres[place + 1 :]]
        return marked([value_of(field, each) for field, each in zip(fields, numbers, strict=True)])

    for place, field in enumerate(fields):
        assert field.answers[0].right
        centre, tolerance = field.answers[0].range
        near = [centre + share * (tolerance or 1) for share in (-1.02, -0.98, 0.98, 1.02)]
        for number in near if place in (0, len(fields) - 1) else ():
            answer = field.matched(number)
            assert bool(verdict(place, number)) == bool(answer and answer.right), number
        for answer in field.answers:
            assert field.matched(answer.range[0]).right == answer.right
            found = verdict(place, answer.range[0])
            assert found.verdict == ("correct" if answer.right else "incorrect"), answer
            if len(fields) == 1 and not answer.right:
                assert field.matched(answer.range[0]) is answer
                assert words(answer.feedback) == found.message, answer


def check_choices(field, marked):
    right = [as_typed(each) for each in field.answers if each.right]
    assert marked(", ".join(right))
    assert len({each.text for each in field.answers}) == len(field.answers) > len(right)
    for wrong in (each for each in field.answers if not each.right):
        found = marked(", ".join([*right, as_typed(wrong)]) if "RESPONSE" in field.kind else as_typed(wrong))
        assert found.verdict == "incorrect", wrong
        if field.kind == "MULTICHOICE_VS":
            assert plain(wrong.feedback) == plain(found.message), wrong


def check_against_the_marker(question, exercise, seed, lang="en"):
    """Each answer of the bank is typed into symrel as a student would type it."""
    for label, fields in question.parts.items():
        width = 1
        if len(fields) > 1:
            row = next(row for row in question.text.split(f"{label})</strong>")[1].split("<tr>") if FIELD.search(row))
            width = len(fields_in(row.split("</tr>")[0]))

        def marked(answer, label=label, width=width):
            if isinstance(answer, list):
                rows = [", ".join(answer[start : start + width]) for start in range(0, len(answer), width)]
                answer = answer[0] if len(answer) == 1 else "[" + ", ".join(f"[{row}]" for row in rows) + "]"
            return symrel.check(None, answer, exercise=str(exercise), part=label, seed=seed, lang=lang)

        if fields and fields[0].kind == "NUMERICAL":
            check_numbers(fields, marked)
        elif fields:
            check_choices(*fields, marked)


@pytest.mark.parametrize(("seed", "exercise"), list(enumerate(BUNDLED)), ids=[each.id for each in BUNDLED])
def test_moodle_and_symrel_give_the_same_verdicts(tmp_path, seed, exercise):
    lang = "pt" if seed % 2 else "en"
    (question,), remarks = exported(tmp_path, exercise.id, seed=seed, lang=lang)
    check_against_the_marker(question, exercise.id, seed, lang)
    for part in exercise.parts:
        fields = question.parts[part.label]
        is_drawn = (part.file.ask or "").endswith(("-diagram", "-tree"))
        assert bool(fields) != (is_drawn or part not in exercise.marked_parts or (exercise.id, part.id) in NOT_MARKED)
        is_changed = not fields or fields[0].kind in ("MULTICHOICE_VS", "MULTIRESPONSE_S")
        assert any(f"({part.label})" in remark for remark in remarks) == is_changed
    shares = {
        sum(field.weight for field in question.parts[part.label]) / part.points
        for part in exercise.parts
        if question.parts[part.label]
    }
    assert len(shares) == 1
    for tag, text in (("questiontext", FIELD.sub("", question.text)), ("generalfeedback", question.feedback)):
        assert set(re.findall(r'src="@@PLUGINFILE@@/(.*?)"', text)) == question.files[tag].keys()
        assert text.count(r"\(") == text.count(r"\)")
        assert not re.search(r"\\\[|\$\$|<math|<svg|\{[^}]*[<>]", text)
        ElementTree.fromstring("<all>" + re.sub(r"<(?:img|wbr)[^>]*>", "", text) + "</all>")


def test_the_command_writes_a_question_for_each_variant_in_a_category_for_each_exercise(tmp_path):
    result = run("sheet", "appendix/14", "book/20-mttf", "--format", "moodle", "--variants", "3", "--out", tmp_path)
    assert result.stdout.strip() == str(tmp_path / "questions.xml")
    assert "book/20-mttf has only 1 of the 3 variants." in result.stderr
    questions = read_bank(tmp_path / "questions.xml")
    assert sorted(Counter(tuple(each.category) for each in questions).values()) == [1, 3]
    assert len({each.text for each in questions}) == 4
    for question in questions[:3]:
        assert question.category == ["symrel", "Two alternators (appendix/14)"]
        assert "Two alternators" in question.name
        check_against_the_marker(question, "appendix/14", int(re.match(r"Variant ([0-9]+)", question.name)[1]))
        assert ElementTree.fromstring(next(iter(question.files["questiontext"].values()))).tag.endswith("svg")


@pytest.mark.parametrize("copies", [2, 4, 6, 12])
def test_a_rare_failure_keeps_its_digits(tmp_path, copies):
    model = PAIR | {"system": f"parallel({', '.join(f'C{index}' for index in range(copies))})"}
    parts = [{"ask": "reliability"}, {"ask": "unreliability"}]
    path = own_exercise(tmp_path, model, parameters={"R": "0.997"}, parts=parts)
    (question,), _remarks = exported(tmp_path, path)
    for label, (field,) in question.parts.items():
        exponent = re.search(r"10\^\{(-?[0-9]+)\}", field.after)
        rare = 0.003**copies / 10 ** (int(exponent[1]) if exponent else 0)
        for factor, is_right in ((1.004, True), (0.996, True), (1.006, False), (0.994, False), (0, False)):
            answer = field.matched(1 - factor * rare if label == "a" and not field.before else factor * rare)
            assert bool(answer and answer.right) == is_right


def test_counts_percentages_and_approximations_are_marked_as_symrel_marks_them(tmp_path):
    model = PAIR | {"each": {"failure_rate": "2 /year", "repair_time": "110 h"}}
    parts = [
        {"ask": "availability", "unit": "%"},
        {"ask": "unavailability", "accuracy": "either"},
        {"ask": "mttf", "unit": "day", "count": True},
        {"ask": "frequency", "tolerance": "5%", "points": "0.5"},
    ]
    path = own_exercise(tmp_path, model, parts=parts)
    (question,), remarks = exported(tmp_path, path)
    check_against_the_marker(question, path, None)
    assert not remarks
    assert [sum(answer.right for answer in field.answers) for (field,) in question.parts.values()] == [1, 2, 2, 1]
    assert [field.weight for (field,) in question.parts.values()] == [2, 2, 2, 1]


def test_an_authors_text_stays_text(tmp_path):
    Image.new("RGB", (4, 4)).save(tmp_path / "plant.png")
    cases = {HOSTILE: {"set": {"R": "0.9"}}, "=%50%": {"set": {"R": "0.8"}}}
    path = own_exercise(
        tmp_path,
        title=HOSTILE,
        statement=[HOSTILE, {"picture": "plant.png", "caption": HOSTILE}],
        parameters={"R": "0.9"},
        parts=[{"ask": "reliability", "text": HOSTILE, "cases": cases, "best": "highest"}],
    )
    (question,), _remarks = exported(tmp_path, path)
    (field,) = fields_in(question.text)
    assert [(each.right, words(each.text)) for each in field.answers] == [(True, HOSTILE), (False, "=%50%")]
    outside = FIELD.sub("", question.text)
    assert words(outside).count(HOSTILE) == 3
    assert outside.count("@@PLUGINFILE@@") == len(question.files["questiontext"]) == 1
    assert not re.search(r"[{}\\]|<b>|\(h\)", outside)
    assert not re.search(r"\{#|\{[0-9]*:[A-Z]|<b>|\\\[", question.feedback)
    assert question.category[1].startswith(HOSTILE)


def test_a_set_gives_its_title_its_points_and_its_notation(tmp_path):
    entry = {"exercise": "book/20-mttf", "parts": ["b", "c"], "points": {"b": "3", "c": "1.5"}}
    text = yaml.safe_dump({"title": "Week 3/4", "notation": {"lambda": "alpha"}, "exercises": [entry]})
    (tmp_path / "set.yaml").write_text(text, "utf-8")
    (question,), _remarks = exported(tmp_path, tmp_path / "set.yaml")
    assert question.category[0] == "Week 3/4"
    assert [field.weight for (field,) in question.parts.values()] == [6, 3]
    assert r"\alpha" in question.parts["b"][0].answers[0].text
    assert r"\lambda" not in question.text + question.feedback


def test_what_cannot_be_written_is_refused_with_the_reason(tmp_path):
    path = own_exercise(tmp_path, parts=[{"ask": "block-diagram"}])
    questions, remarks = exported(tmp_path / "both", path, "appendix/14")
    assert len(questions) == 1
    assert "is left out" in remarks[-1]
    with pytest.raises(symrel.SymrelError, match="Its answer is a drawing"):
        exported(tmp_path / "none", path)
    assert not (tmp_path / "none").exists()
    with pytest.raises(symrel.SymrelError, match="in place of “roster”"):
        exported(tmp_path, "appendix/14", roster="class.csv")
