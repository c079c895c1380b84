"""State diagrams: in symbols beside sympy and Storm, and in numbers beside scipy."""

import random
import tempfile
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import Any

import engine_models as models
import flint
import numpy
import stormpy
import sympy
from engine_timing import Work, best, fastest, print_head, print_row, speedup
from scipy import sparse
from scipy.sparse.linalg import splu, spsolve
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

from symrel.algebra.textbook import symbol_order
from symrel.algebra.written import Written, evaluated
from symrel.models import Request, model_from
from symrel.models.markov.arithmetics import first_solution, solvers_for
from symrel.models.markov.chain import Chain
from symrel.models.markov.solver import Solver
from symrel.models.parameters import Parameters
from symrel.reading.documents import Document

ORDERINGS = ("MMD_AT_PLUS_A", "COLAMD", "NATURAL")
QUANTITIES = ("steady-state", "mttf")
SYMBOLIC = {
    **{f"{count} units, one crew": partial(models.distinct_units, count, 1) for count in (3, 4)},
    **{f"{count} independent units": partial(models.distinct_units, count) for count in range(3, 9)},
    **{f"birth-death, {size}": partial(models.birth_death, size) for size in (10, 50, 200)},
    **{f"birth-death, {size}, distinct rates": partial(models.birth_death, size, True) for size in (10, 50, 200)},
}
NUMERIC = {
    "random, 1,000": partial(models.stiff_random, 1000),
    "random, 4,000": partial(models.stiff_random, 4000),
    "12 units, one crew, 4,096": partial(models.stiff_units, 12, 1),
    "banded, 100,000": partial(models.stiff_band, 100_000),
    "banded and in order, 100,000": partial(models.stiff_band, 100_000, False),
    "clusters, 100,000": partial(models.stiff_clusters, 100_000),
}


def solved(solver: Solver, quantity: str) -> Any:
    """The mean time to failure; or the steady state, and from it the unavailability."""
    return solver.mean_time() if quantity == "mttf" else solver.long_run().share(solver.chain.down)


def in_sympy(solver: Solver, quantity: str) -> sympy.Expr:
    """The same through to ordinary sympy expressions, for the probability of every state."""
    if quantity == "mttf":
        numbers = [solver.mean_time()]
    else:
        run = solver.long_run()
        numbers = [run.share([state]) for state in range(len(solver.chain))]
    forms = [evaluated(form) if isinstance(form, Written) else form for form in map(solver.expression, numbers)]
    return forms[0 if quantity == "mttf" else min(solver.chain.down)]


def by_symrel(chain: Chain, quantity: str, job: Callable[[Solver, str], Any]) -> Work:
    clear_cache()
    symbol_order.cache_clear()
    fresh, request = replace(chain), Request(quantity)
    return lambda: first_solution(solvers_for(fresh, request), lambda solver: job(solver, quantity))


def linear_system(chain: Chain, quantity: str) -> tuple[sympy.SparseMatrix, sympy.SparseMatrix, int]:
    """The matrix, the right side, and the place of the answer among the unknowns."""
    generator = sympy.SparseMatrix(len(chain), len(chain), dict(chain.rates))
    for (source, _target), rate in chain.rates.items():
        generator[source, source] -= rate
    if quantity == "mttf":
        return -generator.extract(chain.up, chain.up), sympy.SparseMatrix([1] * len(chain.up)), 0
    balance = generator.T
    balance[0, :] = sympy.ones(1, len(chain))
    return balance, sympy.SparseMatrix(len(chain), 1, {(0, 0): 1}), min(chain.down)


def by_solve(matrix: Any, right: Any, place: int) -> Work:
    unknowns = sympy.symbols(f"x:{matrix.rows}")
    equations = list(matrix * sympy.SparseMatrix(unknowns) - right)
    clear_cache()
    return lambda: sympy.solve(equations, unknowns, simplify=False, check=False, rational=False)[unknowns[place]]


