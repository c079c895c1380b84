import re
from dataclasses import replace

import pytest
from gallery import TEXTS, derivations
from helpers import derive, model
from verifier import Verifier

from symrel.algebra.written import Factors
from symrel.derivation import Relation, Step
from symrel.models import Request
from symrel.models.frequency_duration import LONG_RUN
from symrel.models.markov.model import MarkovModel

OVER_TIME = ("reliability", "unreliability", "equations", "transient", "point-availability")


def solution_over_time(loaded, request):
    """The probabilities that solve the differential equations which a derivation states on its way."""
    if request.quantity not in OVER_TIME or "transient" not in loaded.quantities():
        return []
    diagram = loaded.state_diagram()
    if request.quantity.endswith("reliability"):
        diagram = diagram.absorbing(diagram.down)
    free = replace(
        loaded.parameters,
        amounts={s: a for s, a in loaded.parameters.amounts.items() if s != diagram.time},
        decimal=False,
    )
    solution = MarkovModel(parameters=free, chain=diagram).derive(Request("transient"))
    return [] if solution.results[0].name.endswith("*") else [solution]


@pytest.mark.parametrize("name", TEXTS)
def test_every_relation_of_every_derivation_holds(name):
    loaded, found = derivations(name)
    assert found
    for request, derivation in found.items():
        solution = solution_over_time(loaded, request)
        by_cuts = request.method == "cuts" and request.quantity in LONG_RUN
        small = loaded.small() if request.approximate or by_cuts else ()
        verifier = Verifier(derivation, loaded.parameters, solution, small)
        if request.truncate is not None:
            exact = found[Request(request.quantity)].results[0]
            verifier.meanings[exact.line.terms[0], False] = (None, exact.form)
        faults = verifier.faults()
        if (request.quantity in OVER_TIME or name == "standby") and not solution:
            # With no closed form there is nothing to try P_i(t) on; its transform is still checked.
            faults = [fault for fault in faults if not re.match(r"P_\d+ is never defined", fault)]
        assert not faults, (request, faults[:3])


def test_the_verifier_notices_any_one_false_relation():
    loaded, derivation = model("two-alternators"), derive("two-alternators", "up-time")
    for index, step in enumerate(derivation.steps):
        for line in (line for line in step.lines if isinstance(line, Relation)):
            if line.terms[0] != 0 and not hasattr(line.terms[0], "unit"):
                false = Relation((Factors(2, line.terms[0]), *line.terms[1:]), line.signs)
                steps = (*derivation.steps[: index + 1], Step("", false), *derivation.steps[index + 1 :])
                assert Verifier(replace(derivation, steps=steps), loaded.parameters).faults()
