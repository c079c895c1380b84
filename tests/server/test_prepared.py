"""Prepared statements against SQLAlchemy's own way of running them."""

import pytest
from classroom import UNAVAILABILITY
from sqlalchemy import bindparam, exc, inspect, select
from symrel_server.storage.database import new_session, writing
from symrel_server.storage.prepared import Lookup, Prepared, add_quickly, unsaved
from symrel_server.storage.tables import Attempt, Course, Item, Mark, Row, Student, Token

pytestmark = pytest.mark.on_both


def contents(row):
    """With the types, and with the owners that were loaded along with it."""
    own = {name: value for name, value in vars(row).items() if name in inspect(type(row)).attrs}
    return {name: contents(value) if isinstance(value, Row) else (type(value), value) for name, value in own.items()}


def test_a_lookup_loads_what_a_query_would(teacher, service, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", due_at="2030-07-08T12:00")
    verdict(student, item, "a", "U = λ/(λ+μ)\nU^3")
    verdict(student, item, "b", UNAVAILABILITY)
    for table in (Token, Item, Attempt, Mark):
        with new_session(service.engine) as ours, new_session(service.engine) as theirs:
            expected = list(map(contents, theirs.scalars(select(table).order_by(table.id))))
            assert list(map(contents, Lookup(table, table.id > bindparam("id")).all(ours, id=0))) == expected != []


def test_a_row_that_was_looked_up_belongs_to_the_session(teacher, service, db):
    teacher.enrol(1)
    student = Lookup(Student).first(db)
    assert student is db.get(Student, student.id) and student.course is db.scalar(select(Course))
    with writing(db):
        student.name = "Renamed"
        assert Lookup(Student, Student.name == "Renamed").first(db) is student
    with new_session(service.engine) as other:
        assert other.scalar(select(Student.name)) == "Renamed"


def test_a_row_that_is_added_quickly_gets_its_defaults_and_its_errors(teacher, db):
    with writing(db):
        add_quickly(db, course := unsaved(Course, name="100% 'quoted'", time_zone="UTC"))
    assert contents(db.get(Course, course.id)) == contents(course)
    with pytest.raises(exc.IntegrityError) as refusal, writing(db):
        add_quickly(db, unsaved(Token, kind="session", digest="secret", student_id=99))
    assert "secret" not in str(refusal.value)


def test_a_connection_that_was_lost_is_replaced(db):
    one = Prepared(select(Course.id))
    db.connection().connection.dbapi_connection.close()
    with pytest.raises(exc.DBAPIError):
        one.rows(db)
    db.rollback()
    assert one.rows(db) == []
