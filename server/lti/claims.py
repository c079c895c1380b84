"""What a platform says in a launch and in a roster, as far as symrel uses it."""

import re
from typing import Annotated, Any

from pydantic import AliasPath, BaseModel, BeforeValidator, Field

from symrel.problems import roster

from ..course.rosters import LONGEST_CELL

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
COLUMN_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"

# A role in the course, or the one of which it is a kind: "membership/Instructor#TeachingAssistant" is an instructor.
# Roles in the institution do not count, since a professor may be a student in somebody else's course.
_ROLE = re.compile(r"http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/](\w+)(?:#\w+)?|(\w+)")
_NOT_TEXT = re.compile("[\0-\x1f\ud800-\udfff]")


def _shown(value: object) -> object:
    """A name or a title is cut to what can be stored, so that nobody is shut out for it."""
    return " ".join(_NOT_TEXT.sub(" ", "" if value is None else str(value)).split())[:LONGEST_CELL]


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


Words = Annotated[str, BeforeValidator(_shown)]
Id = Annotated[str, Field(min_length=1, max_length=255, pattern=r"^[^\x00]*$"), BeforeValidator(_as_text)]
Address = Annotated[str, Field(max_length=2000, pattern=r"^[^\x00]*$")]


def _at(claim: str, part: str, default: Any = None) -> Any:
    return Field(default, validation_alias=AliasPath(claim, part))


class User(BaseModel):
    """A platform's user in one course. A platform may keep back everything but their `subject`, which is its id of them."""

    subject: Id
    roles: list[str]
    name: Words = ""
    given_name: Words = ""
    family_name: Words = ""
    email: Words = ""
    number: Words = ""

    def _has_role(self, *names: str) -> bool:
        return any((found := _ROLE.fullmatch(role)) and (found[1] or found[2]) in names for role in self.roles)

    @property
    def teaches(self) -> bool:
        return self._has_role("Instructor", "Administrator")

    @property
    def studies(self) -> bool:
        return self._has_role("Learner") and not self.teaches

    @property
    def details(self) -> roster.Student:
        name = self.name or f"{self.given_name} {self.family_name}".strip()[:LONGEST_CELL]
        return roster.Student(name, self.number, self.email)


class ListedUser(User):
    """A row of a platform's roster."""

    subject: Id = Field(validation_alias="user_id")
    number: Words = Field("", validation_alias="lis_person_sourcedid")
    status: str | None = None

    @property
    def is_enrolled(self) -> bool:
        return self.studies and self.status in (None, "Active")


class Claims(User):
    """A launch: who has opened which link of which course, and where that course's services are."""

    subject: Id = Field(validation_alias="sub")
    roles: list[str] = Field(validation_alias=LTI + "roles")
    number: Words = _at(LTI + "lis", "person_sourcedid", "")
    kind: str = Field(validation_alias=LTI + "message_type")
    deployment: Id = Field(validation_alias=LTI + "deployment_id")
    context: Id = _at(LTI + "context", "id", ...)
    course_title: Words = _at(LTI + "context", "title", "")
    link: Id | None = _at(LTI + "resource_link", "id")
    link_title: Words = _at(LTI + "resource_link", "title", "")
    locale: Words = _at(LTI + "launch_presentation", "locale", "")
    assignment: Words = _at(LTI + "custom", "assignment", "")
    roster_url: Address | None = _at(_ROSTER, "context_memberships_url")
    columns_url: Address | None = _at(_GRADES, "lineitems")
    column_url: Address | None = _at(_GRADES, "lineitem")
    scopes: list[str] = _at(_GRADES, "scope", [])
    return_url: Address = _at(DEEP_LINKING, "deep_link_return_url", "")
    takes_several: Any = _at(DEEP_LINKING, "accept_multiple")
    return_data: Any = _at(DEEP_LINKING, "data")

    @property
    def asks_for_content(self) -> bool:
        return self.kind == "LtiDeepLinkingRequest"
