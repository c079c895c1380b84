"""A side with the student's own names replaced by their formulas, so that a key can judge it."""

from functools import cache

from sympy import Expr, Rational

from ...algebra.textbook import written
from ...algebra.written import At, Factors, replaced, size_of
from ...messages import ReadError, _
from ...reading.formulas import Amount
from .floats import Node
from .steps import Entry, Link, Step
from .work import Work

_MOST_NODES = 20_000


class Undefined(ReadError):
    """A name that only the model defines: the student was to work it out."""


def _unknown(name: Expr, entry: Entry, work: Work) -> ReadError:
    side, shown = entry.side, name.args[0] if isinstance(name, At) else name
    if name in work.setting.unstated:
        message = _(
            "Your answer still has {name} in it, which the question does not give. Work that out too.", name=name
        )
        return Undefined(message, side.position, "undefined_symbol", side.line)
    message = _("Say what {name} is, in the symbols of the question or as a number.", name=shown)
    return side.undefined.get(name) or ReadError(message, side.position, "unknown_symbol", side.line)


def closed(entry: Entry, work: Work) -> Amount:
    """Raises ReadError for a name that nothing defines."""
    setting = work.setting

    @cache
    def of_step(step: Step) -> tuple[Expr, int]:
        if step.link is Link.CONVERTED:
            return of_entry(step.entries[-1])
        errors = []
        for each in step.entries:
            try:
                return of_entry(each)
            except ReadError as error:
                errors.append(error)
        raise errors[0]

    def of_name(name: Expr, node: Node, source: Entry) -> tuple[Expr, int]:
        if node.op == "at":
            tree, size = of_name(name, node.parts[0], source)
            return replaced(tree, {node.data: name.args[1]}), size
        if node.op == "*" and node.parts[0].op == "step":
            tree, size = of_name(name, node.parts[0], source)
            return Factors(tree, written(Rational(node.parts[1].data.value).limit_denominator(10**7))), size
        if node.op == "step" and not node.data.is_datum:
            return of_step(node.data)
        if node.op == "unknown" or (
            name not in setting.domains and name not in setting.given and name in source.side.undefined
        ):
            raise _unknown(name, source, work)
        return name, 1

    def of_entry(source: Entry) -> tuple[Expr, int]:
        amount = source.side.amount
        if amount is None:
            raise _unknown(source.node.data, source, work)
        meanings = source.meanings
        if setting.time_unit and source is entry and not entry.unit:
            meanings = work.meanings.in_time_unit(meanings, setting.time_unit)
        found = {name: of_name(name, node, source) for name, node in meanings.items()}
        if not meanings and source.side.undefined:
            raise next(iter(source.side.undefined.values()))
        size = size_of(amount.tree) * max((size for _tree, size in found.values()), default=1)
        if size > _MOST_NODES and any(tree != name for name, (tree, _size) in found.items()):
            message = _("With your names put in, this formula is too long. Work it out further.")
            raise ReadError(message, source.side.position, "too_large", source.side.line)
        put_in = {name: tree for name, (tree, _size) in found.items() if tree is not name}
        tree = replaced(amount.tree, put_in) if put_in else amount.tree
        if source is not entry and amount.unit and not source.unit:
            tree = Factors(tree, written(amount.unit.scale))
        return tree, size_of(tree)

    assert entry.side.amount
    return Amount(of_entry(entry)[0], entry.side.amount.unit)
