import itertools
from xml.etree import ElementTree

import pytest
from helpers import MODELS, chain, model, run

from symrel.problems.catalogue import bundled, find_exercises
from symrel.problems.exercise import Variant, exercise_from
from symrel.problems.generating import SIZES, generated
from symrel.reading.documents import parse_document
from symrel.render.figures import laid_out


def inside(point, box, margin):
    offset = point - box.centre
    return abs(offset.real) < box.size.real / 2 - margin and abs(offset.imag) < box.size.imag / 2 - margin


def assert_clean(figure):
    drawing = laid_out(figure)
    boxes = [shape.box for shape in drawing.shapes if shape.kind != "dot"]
    for group in (boxes, [label.box for label in drawing.labels]):
        for a, b in itertools.combinations(group, 2):
            apart, reach = a.centre - b.centre, (a.size + b.size) / 2
            assert abs(apart.real) >= reach.real - 1e-9 or abs(apart.imag) >= reach.imag - 1e-9
    points = [
        a + (b - a) * k / 25 for wire in drawing.wires for a, b in itertools.pairwise(wire.points) for k in range(26)
    ]
    obstacles = boxes + [label.box for label in drawing.labels if not label.backed]
    assert not any(inside(point, box, 0.03) for box in obstacles for point in points)


@pytest.mark.parametrize("name", bundled())
def test_bundled_figures(name):
    variant = Variant(*find_exercises(name))
    for figure in filter(None, {variant.figure(part, solution=True) for part in variant.exercise.parts}):
        assert_clean(figure)


@pytest.mark.parametrize("topic", SIZES)
def test_generated_figures(topic):
    for size, seed in itertools.product(SIZES[topic], (1, 2)):
        assert_clean(Variant(exercise_from(parse_document(generated(topic, size, seed), "g"), "g", None)).figure(None))


@pytest.mark.parametrize(
    "text",
    [
        "kind: blocks\nsystem: parallel(1, 2, 3)",
        "kind: blocks\nsystem: parallel(A, B, C)\ncrews: 1",
        chain({(a, b): f"q_{a}{b}" for a, b in itertools.permutations(range(5), 2)}, 5),
        chain({(a, (a + k) % 8): f"{k}*lambda_{a}" for a in range(8) for k in (1, 3)}, 8),
        chain({(a, (a + k) % 8): "1/2" for a in range(8) for k in (0, 1)}, 8, time="discrete"),
    ],
)
def test_dense_state_diagrams(text):
    assert_clean(model(text).drawn("states"))


@pytest.mark.parametrize(
    ("name", "view"),
    [("bridge", "model"), ("dark-room", "blocks"), ("two-states", "tree"), ("two-states", "curve"), ("pumps", "curve")],
)
def test_draw_writes_both_formats(name, view):
    root = ElementTree.fromstring(run("draw", MODELS / f"{name}.yaml", "--view", view).stdout)
    picture = run("draw", MODELS / f"{name}.yaml", "--view", view, "--format", "tikz").stdout
    assert picture.count("\\node") == len(root.findall("{*}text")) > 2
