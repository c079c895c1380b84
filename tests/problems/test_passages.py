import io

import pytest
from helpers import needs_tex, pdf_text, run
from PIL import Image

import symrel
from symrel.messages import InputError
from symrel.problems.catalogue import find_exercise
from symrel.problems.exercise import Variant
from symrel.problems.prose import equation
from symrel.problems.source import ExerciseSource
from symrel.problems.tasks import task_of
from symrel.reading.documents import Document
from symrel.reading.pictures import LONGEST_SIDE, MAX_BYTES, clean_picture
from symrel.render.latex import Latex

REST = """
title: Pumps
parameters: {lambda: 4 /year, r: 3 days}
model: {kind: blocks, system: "parallel(A, B)", each: {failure_rate: lambda, repair_time: r}}
parts: [{ask: unavailability, text: [Find it., {numbered: [Draw., Solve.]}]}]
"""
NASTY = r"50% \input{x} & <b>"
EVERY_KIND = f"""statement:
  - {{en: Two pumps., pt: Duas bombas.}}
  - bullets: ['{NASTY}', "$lambda$ = {{lambda}}"]
  - table: {{headings: [Pump, '{NASTY}'], rows: [[A, {{r}}], [B, 4711]]}}
    caption: Repairs
  - equation: R(t) = \\sum_{{i=1}}^n p_i
  - picture: my plant_1.v2.png
    caption: '{NASTY}'
"""


def picture(format="PNG", size=(60, 40), mode="RGB", colour="red", **options):
    Image.new(mode, size, colour).save(stream := io.BytesIO(), format, **options)
    return stream.getvalue()


def written(folder, statement):
    (folder / "my plant_1.v2.png").write_bytes(picture())
    (path := folder / "pumps.yaml").write_text(statement + REST, encoding="utf-8")
    return path


@needs_tex
def test_every_kind_of_block_is_printed_and_text_stays_text(tmp_path):
    paths = symrel.sheet(written(tmp_path, EVERY_KIND), out=tmp_path / "out", lang="pt")
    assert sorted(path.suffix for path in paths) == [".pdf", ".png", ".tex"]
    pdf = (tmp_path / "out/problems.pdf").read_bytes()
    text = " ".join(pdf_text(pdf).split())
    assert text.count(NASTY) == 3
    assert all(shown in text for shown in ("Duas bombas.", "λ = 4 /ano", "A 3 dias", "R(t) =", "2. Solve."))
    assert b"/Image" in pdf


def test_an_html_sheet_holds_its_picture_and_escapes_every_text(tmp_path):
    (path,) = symrel.sheet(written(tmp_path, EVERY_KIND), out=tmp_path / "out", format="html")
    html = path.read_text(encoding="utf-8")
    assert html.count(r"\input{x} &amp; &lt;b&gt;") == 4
    assert all(shown in html for shown in ('src="data:image/png;base64,', "<ul><li>", "<td>4711</td>", "∑"))


def test_marking_knows_the_numbers_and_symbols_of_every_block(tmp_path):
    exercise = find_exercise(str(written(tmp_path, EVERY_KIND)), ExerciseSource(paths=True))
    setting = task_of(Variant(exercise), "a").key.setting
    assert {3, 4, 4711} <= setting.numbers
    assert "lambda" not in map(str, setting.unnamed)


def test_each_language_may_have_its_own_blocks(tmp_path):
    path = written(tmp_path, "statement: {en: [One., {bullets: [Two.]}], pt: Um.}")
    for lang, shown in (("en", "<p>One.</p><ul><li>Two.</li></ul>"), ("pt", "<p>Um.</p>")):
        assert shown in symrel.sheet(path, out=tmp_path, format="html", lang=lang)[0].read_text(encoding="utf-8")


