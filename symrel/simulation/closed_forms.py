"""The exact values that estimates are shown beside."""

from sympy import Rational

from ..derivation import Result
from ..messages import SymrelError
from ..models import Model, Request
from ..models.quantities import QUANTITIES


def closed_form(model: Model, quantity: str, states: tuple[str, ...]) -> tuple[Result, ...]:
    """No result where there is none, or where it is too large to find."""
    try:
        request = Request(quantity, states=states if QUANTITIES[quantity].of_states else ())
        results = model.for_a_number(quantity).derive(request).results
    except SymrelError:
        return ()
    return results if all(isinstance(result.value, Rational) for result in results) else ()
