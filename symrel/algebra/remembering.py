"""A cache for what follows from a student's formula. It keeps the formula too, so it takes no long one."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from sympy import Expr

from .written import size_of

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_NODES = 150
_CACHES: list[Any] = []


def remembered(entries: int) -> Callable[[Function], Function]:
    """As `lru_cache`, for a function whose first argument is a written tree. A large one is worked on each time."""

    def decorated(function: Function) -> Function:
        _CACHES.append(cached := lru_cache(maxsize=entries)(function))

        @wraps(function)
        def chosen(tree: Expr, *others: Any) -> Any:
            return (cached if size_of(tree) <= _MOST_NODES else function)(tree, *others)

        return cast(Function, chosen)

    return decorated


def forget_formulas() -> None:
    """For a benchmark that times an answer again as if it were new."""
    for cache in _CACHES:
        cache.cache_clear()
