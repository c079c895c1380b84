import pytest
from helpers import model, run, value

MARKOV = "kind: markov\nstates: [a, b]\ndown: [b]\ntransitions:\n  - {from: a, to: b, rate: %s}\n  - {from: b, to: a, rate: %s}\n"
BLOCKS = "kind: blocks\nsystem: series(A, B)\ncomponents:\n  A: %s\n"
DISCRETE = "kind: markov\ntime: discrete\nstates: [a, b]\ntransitions:\n  - {from: a, to: b, probability: 0.7}\n  - {from: a, to: a, probability: 0.4}\n"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (MARKOV % ("-0.1", 1), 5, "negative"),
        (MARKOV % (1, "-mu"), 6, "negative"),
        (MARKOV % ("x", 1) + "values:\n  x: -2", 8, "negative"),
        (MARKOV % ("x - y", 1) + "values: {x: 1, y: 2}", 5, "negative"),
        (MARKOV % (1, "1/0"), 6, "no value"),
        (MARKOV % (1, "mu*t"), 6, "constant"),
        ((MARKOV % (1, 1)).replace("to: a", "to: c"), 6, "no state “c”"),
        ((MARKOV % (1, 1)).replace("[b]", "[B]"), 3, "Did you mean “b”"),
        ((MARKOV % (1, 1)).replace("[a, b]", "[a, b, a]"), 2, "twice"),
        (MARKOV % ("1 /h", "8 h"), 6, "units do not match"),
        (MARKOV % ("1 /h", "2"), 6, "has none"),
        (MARKOV % ("x + y", "1 /h") + "values: {x: 1 /h, y: 2 h}", 5, "units do not match"),
        (MARKOV % ("x", "y") + "values:\n  x: 1 /h\n  y: 2 km", 9, "units do not match"),
        (MARKOV % ("1 /fortnight", 1), 5, "not a known unit"),
        (MARKOV % ("x", 1) + "values: {x: y, y: x}", 7, "itself"),
        (MARKOV % ("__import__('os')", 1), 5, "not expected"),
        ((MARKOV % (1, 1)).replace("transitions", "transitons"), 4, "Did you mean “transitions”"),
        ((MARKOV % (1, 1)).replace("rate: 1}\n  -", "rat: 1}\n  -"), 5, "Did you mean “rate”"),
        (DISCRETE, 5, "sum to 1.1"),
        ("kind: markov\ntime: discrete\nstates: [a, b]\nmatrix: [[0.5, 0.5], [0.25, 0.75]]", 4, "convention"),
        (MARKOV % (1, 1) + "initial: {a: 0.5, b: 0.4}", 7, "sum to 0.9"),
        (BLOCKS % "{reliability: 0,99}", 4, '"0,99"'),
        (BLOCKS % "{reliability: 1.2}", 4, "greater than 1"),
        (BLOCKS % "{failure_rat: 1}", 4, "Did you mean “failure_rate”"),
        (BLOCKS % "{failure_rate: 8 h}", 4, "must be a rate"),
        (BLOCKS % "{failure_rate: '8,760 /h'}", 4, "8.760 or as 8760"),
        (BLOCKS % "{failure_rate: 1 /h, repair_time: 0 h}", 4, "greater than 0"),
        (BLOCKS % "{repair_time: 1 h, repair_rate: 1 /h}", 4, "not both"),
        (BLOCKS % "{copies: 2.5}", 4, "whole number"),
        (BLOCKS % "0.9\n  C: 0.9", 5, "no component “C”"),
        (BLOCKS % "0.9\n  A: 0.8", 5, "twice"),
        ("kind: blocks\nsystem: paralel(A, B)", 2, "Did you mean “parallel”"),
        ("kind: blocks\nsystem: series(A, B", 2, "closing bracket"),
        ("kind: blocks\nsystem: k_of_n(3, A, B)", 2, "whole number"),
        ("kind: blocks\nsystem: A\ncrews: 0", 3, "out of range"),
        ("kind: block\nsystem: A", 1, "Did you mean “blocks”"),
        ("kind: blocks", 1, "“system” is missing"),
        ("kind: blocks\ncomponents:\n\tA: 1", 3, "tabs"),
        ("", 1, "key: value"),
        (
            "a: &a [1,1,1,1,1,1,1,1]\n"
            + "".join(f"{b}: &{b} [{', '.join(['*' + a] * 9)}]\n" for a, b in zip("abcdefg", "bcdefgh", strict=True)),
            6,
            "too many",
        ),
    ],
)
def test_a_bad_model_exits_2_with_file_line_and_cause(tmp_path, text, line, cause):
    path = tmp_path / "bad.yaml"
    path.write_text(text, encoding="utf-8")
    result = run("derive", path, "availability")
    assert result.exit_code == 2
    assert result.stderr.startswith(f"{path}:{line}: ")
    assert cause in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "model.yaml"
    path.write_bytes(
        "kind: blocks\r\nsystem: válvula\r\ncomponents:\r\n  válvula:\r\n    reliability: 0,99\r\n".encode(encoding)
    )
    assert run("derive", path, "reliability", "--brief").stdout.strip() == "R_S = R_válvula = 0.99"


def test_json_is_read_with_exact_numbers():
    text = '{\n\t"kind": "blocks",\n\t"system": "parallel(A, B)",\n\t"components": {"A": {"reliability": 0.99999999}, "B": 9e-1}\n}'
    assert value(text, "unreliability") == 1e-9


def test_names_survive_json_escapes_and_decomposed_accents(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(
        '{"kind": "blocks", "name": "\\ud83d\\ude00", "system": "va\u0301lvula", "components": {"válvula": 0.9}}',
        "utf-8",
    )
    assert run("derive", path, "reliability", "--brief").stdout.strip() == "R_S = R_válvula = 0.9"


def test_yaml_words_stay_names():
    assert model("kind: markov\nstates: [on, no]\nmatrix: [[0, 1], [2, 0]]").chain.states == ("on", "no")
