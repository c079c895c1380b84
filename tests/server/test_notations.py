import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from classroom import FREQUENCY, PASSWORD, Instructor, words_of
from helpers import run

SWAP = "lambda: mu\nmu: lambda"
SWAPPED_FREQUENCY = "2μ²λ/(μ+λ)²"


def set_notation(teacher, text):
    return teacher.post(f"{teacher.course}/settings", name="Reliability", time_zone="UTC", notation=text)


@pytest.mark.on_both
def test_a_class_shows_prints_and_marks_in_its_notation(teacher, verdict):
    (student,), (path, (item,)) = teacher.enrol(1), teacher.assign("appendix/14")
    assert set_notation(teacher, "lambda: \\zeta\nmu: nu").ok
    shown = [
        student.get(f"/my/items/{item}").text,
        student.do(f"/my/items/{item}/hints", part="a", number=1)["html"],
        teacher.get(f"{path}/students/{student.id}").text,
        *(teacher.get(f"{path}/sheet", kind=kind, format="html").text for kind in ("problems", "solutions", "key")),
        student.do(f"/my/items/{item}/preview", part="a", answer="λ + ν")["mathml"],
    ]
    assert [page for page in map(words_of, shown) if "λ" in page or "μ" in page] == []
    assert all("ζ" in words_of(shown[index]) for index in (0, 2, 3, 4, 6))
    assert verdict(student, item, "a", "2ζν/(ζ+ν)²")["verdict"] == "incorrect"
    assert verdict(student, item, "a", "2ζ²ν/(ζ+ν)²")["verdict"] == "correct"
    assert verdict(student, item, "b", "1/(2μ)")["verdict"] == "correct"


def test_an_answer_keeps_its_meaning_when_the_notation_changes(teacher, verdict, service):
    (first, second), (_path, (item,)) = teacher.enrol(2), teacher.assign("appendix/14")
    verdict(first, item, "a", "λ²μ/(λ+μ)²")
    set_notation(teacher, SWAP)
    assert verdict(first, item, "b", "1/λ")["score"] == 0.5
    assert verdict(second, item, "a", FREQUENCY)["verdict"] == "incorrect"
    service.marker.mark_now = lambda _db, _attempt: None
    url = second.answer(item, "a", SWAPPED_FREQUENCY).json()["url"]
    set_notation(teacher, "")
    with service.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE attempts SET leased_until = 0")
    while service.marker.step():
        pass
    assert second.get(url).json()["verdict"] == "correct"


def test_a_faulty_notation_is_refused_and_a_clash_is_shown(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("appendix/14")
    assert "notation:2: " in set_notation(teacher, "P: pi\nMTTF: <b>").json()["error"]
    assert set_notation(teacher, "lambda: r\nmu: nu").ok
    teacher.do(f"{teacher.course}/settings", name="Renamed", time_zone="UTC")
    assert "would write both λ and r as r" in teacher.read(f"{teacher.course}/settings")
    assert verdict(student, item, "a", "2λ²ν/(λ+ν)²")["verdict"] == "correct"


def test_an_old_database_takes_a_notation_and_a_backup_keeps_it(serve, new_database, tmp_path, clock):
    with closing(sqlite3.connect(path := tmp_path / "first.sqlite3")) as connection:
        connection.executescript(Path(__file__).with_name("first_schema.sql").read_text(encoding="utf-8"))
    teacher = Instructor(serve(f"sqlite:///{path}").address)
    teacher.do("/sign-in", email="instructor1@example.org", password=PASSWORD)
    teacher.course = "/classes/1"
    assert set_notation(teacher, "lambda: zeta").ok
    file, target = tmp_path / "term.zip", new_database("sqlite")
    assert run("backup", file, "--database", f"sqlite:///{path}", "--data", tmp_path).exit_code == 0
    assert run("restore", file, "--database", target, "--data", tmp_path / "new").exit_code == 0
    teacher = teacher.at(serve(target).address)
    assert "lambda: zeta" in teacher.read("/classes/1/settings")
    assert teacher.grades() == [2.8, 2.8]


def test_the_route_of_the_workbench_takes_the_options_for_notes(anyone):
    model = "kind: blocks\nsystem: parallel(A, B)\neach: {failure_rate: lambda, repair_rate: mu}"
    asked = {"model": model, "quantity": "mttf", "notation": {"lambda": "z"}, "label": "eq:m", "beamer": True}
    reply = anyone.api("derive", asked | {"steps": "2-", "heading": False, "width": "8cm"}).json()
    assert reply["results"][0]["expression"] == "(3*z + mu)/(2*z**2)"
    assert all("\\label{eq:m}" in reply[form] and "lambda" not in reply[form] for form in ("latex", "beamer"))
    assert '<li value="1"' not in reply["html"]
    assert anyone.api("derive", asked | {"label": "a b"}).status_code == 400
    assert "key: value" in anyone.api("derive", asked | {"notation": "exercises/template.yaml"}).text
