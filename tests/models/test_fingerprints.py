import pytest
from helpers import chain, model

PLANT = "kind: plant\nunits: {G: {capacity: 50 MW, outage: 0.02, copies: 2}%s}"

# The models of a row are one model under other names and numbers. No two rows are.
FAMILIES = [
    [
        "kind: lifetime\nhazard: lambda",
        "kind: lifetime\nhazard: 0.002 /h",
        "kind: lifetime\nreliability: exp(-t/m)",
        "kind: lifetime\ndensity: a*exp(-a*t)",
    ],
    ["kind: lifetime\nhazard: a*t", "kind: lifetime\nreliability: exp(-(t/eta)^beta)", "kind: lifetime\nhazard: 3*t^2"],
    ["kind: lifetime\nhazard: a + b*t", "kind: lifetime\nhazard: 0.1*t + 2"],
    ["kind: lifetime\nreliability: 1 - t/c", "kind: lifetime\nunreliability: t/10"],
    ["kind: lifetime\nhazard: [{hazard: a, until: 5}, {hazard: b*t}]"],
    [
        "kind: distribution\nfamily: binomial\nn: 5\np: 0.8",
        "kind: distribution\nfamily: binomial\nn: 9\np: p\nexactly: 1",
    ],
    ["kind: distribution\nfamily: binomial\np: [0.9, 0.8, 0.7]"],
    ["kind: distribution\nfamily: poisson\nrate: 2"],
    ["kind: events\nevents: {A: 0.1, B: 0.2}\nevent: or(A, B)", "kind: events\nevents: {x: p, y: q}\nevent: or(y, x)"],
    ["kind: events\nevents: {A: 0.1, B: 0.2}\nevent: and(A, B)"],
    ["kind: events\nevents: {A: 0.1, B: 0.2}\nexclusive: [A, B]\nevent: or(A, B)"],
    [PLANT % "", "kind: plant\nunits: {H: {capacity: 10 MW, outage: q, copies: 5}}"],
    [PLANT % ", H: {capacity: 20 MW, outage: 0.1}"],
    ["kind: log\nup: [9, 5]\ndown: [3, 1]", "kind: log\nup: [1 h, 2 h]\ndown: [3 h, 4 h]"],
    ["kind: log\nup: [9, 5, 4]\ndown: [3, 1, 2]"],
    ["kind: parts_list\nparts: {A: {mtbf: m}, B: {mtbf: 5}}", "kind: parts_list\nparts: {x: {mtbf: 1}, y: {mtbf: 2}}"],
    ["kind: parts_list\nparts: {A: {mtbf: m}, B: {mtbf: 5}, C: {mtbf: 5}}"],
    ["kind: blocks\nsystem: parallel(A, B)", "kind: fault_tree\ntop: T\ngates: {T: 'and(x, y)'}"],
    ["kind: blocks\nsystem: series(A, B)"],
    ["kind: blocks\nsystem: standby(A, B)\neach: {failure_rate: a}"],
    [chain({(0, 1): "a", (1, 0): "b"}, 2), chain({(0, 1): 2, (1, 0): 5}, 2, "down: [s1]")],
    [chain({(0, 1): "a", (1, 2): "b"}, 3)],
]


def digest_of(text):
    found = model(text).fingerprint()
    return found.structure or found.chain


@pytest.mark.parametrize("texts", FAMILIES)
def test_names_and_numbers_leave_a_fingerprint_as_it_is(texts):
    assert len(set(map(digest_of, texts))) == 1


def test_different_models_have_different_fingerprints():
    assert len({digest_of(texts[0]) for texts in FAMILIES}) == len(FAMILIES)
