"""The typical mistakes of standby with repair."""

import pytest

import symrel


@pytest.mark.parametrize(
    ("exercise", "part", "answer", "code"),
    [
        ("book/31-repaired-standby", "a", "λ^2/(λ^2 + λμ + μ^2)", None),
        ("book/31-repaired-standby", "a", "2λ^2/(2λ^2 + 2λμ + μ^2)", "spare_as_active"),
        ("book/31-repaired-standby", "a", "λ^2/(λ^2 + 2λμ + 2μ^2)", "crews_miscounted"),
        ("book/31-repaired-standby", "b", "λ^2/(λ^2 + λμ + μ^2)", "crews_miscounted"),
        ("book/31-repaired-standby", "c", "(3λ + μ)/(2λ^2)", "spare_as_active"),
        ("book/31-repaired-standby", "c", "2/λ", "repair_ignored"),
        ("book/32-warm-spare", "a", "((1 + p)λ + λ_s + μ)/(λ(λ + λ_s + (1 - p)μ))", None),
        ("book/32-warm-spare", "a", "(2λ + λ_s + μ)/(λ(λ + λ_s))", "start_taken_as_sure"),
        ("book/32-warm-spare", "a", "((1 + p)λ + μ)/(λ(λ + (1 - p)μ))", "spare_taken_as_cold"),
        ("book/32-warm-spare", "c", "λ(λ + λ_s + (1 - p)μ)/μ^2", None),
    ],
)
def test_typical_mistakes_are_named(exercise, part, answer, code):
    verdict = symrel.check(None, answer, exercise=exercise, part=part)
    assert (bool(verdict), verdict.diagnosis) == (code is None, code)