def by_domain_matrix(matrix: Any, right: Any, place: int, in_field: bool) -> Work:
    whole = DomainMatrix.from_Matrix(matrix.row_join(right))
    whole = whole.to_field() if in_field else whole

    def work() -> Callable[[], sympy.Expr]:
        rows, below, _pivots = whole.rref_den(method="GJ" if in_field else "FF")
        return lambda: rows[place, matrix.cols].to_sympy() / rows.domain.to_sympy(below)

    return work


def by_storm(diagram: models.Diagram, names: list[str], quantity: str, eliminating: bool) -> Work:

    lines = [
        "ctmc",
        *(f"const double {name};" for name in names),
        f"module chain s: [0..{diagram.size - 1}] init 0;",
        *(f"[] s={a} -> {rate}: (s'={b});" for (a, b), rate in diagram.rates.items()),
        f'endmodule label "down" = s={diagram.down[0]};',
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "chain.sm")).write_text("\n".join(lines))
        program = stormpy.parse_prism_program(path, prism_compatibility=True)
    wanted = stormpy.parse_properties('T=? [F "down"]' if quantity == "mttf" else 'S=? ["down"]', program)
    model = stormpy.build_model[stormpy.RationalFunction](program, wanted)
    environment = stormpy.environments.default(model)
    if eliminating:
        environment.solver().set_linear_equation_solver_type(stormpy.developer.EquationSolverType.ELIMINATION)

    def work() -> Any:
        result = stormpy.model_checking(model, wanted[0], only_initial_states=True, environment=environment)
        return result.get_value(model.initial_states[0])

    return work


def value_at(point: dict[sympy.Symbol, sympy.Integer], answer: Any) -> Fraction:
    if hasattr(answer, "gather_variables"):
        coefficient = stormpy.RationalFunctionCoefficient
        at = {variable: coefficient(int(point[sympy.Symbol(variable.name)])) for variable in answer.gather_variables()}
        return Fraction(str(answer.evaluate(at)))
    return Fraction(str((answer if isinstance(answer, sympy.Expr) else answer()).xreplace(point)))


def symbolic(limit: float) -> None:
    print_head(
        "Symbolic chains",
        *("Model", "Quantity", "Solve", "With sympy", "`solve`", "`DomainMatrix`", "Storm"),
        *("`solve` ÷ solve (100)", "`solve` ÷ with sympy (30)", "Storm ÷ solve (5)"),
    )
    for name, make in SYMBOLIC.items():
        diagram = make()
        chain, generator = model_from(Document(diagram.document())).chain, random.Random(1)
        point = {symbol: sympy.Integer(generator.randint(2, 999)) for symbol in sorted(chain.symbols, key=str)}
        read = partial(value_at, point)
        for quantity in QUANTITIES:
            matrix, right, place = system = linear_system(chain, quantity)
            numbers = [flint.fmpz_mat([list(map(int, row)) for row in m.xreplace(point).tolist()]) for m in system[:2]]
            exact = Fraction(str(numbers[0].solve(numbers[1])[place, 0]))
            solve = best(partial(by_symrel, chain, quantity, solved))
            whole = best(partial(by_symrel, chain, quantity, in_sympy), read)
            # Long enough to show the target, within reason.
            allowed = min(max(limit, 110 * solve.seconds, 33 * whole.seconds), 8 * limit)
            names = [symbol.name for symbol in point]
            peers = [
                fastest([partial(by_solve, *system)], allowed, read),
                fastest(
                    (partial(by_domain_matrix, matrix, right, place, way) for way in (True, False)), limit / 2, read
                ),
                fastest((partial(by_storm, diagram, names, quantity, way) for way in (False, True)), limit, read),
            ]
            assert all(timing.answer == exact for timing in (whole, *peers) if timing.finished), (name, quantity)
            ratios = speedup(peers[0], solve, 100), speedup(peers[0], whole, 30), speedup(peers[2], solve, 5)
            print_row([name, quantity, solve, whole, *peers, *ratios])


