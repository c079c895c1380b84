import pytest
from classroom import FREQUENCY, PUMPS, Instructor

LUMPED = """kind: markov
states: [two, one, none]
transitions: [{from: two, to: one, rate: 2*a}, {from: one, to: two, rate: b}, {from: one, to: none, rate: a}, {from: none, to: one, rate: 2*b}]"""
DISGUISES = {
    "renamed": "kind: blocks\nsystem: parallel(pump, spare)\neach: {failure_rate: 3 /h, repair_time: 2 h}",
    "network": "kind: network\nsource: a\nsink: b\nlinks: [{component: X, between: [a, b]}, {component: Y, between: [a, b]}]",
    "fault tree": 'kind: fault_tree\ntop: dark\ngates: {dark: "and(x, y)"}\nevents: {x: p, y: q}',
    "lumped chain": LUMPED,
}
SERIES = {"model": "kind: blocks\nsystem: series(A, B)", "quantity": "reliability"}
GUESS = {"exercise": "appendix/14", "part": "a", "answer": FREQUENCY}


def ways_in(person):
    return [
        person.get("/exercises/appendix/14", seed=7), person.api("exercises/appendix/14"), person.api("check", GUESS),
        person.api("check", GUESS | {"seed": 8}), person.api("preview", GUESS), person.post("/hint", exercise="appendix/14", part="a"),
        person.api("check", {"exercise": "book/21-frequency", "part": "a", "answer": FREQUENCY}),
        person.post("/hint", exercise="book/21-frequency", part="c"),
        person.post("/solution", exercise="appendix/14", part="b"), person.post("/solution", exercise="book/21-frequency", part="c"),
        person.api("derive", {"model": LUMPED, "quantity": "steady-state"}),
    ]  # fmt: skip


@pytest.mark.on_both
def test_an_assigned_exercise_is_withheld_until_the_last_student_has_the_solutions(teacher, anyone, clock):
    assert {reply.status_code for reply in ways_in(anyone)} == {200}
    (student,) = teacher.enrol(1)
    path, _items = teacher.assign(
        "appendix/14", opens_at="2030-07-02T09:00", due_at="2030-07-05T12:00", release_at="2030-07-06T12:00"
    )
    teacher.do(f"{path}/students/{student.id}/extension", due_at="2030-07-09T12:00")
    for time, status in (("2030-07-01 13:00", 403), ("2030-07-07 12:00", 403), ("2030-07-09 12:01", 200)):
        clock(time)
        assert {reply.status_code for person in (anyone, student) for reply in ways_in(person)} == {status}, time
    assert {reply.status_code for reply in ways_in(teacher)} == {200}


def test_the_workbench_knows_an_assigned_model_in_disguise(teacher, anyone):
    teacher.assign("pumps")
    for name, model in DISGUISES.items():
        quantity = next(iter(anyone.api("derive", {"model": model}).json()["quantities"]))
        assert anyone.api("derive", {"model": model, "quantity": quantity}).status_code == 403, name
        html = anyone.do("/workbench", model=model, quantity=quantity)["html"]
        assert ("set in an assignment" in html, "<math" in html) == (True, False), name
        assert anyone.api("derive", {"model": model, "histories": 10}).status_code == 403, name
    assert anyone.api("derive", SERIES).ok


def test_an_assigned_lifetime_withholds_its_own_law_and_no_other(teacher, anyone):
    def derived(law):
        return anyone.api("derive", {"model": f"kind: lifetime\n{law}", "quantity": "mttf"}).status_code

    def checked(exercise):
        return anyone.api("check", {"exercise": exercise, "part": "b", "answer": "1"}).status_code

    teacher.assign("book/05-exponential")
    assert (checked("book/05-exponential"), checked("book/06-weibull")) == (403, 200)
    assert derived("reliability: exp(-(t/eta)^beta)") == 200
    assert [derived(law) for law in ("hazard: k", "hazard: 0.02 /h", "reliability: exp(-3*a*t)")] == [403] * 3


def test_what_has_another_key_stays_open_and_tells_nothing_by_follow_through(teacher, anyone):
    follows = {"exercise": "appendix/14", "part": "b", "answer": "1/μ", "earlier": {"a": "λ²μ/(λ+μ)²"}}
    assert anyone.api("check", follows).json()["diagnosis"] == "follow_through"
    teacher.assign("pumps", "appendix/01")
    assert anyone.api("check", follows).json()["diagnosis"] != "follow_through"
    assert anyone.read("/exercises/appendix/14").count("set in an assignment") == 1
    assert anyone.api("check", {"exercise": "appendix/1", "answer": "0.9"}).status_code == 403
    assert anyone.api("check", {"exercise": "appendix/11", "answer": "0.9"}).ok


def test_an_instructor_closes_practice_and_the_workbench_and_another_cannot_open_them(teacher, anyone):
    def statuses():
        replies = (
            anyone.get("/exercises/appendix/14"),
            anyone.api("check", GUESS),
            anyone.get("/workbench"),
            anyone.api("derive", SERIES),
        )
        return [reply.status_code for reply in replies]

    settings = {"name": "Reliability", "time_zone": "UTC"}
    other = Instructor(teacher.address).register(teacher.invitation(), 2).new_class()
    teacher.do(f"{teacher.course}/settings", closes_practice="on", **settings)
    assert statuses() == [403, 403, 200, 200]
    assert "closed this for now" in anyone.read("/")
    teacher.do(f"{teacher.course}/settings", closes_workbench="on", **settings)
    other.do(f"{other.course}/settings", **settings)
    assert statuses() == [200, 200, 403, 403]
    assert anyone.api("derive", SERIES, teacher.token()).ok


def test_a_part_with_an_assigned_key_closes_the_solutions_of_its_whole_exercise(teacher, anyone, tmp_path):
    (tmp_path / "exercises").mkdir()
    larger = '  - {ask: unavailability, model: {system: "series(parallel(A, B), C)"}}\n'
    (tmp_path / "exercises/own.yaml").write_text(PUMPS + larger, encoding="utf-8")
    assert "<math" in anyone.do("/solution", exercise="course/own", part="d", seed=4)["html"]
    assert "Show the solution" in anyone.read("/exercises/course/own")
    assert anyone.post("/solution", exercise="course/own", part="c").status_code == 400
    teacher.assign("pumps")
    assert anyone.post("/solution", exercise="course/own", part="d").status_code == 403
    assert "Show the solution" not in anyone.read("/exercises/course/own")
    assert anyone.post("/hint", exercise="course/own", part="d").ok
