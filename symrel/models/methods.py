"""The table of a model's methods: which quantities it has, and how each is derived.

A model lists its rows in `Model.table`. The quantities and the methods that users are offered, and the derivation
that answers a request, are all read from that list. For example, a model with two ways to its reliability has

    [
        Method(["reliability"], self.by_reduction, name="reduction"),
        Method(["reliability"], self.by_paths, name="paths", refusal=self.unless_coherent),
        Method(["mttf"], self.mean_life),
    ]
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from ..messages import Text
from .outline import Outline
from .request import Request


@dataclass(frozen=True)
class Method:
    """One way to derive some quantities. A request goes to the first row that has its quantity and suits it."""

    quantities: Collection[str]
    derive: Callable[[Request], Outline]
    # What `--method` calls it. A row without a name takes a request for any method that no row above it has taken.
    name: str | None = None
    # Says why the method does not hold for this model or request. It is asked before any work, so it must be quick.
    refusal: Callable[[Request], Text | None] = lambda _request: None
    # False passes a request on to the rows below.
    suits: Callable[[Request], bool] = lambda _request: True
    # The plan of its derivations, unless `derive` gives one of its own.
    plan: Text = ""


def quantities_in(table: Iterable[Method]) -> list[str]:
    return list(dict.fromkeys(quantity for method in table for quantity in method.quantities))


def names_for(table: Iterable[Method], quantity: str) -> tuple[str, ...]:
    """What `--method` may be for a quantity."""
    return tuple(dict.fromkeys(method.name for method in table if method.name and quantity in method.quantities))


def method_for(table: Iterable[Method], request: Request) -> Method:
    for method in table:
        named = request.method_name is None or method.name in (None, request.method_name)
        if request.quantity in method.quantities and named and method.suits(request):
            return method
    raise LookupError(f"no row of the table takes {request}")