def test_one_text_stays_one_paragraph(tmp_path):
    path = written(tmp_path, 'statement: "One.\\n\\n- two\\n| a | b |\\n$a(b)$"')
    tex = symrel.sheet(path, out=tmp_path, format="tex")[0].read_text(encoding="utf-8")
    assert r"One.  - two \textbar{} a \textbar{} b \textbar{} $a b$" in tex


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"\lambda(t) = f(t)/R(t)", r"\lambda(t) = \frac{f(t)}{R(t)}"),
        ("R(t) = exp(-{lambda}*t)", "R(t) = e^{-0.02 t}"),
        ("lambda = {lambda}", r"\lambda = 0.02\ \text{/h}"),
        ("t <= 100 h", r"t \le 100\ \text{h}"),
        (r"r = \frac{\sum_i \lambda_i r_i}{\sum \lambda_i}", r"r = \frac{\sum_i \lambda_i r_i}{\sum \lambda_i}"),
        (r"\frac{MTTF}{MTTF + r} \approx 1", r"\frac{\mathrm{MTTF}}{\mathrm{MTTF} + r} \approx 1"),
        (r"P(A|B) = P(A \cap B)/P(B)", r"P(A \mid B) = \frac{P(A \cap B)}{P(B)}"),
        (r"\hat{\beta} = a + \dots + z", r"\hat{\beta} = a + \cdots + z"),
        (r"\frac{dR(t)}{dt} = P_1'(t)", r"\frac{d R(t)}{d t} = P_1'(t)"),
        ("R^{{n}} = R^{n}", "R^{3} = R^{n}"),
    ],
)
def test_an_equation_is_shown_as_it_is_meant(typed, shown):
    assert Latex().show(equation(typed, {"lambda": "0.02 /h", "n": "3"}, Document({}))) == shown


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ("bulets: [a]", "Did you mean “bullets”?"),
        ("Assume this: a year is 8760 h", "put it in quotes"),
        ("{bullets: [a], equation: x}", "Start each block"),
        ("{}", "“en”, “pt”"),
        ("bullets: [{}]", "languages “en”, “pt”"),
        ("bullets: a", "must be a list"),
        ("bullets: ['{rr}']", "no parameter “rr”"),
        ("table: {headings: [a, b], rows: [[1, 2, 3]]}", "should have 2 cells, and has 3"),
        ("table: {rows: [[" + "1, " * 13 + "]]}", "the limit is 12"),
        (r"equation: x = \input{y}", "is not read"),
        (r"equation: \frac{d \hat{x}}{dt}", "cannot be shown"),
        ("equation: x =", "Each side"),
        ("{equation: x, caption: y}", "“caption” goes with"),
        ("picture: my plant_2.v2.png", "Did you mean “my plant_1.v2.png”?"),
        ("picture: pumps.yaml", "PNG or JPEG"),
        ("picture: ../outside.png", "must be in the folder"),
        ("picture: link.png", "must be in the folder"),
        ("picture: text.png", "not a whole PNG"),
        ("{picture: my plant_1.v2.png, width: 8 cm}", "from 5% to 100%"),
    ],
)
def test_a_bad_block_is_named_with_its_line(tmp_path, block, cause):
    (folder := tmp_path / "own").mkdir()
    (tmp_path / "outside.png").write_bytes(picture())
    (folder / "link.png").symlink_to(tmp_path / "outside.png")
    (folder / "text.png").write_text("words")
    result = run("sheet", written(folder, f"statement:\n  - Fine.\n  - {block}"), "--format", "tex", "--out", tmp_path)
    assert result.exit_code == 2
    assert "pumps.yaml:3: " in result.stderr
    assert cause in result.stderr


def test_a_photograph_keeps_its_pixels_upright_and_nothing_else():
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "secret camera"
    given = picture("JPEG", (3000, 1500), exif=exif, comment="secret remark", icc_profile=b"secret profile")
    cleaned = clean_picture(given + b"secret tail", None)
    assert b"secret" not in cleaned.content
    assert Image.open(io.BytesIO(cleaned.content)).size == (LONGEST_SIDE // 2, LONGEST_SIDE)


@pytest.mark.parametrize(
    ("given", "grey"),
    [
        (picture(mode="RGBA", colour=(0, 0, 0, 0)), 255),
        (picture(mode="I;16", colour=32896), 128),
        (picture(mode="1", colour=0), 0),
        (picture("JPEG", mode="CMYK", colour=(0, 0, 0, 0)), 255),
    ],
    ids=["transparent", "16 bits", "1 bit", "CMYK"],
)
def test_a_picture_looks_as_it_would_on_paper(given, grey):
    assert Image.open(io.BytesIO(clean_picture(given, None).content)).getpixel((5, 5)) == (grey,) * 3


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: picture(size=(6000, 6000), mode="1", colour=0), "million pixels"),
        (lambda: picture() + bytes(MAX_BYTES), "larger than the limit"),
        (lambda: picture()[:60], "not a whole"),
        (lambda: picture("GIF"), "not a whole"),
    ],
)
def test_a_picture_past_the_limits_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        clean_picture(make(), None)
