"""Learning platforms, their courses and users, and the outbox of grades. No earlier table changes."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=True) for name in names]


def _create(table: str, unique: Sequence[str], *columns: sa.Column[Any], **owners: str) -> None:
    """`owners` has, by column, the table with whose rows these are deleted."""
    constraints: list[sa.Constraint] = [
        sa.ForeignKeyConstraint([name], [f"{owner}.id"], name=f"fk_{table}_{name}", ondelete="CASCADE")
        for name, owner in owners.items()
    ]
    if unique:
        constraints.append(sa.UniqueConstraint(*unique, name=f"uq_{table}_{'_'.join(unique)}"))
    op.create_table(
        table,
        *_required(sa.Integer, "id"),
        *_required(sa.Double, "created_at"),
        *columns,
        sa.PrimaryKeyConstraint("id", name=f"pk_{table}"),
        *constraints,
        sqlite_autoincrement=True,
    )
    for name in owners:
        op.create_index(f"ix_{table}_{name}", table, [name])


def upgrade() -> None:
    _create("signing_keys", [], *_required(sa.Text, "private", "public"))
    _create(
        "platforms",
        ["issuer", "client_id"],
        *_required(sa.Text, "issuer", "client_id", "auth_url", "token_url", "keys_url"),
        *_optional(sa.Text, "audience"),
        *_required(sa.JSON, "deployments", "other_origins"),
    )
    _create(
        "platform_instructors",
        ["platform_id", "subject"],
        *_required(sa.Integer, "platform_id", "instructor_id"),
        *_required(sa.Text, "subject"),
        platform_id="platforms",
        instructor_id="instructors",
    )
    _create(
        "platform_courses",
        ["platform_id", "deployment", "context"],
        *_required(sa.Integer, "platform_id", "course_id", "failures"),
        *_required(sa.Text, "deployment", "context", "title"),
        *_required(sa.Boolean, "matches", "roster_wanted"),
        *_optional(sa.Text, "roster_url", "roster_fault", "columns_url", "fault"),
        *_optional(sa.Double, "roster_read_at"),
        *_required(sa.JSON, "scopes"),
        *_required(sa.Double, "leased_until", "retry_at"),
        platform_id="platforms",
        course_id="courses",
    )
    _create(
        "members",
        ["platform_course_id", "subject"],
        *_required(sa.Integer, "platform_course_id"),
        *_optional(sa.Integer, "student_id"),
        *_required(sa.Text, "subject", "name", "number", "email"),
        *_required(sa.Boolean, "enrolled"),
        platform_course_id="platform_courses",
        student_id="students",
    )
    _create(
        "activities",
        ["platform_course_id", "link"],
        *_required(sa.Integer, "platform_course_id"),
        *_optional(sa.Integer, "assignment_id"),
        *_required(sa.Text, "title"),
        *_optional(sa.Text, "link", "column_url"),
        *_required(sa.Boolean, "deep_linked", "paused"),
        *_required(sa.Double, "compare_at"),
        platform_course_id="platform_courses",
        assignment_id="assignments",
    )
    _create(
        "deliveries",
        ["activity_id", "member_id"],
        *_required(sa.Integer, "activity_id", "member_id", "failures"),
        *_optional(sa.Double, "points", "out_of"),
        *_required(sa.Boolean, "waiting"),
        *_required(sa.BigInteger, "stamp"),
        *_optional(sa.Text, "fault"),
        *_required(sa.Double, "retry_at"),
        activity_id="activities",
        member_id="members",
    )
    op.create_index("ix_deliveries_waiting", "deliveries", ["waiting"])
    _create(
        "launches",
        ["nonce"],
        *_required(sa.Integer, "platform_id"),
        *_optional(sa.Integer, "instructor_id"),
        *_required(sa.Text, "nonce"),
        *_required(sa.Boolean, "entered"),
        *_required(sa.JSON, "claims"),
        platform_id="platforms",
        instructor_id="instructors",
    )
