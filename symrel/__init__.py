"""Derives reliability formulas step by step, prints problem sheets and marks answers.

The names listed here are the public surface; the folders below are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api.checking import check
    from .api.deriving import Derivation, Model, load
    from .api.printing import sheet
    from .marking.verdict import Verdict
    from .messages import SymrelError

__all__ = ["Derivation", "Model", "SymrelError", "Verdict", "check", "load", "sheet"]

# Imported on first use, so that `symrel --help` does not wait for sympy.
_HOMES = {
    **dict.fromkeys(("Derivation", "Model", "load"), ".api.deriving"),
    "SymrelError": ".messages",
    "Verdict": ".marking.verdict",
    "check": ".api.checking",
    "sheet": ".api.printing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