def chain_of_numbers(diagram: models.Diagram) -> Chain:
    number = cache(sympy.Rational)
    rates, names = {edge: number(rate) for edge, rate in diagram.rates.items()}, tuple(map(str, range(diagram.size)))
    return Chain(names, rates, frozenset(diagram.down), {0: sympy.S.One}, Parameters(decimal=True))


def reference(diagram: models.Diagram, quantity: str) -> float:
    """From the excursions out of state 0, corrected with residuals of 60 digits until 20 stand."""
    down, size = set(diagram.down), diagram.size
    stopped = down if quantity == "mttf" else set()
    edges = [(a, b, Decimal(rate)) for (a, b), rate in diagram.rates.items() if a not in stopped]
    free = [state for state in range(1, size) if state not in stopped]
    sources, targets, rates = (numpy.array(column, kind) for column, kind in zip(zip(*edges), (int, int, float)))  # noqa: B905
    moves = sparse.csr_array((rates, (sources, targets)), (size, size))
    solve = splu((sparse.diags_array(moves.sum(axis=1)) - moves)[free][:, free].T.tocsc(), "MMD_AT_PLUS_A").solve
    weights = [Decimal(state == 0) for state in range(size)]
    with localcontext(prec=60):
        for _correction in range(30):
            gains = [Decimal(0)] * size
            for source, target, rate in edges:
                gains[source] -= (flow := weights[source] * rate)
                gains[target] += flow
            changes = solve(numpy.array([float(gains[state]) for state in free])).tolist()
            if all(abs(change) < 1e-20 * float(weights[state]) for state, change in zip(free, changes, strict=True)):
                rare = sum((gains if stopped else weights)[state] for state in down) / sum(weights)
                return float(1 / rare if stopped else rare)
            for state, change in zip(free, changes, strict=True):
                weights[state] += Decimal(change)
    raise RuntimeError("the reference did not settle")


def by_spsolve(chain: Chain, quantity: str, ordering: str) -> Work:
    generator = chain.matrix - sparse.diags_array(chain.matrix.sum(axis=1))
    if quantity == "mttf":
        matrix, ones = -generator[chain.up][:, chain.up], numpy.ones(len(chain.up))
        return lambda: float(spsolve(matrix, ones, ordering)[0])
    matrix, first, down = -generator[1:, 1:].T, generator[[0], 1:].toarray()[0], numpy.array(sorted(chain.down)) - 1

    def work() -> float:
        weights = spsolve(matrix, first, ordering)
        return float(weights[down].sum() / (1 + weights.sum()))

    return work


def by_floats(chain: Chain, quantity: str) -> Work:
    """Like scipy, from the matrix."""
    assert chain.matrix.nnz and not chain.symbols
    return lambda: first_solution(solvers_for(chain, Request(quantity)), partial(solved, quantity=quantity))


def numeric(limit: float) -> None:
    print_head(
        "Stiff chains of numbers",
        *("Model, states", "Quantity", "Value", "symrel", "`spsolve`", "symrel ÷ `spsolve` (2)"),
        *("symrel's error", "`spsolve`'s error"),
    )
    for name, make in NUMERIC.items():
        chain = chain_of_numbers(diagram := make())
        for quantity in ("unavailability", "mttf"):
            exact, own = reference(diagram, quantity), best(partial(by_floats, chain, quantity))
            peer = fastest((partial(by_spsolve, chain, quantity, way) for way in ORDERINGS), 3 * limit)
            assert abs(own.answer / exact - 1) < 1e-9, (name, quantity)
            ratio = own.seconds / peer.seconds
            errors = [f"{abs(timing.answer / exact - 1):.0e}" if timing.finished else "" for timing in (own, peer)]
            print_row(
                [
                    name,
                    quantity,
                    f"{exact:.1e}",
                    own,
                    peer,
                    f"{ratio:.2g}" if ratio <= 2 else f"**{ratio:.2g}**",
                    *errors,
                ]
            )
