"""Pools of a timed test's exercises, from each of which every student draws one."""

import hashlib
from collections.abc import Mapping

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session, object_session
from sqlalchemy.orm.attributes import set_committed_value

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.prepared import Lookup
from ..storage.tables import Assignment, Item, Sitting, Student
from .grades import possible
from .refusals import Conflict

POOLS = tuple("ABCDEFGH")
BEGUN = _("Students have begun this test, so its exercises must stay as they are.")
_ITEMS = Lookup(Item, Item.assignment_id == bindparam("assignment"))


def _all_items(assignment: Assignment) -> list[Item]:
    """Each page of a test needs them, and loading them the usual way takes as long as setting the page."""
    if "items" not in vars(assignment) and (db := object_session(assignment)):
        set_committed_value(assignment, "items", _ITEMS.all(db, assignment=assignment.id))
    return assignment.items


def items_of(student: Student, assignment: Assignment) -> list[Item]:
    """The student's own, in the assignment's order. Like their variant, the draw depends on them and the assignment alone."""

    def lot(item: Item) -> bytes:
        return hashlib.sha256(f"{assignment.seed}:{student.identity}:{item.id}".encode()).digest()

    items = _all_items(assignment)
    return [
        item
        for item in items
        if not item.pool or item is min((each for each in items if each.pool == item.pool), key=lot)
    ]


def has_begun(db: Session, assignment: Assignment) -> bool:
    return bool(db.scalar(select(exists().where(Sitting.assignment_id == assignment.id))))


def set_pools(db: Session, assignment: Assignment, pools: Mapping[int, str]) -> None:
    """`pools` has the pool of each item by its id, or "" for one that everyone gets."""
    with writing(db):
        db.refresh(assignment, with_for_update=True)
        if assignment.minutes is None:
            raise InputError(_("Only a timed test has pools."))
        if has_begun(db, assignment):
            raise Conflict(BEGUN)
        for item in assignment.items:
            item.pool = pools.get(item.id) or None
        for pool in POOLS:
            if len({possible([item]) for item in assignment.items if item.pool == pool}) > 1:
                raise InputError(_("The exercises of pool {name} must be worth the same points.", name=pool))
