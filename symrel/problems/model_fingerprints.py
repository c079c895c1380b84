"""Recognises an assigned model under other names and numbers, so that it can be withheld."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import lru_cache

from ..derivation import Sets
from ..messages import SymrelError, _
from ..models import Model, Request
from ..models.markov.chain import Chain
from ..models.markov.model import MarkovModel
from ..models.quantities import COMPLEMENTS
from ..models.systems.model import SystemModel
from ..models.systems.standby import Standby
from .comparing import case_labels, table_rows
from .exercise import Exercise, Variant
from .withholding import PartFingerprint, Withheld, Withholding

IN_AN_ASSIGNMENT = _("This is set in an assignment, and is closed here until the solutions are released.")
_MOST_COMPONENTS_AS_A_CHAIN = 5
_MOST_ROWS = 12
_ROUNDS = 6


def _digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


def _refined(
    colours: Mapping[Hashable, str],
    neighbours: Mapping[Hashable, Iterable[Hashable]],
    gather: Callable[[Iterable[str]], Iterable[str]],
) -> str:
    """Each node takes on its neighbours' colours, and the colours in the end do not depend on the nodes' names."""
    for _round in range(_ROUNDS):
        colours = {
            node: _digest((colour, sorted(gather(colours[other] for other in neighbours[node]))))
            for node, colour in colours.items()
        }
    return _digest(sorted(gather(colours.values())))


def _of_chain(chain: Chain) -> str:
    """Equal colours count once, so a chain and its lumped form have the same shape."""
    colours: dict[Hashable, str] = {state: str((state in chain.initial, chain.discrete)) for state in chain.graph}
    return _refined(colours, dict(chain.graph.items()), set)


def _of_structure(model: SystemModel) -> str:
    """By its minimal cuts, which are the same for a diagram, a network and a fault tree."""
    try:
        cuts = model.result_of(Request("cuts")).results[0].form
    except SymrelError:
        cuts = None
    if not isinstance(cuts, Sets):
        return f"{len(model.system.components)} components"
    links: dict[Hashable, list[Hashable]] = {}
    for cut in cuts.members:
        links[cut] = list(cut)
        for name in cut:
            links.setdefault(name, []).append(cut)
    standing_by = {name for name, component in model.system.components.items() if isinstance(component.life, Standby)}
    return _refined({node: str((isinstance(node, tuple), node in standing_by)) for node in links}, links, list)


def _of_model(model: Model) -> PartFingerprint:
    if isinstance(model, MarkovModel):
        return PartFingerprint(None, _of_chain(model.state_diagram()))
    if not isinstance(model, SystemModel):
        return PartFingerprint(type(model).__name__, None)
    try:
        small = len(model.system.components) <= _MOST_COMPONENTS_AS_A_CHAIN
        chain = _of_chain(model.state_diagram()) if small else None
    except SymrelError:
        chain = None
    return PartFingerprint(_of_structure(model), chain)


@lru_cache(maxsize=1024)
def fingerprints_of(exercise: Exercise, name: str) -> frozenset[PartFingerprint]:
    """The fingerprints of every case and row of a part. A quantity and its complement count as one."""
    part = exercise.part(name)
    ask, table, variant = part.file.ask, part.file.table, Variant(exercise)
    if ask is None:
        return frozenset()
    rows = [{table.over: text} for text in table_rows(part)[:_MOST_ROWS]] if table else [{}]
    models = (variant.model(part, case, row) for case in case_labels(variant, part) for row in rows)
    return frozenset(_of_model(model)._replace(ask=min(ask, COMPLEMENTS.get(ask, ask))) for model in models)


def is_withheld(withholding: Withholding, exercise: Exercise, part: str, any_quantity: bool = False) -> bool:
    """Whether a part has the key of an assigned one; with `any_quantity`, whether its steps might show that key."""
    return exercise.id in withholding.assigned or any(
        own.resembles(other) and (any_quantity or own.ask == other.ask)
        for other in withholding.fingerprints
        for own in fingerprints_of(exercise, part)
    )


def is_model_withheld(withholding: Withholding, model: Model) -> bool:
    """Whether a model is that of an assigned part, whatever is asked of it."""
    return bool(withholding.fingerprints) and any(map(_of_model(model).resembles, withholding.fingerprints))


def refuse_withheld(withholding: Withholding, exercise: Exercise, part: str, any_quantity: bool = False) -> None:
    if is_withheld(withholding, exercise, part, any_quantity):
        raise Withheld(IN_AN_ASSIGNMENT)
