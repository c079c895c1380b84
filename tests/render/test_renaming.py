import re

import pytest
from gallery import TEXTS, derivations
from helpers import derive, model
from sympy import Symbol

from symrel.algebra.renaming import Renaming
from symrel.derivation.clashes import fitted, in_notation
from symrel.derivation.renamed import names_in, renamed
from symrel.messages import InputError, Translated, _
from symrel.reading.notations import parse_notation
from symrel.render import formats
from symrel.render.linear import Unicode

PARAMETERS = model("two-alternators").parameters.symbols


def test_a_base_renames_its_forms_and_a_full_name_only_itself():
    renaming = parse_notation("{P: \\pi, P_3: F, lambda: z_{c}, t: τ}")
    names = ["P", "P_1", "P_2*", "P_2'", "P_3", "P_3*", "lambda", "lambda_A", "mu", "Delta_t"]
    wanted = ["pi", "pi_1", "pi_2*", "pi_2'", "F", "F*", "z_c", "z_cA", "mu", "Delta_tau"]
    assert list(map(renaming.new_name, names)) == wanted
    assert list(map(renaming.old_name, wanted[:8])) == names[:8]


@pytest.mark.parametrize(
    "text",
    [
        "{MTTF: m, P_1: \\tau_a}",
        "MTTF: m\nP₁: τ_{a}  # as in the book\n",
        "MTTF: m; P1: tau_a",
        '{"MTTF": "m", "P_{1}": "\\\\tau_a"}',
        'MTTF: $m$\nP_1: "\\tau_a"',
        "title: Test\nnotation: {MTTF: m, P_1: tau_a}\nexercises: [appendix/14]",
    ],
)
def test_every_spelling_gives_the_same_notation(text):
    assert parse_notation(text) == Renaming((("MTTF", "m"), ("P_1", "tau_a")))


@pytest.mark.parametrize("target", ["\\input{x}", "a+b", "2x", "x y", "e", "exp", "[a]", "", "x_", "'}'", "λμ", "m'"])
def test_a_target_that_is_no_name_is_refused_with_its_line(target):
    with pytest.raises(InputError, match=r"^n\.yaml:2: "):
        parse_notation(f"P: p\nMTTF: {target}\n", "n.yaml")


@pytest.mark.parametrize(
    ("text", "named"),
    [("lambda: mu", "λ and μ as μ"), ("{lambda: x, mu: x}", "λ and μ as x"), ("MTTF: lambda", "MTTF and λ")],
)
def test_a_notation_that_merges_two_symbols_is_refused(text, named):
    with pytest.raises(InputError, match=f"^notation:1: .*{named}"):
        in_notation(derive("two-alternators", "mttf"), parse_notation(text), PARAMETERS)


def test_a_helper_gives_way():
    derivation = derive("two-alternators", "reliability")
    changed = in_notation(derivation, parse_notation("mu: s"), PARAMETERS)
    assert "s" in names_in(derivation.steps)
    assert len(names_in(changed.steps)) == len(names_in(derivation.steps))
    assert "P₁*(x)" in formats.as_text(changed)


def test_without_refusal_only_the_pair_that_clashes_is_left_out():
    names = {"lambda", "mu", "P_1"}
    assert fitted(parse_notation("{lambda: mu, P: pi}"), names, names, refuse=False).pairs == (("P", "pi"),)


def test_symbols_in_plain_sentences_are_renamed_and_names_of_components_are_not():
    renaming = parse_notation("{lambda: z, R: S, B: x}")
    authors = Translated("Pump B has the rate λ, and R is spare. Find R(t).")
    assert Unicode().prose(renamed(authors, renaming)) == "Pump B has the rate z, and R is spare. Find S(t)."
    own = _("Line {name}: a share λr of R. Write “R=1”.", name="R")
    assert Unicode().prose(renamed(own, renaming)) == "Line R: a share zr of S. Write “R=1”."
    assert renamed(Symbol("B_1"), renaming) == Symbol("x_1")


@pytest.mark.parametrize("name", TEXTS)
def test_no_old_name_is_left_in_any_derivation(name):
    loaded, found = derivations(name)
    renaming = parse_notation("{lambda: Xi, mu: Psi, R: Omega}")
    for derivation in found.values():
        changed = in_notation(derivation, renaming, loaded.parameters.symbols)
        assert names_in(changed) >= set(map(renaming.new_name, names_in(derivation)))
        assert list(map(type, changed.steps)) == list(map(type, derivation.steps))
        if name != "odd names":
            assert not re.findall(".{0,30}[λμ].{0,30}", formats.as_html(changed, "pt"))
