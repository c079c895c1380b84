"""Shares points out in marks that a marker would write."""

from collections.abc import Sequence

from sympy import Rational, floor

# Half marks, and finer ones only where those cannot add up to the total or leave nothing for a part.
_GRAINS = (Rational(1, 2), Rational(1, 4), Rational(1, 10), Rational(1, 20), Rational(1, 100))


def shared_marks(total: Rational, weights: Sequence[Rational]) -> list[Rational]:
    """Marks that add up to `total`, as nearly in proportion to the weights as half marks can be.

    5 points in three equal shares are 1.5, 1.5 and 2. Whatever has a weight gets some mark.
    """
    exact = [total * weight / (sum(weights) or 1) for weight in weights]
    counted = [index for index, share in enumerate(exact) if share > 0]
    grain = next((size for size in _GRAINS if total % size == 0 and total >= size * len(counted)), None)
    if grain is None or not counted or min(exact) < 0:
        return exact
    marks = [max(floor(share / grain), 1) * grain if share else share for share in exact]
    while sum(marks) < total:
        # Among equals, the last gains: later parts tend to be harder.
        marks[max(reversed(counted), key=lambda index: exact[index] - marks[index])] += grain
    while sum(marks) > total:
        reducible = [index for index in counted if marks[index] > grain]
        marks[min(reducible, key=lambda index: exact[index] - marks[index])] -= grain
    return marks
