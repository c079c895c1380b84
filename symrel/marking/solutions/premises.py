"""A student's equations in unknowns, such as the balance equations. A later one must follow from all of them together."""

from collections.abc import Iterator, Sequence

from sympy import Expr

from .floats import Node, NoValue, arbitrary
from .steps import Link, Step, World, leaves, steps_in, unknowns_in

MOST_UNKNOWNS = 12
_EXACT, _ROUNDED = 1e-8, 1e-2
_MOST_ITERATIONS = 25
_SCALES = (1.0, 1e-3, 1e3)


def _summands(node: Node) -> Iterator[Node]:
    if node.op in ("+", "-"):
        for part in node.parts:
            yield from _summands(part)
    else:
        yield node


def _misfit(world: World, step: Step) -> float:
    """An equation's residual, beside the size of its terms."""
    node = world.formula(step)
    return abs(world.value(node)) / (sum(abs(world.value(term)) for term in _summands(node)) or 1)


def _newton(world: World, equations: Sequence[Step], start: dict[Expr, float]) -> World | None:
    import numpy

    def residuals(values: Sequence[float]) -> numpy.ndarray:
        trial = world.having(unknowns=dict(zip(start, map(float, values), strict=True)))
        return numpy.array([trial.value(step.leaf) for step in equations], dtype=float)

    here = numpy.array(list(start.values()))
    for _iteration in range(_MOST_ITERATIONS):
        found, sizes = residuals(list(here)), numpy.abs(here) + 1e-9
        slopes = numpy.array([(residuals(list(here + nudge)) - found) / 1e-6 for nudge in numpy.diag(sizes * 1e-6)]).T
        weights = 1 / (numpy.abs(slopes).sum(axis=1) + 1e-300)
        move = numpy.linalg.lstsq(slopes * weights[:, None], -found * weights, rcond=1e-7)[0]
        here = here + move * sizes
        if numpy.abs(move).max() < 1e-9:
            break
    return world.having(unknowns=dict(zip(start, map(float, here), strict=True)))


def solved(world: World, equations: Sequence[Step], tolerance: float = _EXACT, turn: int = 0) -> World | None:
    """The world in which the unknowns solve the equations, if a solution is found. `turn` picks where to start."""
    import numpy

    names = list(
        dict.fromkeys(leaf.data for step in equations for leaf in leaves(step.leaf, "unknown", world.formulas))
    )
    if not names or len(names) > MOST_UNKNOWNS:
        return None if names else world
    for scale in _SCALES:
        start = {name: arbitrary(name, "probability", world.turn + 2 * turn) * scale for name in names}
        if scale == 1 and not turn:
            start |= {name: value for name, value in world.unknowns.items() if name in start and value}
        try:
            with numpy.errstate(all="raise", under="ignore"):
                found = _newton(world, equations, start)
            if found and all(
                _misfit(found, step) < tolerance or abs(found.value(step.leaf)) < 1e-14 for step in equations
            ):
                return found
        except (ArithmeticError, ValueError, TypeError):
            pass
        if all(is_linear(step.node) for step in equations):
            break
    return None


def _degree(node: Node) -> int:
    if node.op == "step":
        return _degree(node.data.node) if unknowns_in(node) else 0
    degrees = [_degree(part) for part in node.parts] or [int(node.op == "unknown")]
    if node.op == "*":
        return sum(degrees)
    linear = node.op in ("+", "-", "unknown") or (node.op == "/" and not degrees[1])
    return max(degrees) if linear else 2 * max(degrees)


def is_linear(node: Node) -> bool:
    return _degree(node) <= 1


def _is_rounded(step: Step) -> bool:
    numbers = [leaf.data for leaf in leaves(step.leaf, "number")]
    return any(each.figures >= 2 and not each.is_whole for each in numbers) or any(s.drift for s in steps_in(step.node))


class Premises:
    """The equations that are in force, each a step whose value must be zero. `worlds` solve them."""

    def __init__(self, worlds: list[World]) -> None:
        self.worlds = worlds
        self.equations: list[Step] = []
        # The unknowns that the equations leave no choice for.
        self.determined: set[Expr] = set()
        # They are all linear, and plainly meant as written, so what contradicts them is false.
        self.certain = True

    def determine(self, node: Node) -> bool:
        return self.determined.issuperset(unknowns_in(node))

    def _solutions(self, equations: list[Step]) -> list[World] | None:
        """Balance equations that contradict each other still hold where every probability is 0, which does not count."""
        tolerance = _ROUNDED if any(map(_is_rounded, equations)) else _EXACT
        found = []
        for world in self.worlds:
            if not (solution := solved(world, equations, tolerance)):
                return None
            vanished = [
                name
                for name, value in solution.unknowns.items()
                if abs(value) < 1e-11 < abs(world.unknowns.get(name, 0))
            ]
            if len(vanished) > 1:
                return None
            found.append(solution)
        return found

    def _adopt(self, equations: list[Step], worlds: list[World]) -> None:
        self.equations, self.worlds[:] = equations, worlds
        other = solved(worlds[0], equations, _ROUNDED, turn=1)
        pairs = [(name, value, other.unknowns[name]) for name, value in worlds[0].unknowns.items()] if other else []
        self.determined = {name for name, first, second in pairs if abs(first - second) <= 1e-6 * abs(first) + 1e-14}

    def add(self, step: Step, plain: bool) -> Link:
        """SAME if the equation follows, UNCHECKED if it is a new premise, and otherwise what is wrong with it."""
        self.certain &= plain and is_linear(step.node)
        tolerance = _ROUNDED if any(map(_is_rounded, (step, *self.equations))) else 100 * _EXACT
        try:
            if all(_misfit(world, step) < tolerance for world in self.worlds):
                return Link.SAME
        except (NoValue, ArithmeticError, ValueError, TypeError):
            return Link.UNCHECKED
        if worlds := self._solutions([*self.equations, step]):
            self._adopt([*self.equations, step], worlds)
            return Link.UNCHECKED
        if not (worlds := self._solutions([step])) or len(self.equations) >= MOST_UNKNOWNS:
            return Link.UNCHECKED
        # The student goes on from this equation, so it stays, with as many of the others as agree with it.
        kept = [step]
        for other in self.equations:
            if more := self._solutions([*kept, other]):
                kept, worlds = [*kept, other], more
        self._adopt(kept, worlds)
        return Link.FALSE if self.certain else Link.DOUBTFUL
