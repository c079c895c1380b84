"""The requests of the Assignment and Grade Services: finding or making a column, and putting a grade in it."""

from collections.abc import Container
from datetime import UTC, datetime
from typing import Any

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem, TLineItem

from ..course.grades import possible
from ..course.points import rounded
from ..storage.platform_tables import Delivery, PlatformCourse
from ..storage.tables import Assignment
from .calls import Connector, PlatformFault, calling
from .claims import COLUMN_SCOPE, SCORE_SCOPE
from .courses import reference_to


def column_for(assignment: Assignment) -> LineItem:
    """Its tag lets it be found again, whether the platform made it with an activity or symrel did."""
    column = LineItem().set_label(assignment.title).set_tag(f"symrel-{reference_to(assignment)}")
    # A column must be out of something.
    return column.set_score_maximum(float(rounded(possible(assignment.items))) or 1)


def _service(
    connector: Connector, place: PlatformCourse, scope: str, **addresses: str | None
) -> AssignmentsGradesService:
    if scope not in place.scopes or not all(addresses.values()):
        raise PlatformFault("not offered")
    endpoint: Any = {"scope": place.scopes, **addresses}
    return AssignmentsGradesService(connector, endpoint)


def find_or_make_column(
    connector: Connector, place: PlatformCourse, column: LineItem, taken: Container[str | None]
) -> str:
    """Its address. One that is `taken` has been given to another assignment since it got its tag."""

    def fits(found: TLineItem) -> bool:
        return found.get("tag") == column.get_tag() and found.get("id") not in taken

    service = _service(connector, place, COLUMN_SCOPE, lineitems=place.columns_url)
    with calling():
        address = service.find_or_create_lineitem(column, condition=fits).get_id()
    if not isinstance(address, str) or not address.isprintable():
        raise PlatformFault("unreadable")
    return address


def send(connector: Connector, place: PlatformCourse, column_url: str, subject: str, delivery: Delivery) -> None:
    """Moodle keeps a grade only if it is called fully graded, and clears it on a score without points."""
    grade = (
        Grade()
        .set_user_id(subject)
        .set_timestamp(datetime.fromtimestamp(delivery.stamp, UTC).isoformat(timespec="milliseconds"))
    )
    if delivery.points is None or delivery.out_of is None:
        grade.set_activity_progress("Initialized").set_grading_progress("NotReady")
    else:
        grade.set_activity_progress("Submitted").set_grading_progress("FullyGraded")
        grade.set_score_given(delivery.points).set_score_maximum(delivery.out_of)
    service = _service(connector, place, SCORE_SCOPE, lineitem=column_url)
    with calling():
        service.put_grade(grade)
