"""The pictures that a model can be drawn as."""

from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from sympy import Expr, Rational

from ..algebra.balls import NO_VALUE
from ..algebra.names import TIME
from ..algebra.units import DURATION
from ..algebra.written import replaced, symbols_of
from ..derivation import Curve, Figure, Plot
from ..messages import InputError, Listing, NoAnswer, _
from .field.power_law_fit import FailureLog
from .field.worksheet import Fmeca
from .markov.figures import curves, probability_tree, state_figure
from .markov.model import MarkovModel
from .model import Model
from .request import Request
from .systems.figures import block_figure
from .systems.model import SystemModel

VIEWS = ("model", "blocks", "states", "tree", "curve")
_POINTS = 60


def _level(model: Model, reliability: Expr) -> float:
    with suppress(*NO_VALUE):
        return max(float(model.parameters.number(reliability) or 0), 0.0)
    return 0.0


def _reliability_curve(model: Model) -> Plot | None:
    amounts = {symbol: amount for symbol, amount in model.parameters.amounts.items() if symbol != TIME}
    free = replace(model, parameters=replace(model.parameters, amounts=amounts))
    result, mean = free.derive(Request("reliability")).results[0], free.derive(Request("mttf")).results[0].value
    if not isinstance(mean, Rational) or symbols_of(result.form) - free.parameters.values.keys() != {TIME}:
        return None
    times = [Rational(3 * float(mean) * k / _POINTS) for k in range(1, _POINTS + 1)]
    # A life that ends has a formula that goes on below 0, or rises again.
    levels = accumulate((_level(free, replaced(result.form, {TIME: time})) for time in times), min)
    points = ((0.0, 1.0), *zip(map(float, times), levels, strict=True))
    return Plot(model.parameters.axis(TIME, DURATION), Listing((result.line.terms[0],)), (Curve("", points),))


def figure_of(model: Model, view: str) -> Figure:
    if view not in VIEWS:
        raise InputError(_("“{name}” must be one of: {choices}.", name="view", choices=VIEWS))
    figure: Figure | None
    if view == "model":
        figure = model.figure() or (model.curve() if isinstance(model, Fmeca) else None)
    elif view == "curve" and isinstance(model, Fmeca | FailureLog):
        figure = model.curve()
    elif view == "blocks":
        figure = block_figure(model.system) if isinstance(model, SystemModel) else None
    elif view == "curve":
        figure = curves(model.chain) if isinstance(model, MarkovModel) else _reliability_curve(model)
    else:
        figure = (state_figure if view == "states" else probability_tree)(model.state_diagram())
    if figure is None:
        raise NoAnswer(_("This model has no such figure, lacks the numbers for it, or is too large to draw."))
    return figure
