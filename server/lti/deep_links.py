"""Deep linking: the answer to a platform that has asked an instructor which assignments to put in its course."""

from collections.abc import Sequence
from typing import Any

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..course import tokens
from ..storage.platform_tables import PlatformCourse
from ..storage.tables import Assignment
from . import platforms
from .calls import PlatformFault
from .claims import Claims
from .courses import activities_of, reference_to
from .registering import Tool
from .scores import column_for

_DATA = "https://purl.imsglobal.org/spec/lti-dl/claim/data"


def takes_several(claims: Claims) -> bool:
    return claims.takes_several in (True, "true")


def _resource(tool: Tool, assignment: Assignment, with_column: bool) -> DeepLinkResource:
    resource = DeepLinkResource().set_title(assignment.title).set_url(tool.launch_url)
    resource.set_custom_params({"assignment": reference_to(assignment)})
    return resource.set_lineitem(column_for(assignment)) if with_column else resource


def response(
    db: Session, place: PlatformCourse, claims: Claims, tool: Tool, assignments: Sequence[Assignment], overview: bool
) -> str:
    """The signed message for the browser to take back. `overview` adds a link to all of a student's assignments."""
    if platforms.origin_of(claims.return_url) not in platforms.origins_of(place.platform):
        raise PlatformFault("elsewhere")
    # A second column would count the assignment twice in the course's total.
    graded = {each.assignment_id for each in activities_of(db, place) if each.column_url and not each.link}
    resources = [_resource(tool, assignment, assignment.id not in graded) for assignment in assignments]
    if overview:
        resources.append(DeepLinkResource().set_title(place.course.name).set_url(tool.launch_url))
    if len(resources) > 1 and not takes_several(claims):
        raise InputError(_("This platform takes one assignment at a time."))
    settings: Any = {"data": claims.return_data}
    link = DeepLink(platforms.registration_of(db, place.platform), claims.deployment, settings)
    # The library's nonce would tell the machine's hardware address.
    message = link.get_message_jwt(resources) | {"nonce": tokens.new_secret()}
    if claims.return_data is None:
        del message[_DATA]
    return str(link.encode_jwt(message))
