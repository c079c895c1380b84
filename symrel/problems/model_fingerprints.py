"""Recognises an assigned model under other names and numbers, so that it can be withheld."""

from functools import lru_cache

from ..messages import _
from ..models import Model
from ..models.quantities import COMPLEMENTS
from .comparing import case_labels, table_rows
from .exercise import Exercise, Variant
from .withholding import PartFingerprint, Withheld, Withholding

IN_AN_ASSIGNMENT = _("This is set in an assignment, and is closed here until the solutions are released.")
_MOST_ROWS = 12


def _fingerprint(model: Model, ask: str = "") -> PartFingerprint:
    structure, chain = model.fingerprint()
    return PartFingerprint(structure, chain, ask)


@lru_cache(maxsize=1024)
def fingerprints_of(exercise: Exercise, name: str) -> frozenset[PartFingerprint]:
    """The fingerprints of every case and row of a part. A quantity and its complement count as one."""
    part = exercise.part(name)
    ask, table, variant = part.file.ask, part.file.table, Variant(exercise)
    if ask is None:
        return frozenset()
    rows = [{table.over: text} for text in table_rows(part)[:_MOST_ROWS]] if table else [{}]
    models = (variant.model(part, case, row) for case in case_labels(variant, part) for row in rows)
    quantity = min(ask, COMPLEMENTS.get(ask, ask))
    return frozenset(_fingerprint(model, quantity) for model in models)


def is_withheld(withholding: Withholding, exercise: Exercise, part: str, any_quantity: bool = False) -> bool:
    """Whether a part has the key of an assigned one; with `any_quantity`, whether its steps might show that key."""
    return exercise.id in withholding.assigned or any(
        own.resembles(other) and (any_quantity or own.ask == other.ask)
        for other in withholding.fingerprints
        for own in fingerprints_of(exercise, part)
    )


def is_model_withheld(withholding: Withholding, model: Model) -> bool:
    """Whether a model is that of an assigned part, whatever is asked of it."""
    if not withholding.fingerprints:
        return False
    return any(map(_fingerprint(model).resembles, withholding.fingerprints))


def refuse_withheld(withholding: Withholding, exercise: Exercise, part: str, any_quantity: bool = False) -> None:
    if is_withheld(withholding, exercise, part, any_quantity):
        raise Withheld(IN_AN_ASSIGNMENT)
