import re

import pytest
from gallery import TEXTS, derivations
from helpers import derive, needs_beamer, needs_tex

from symrel.render import formats
from symrel.render.pasting import pasting
from symrel.sheets.tex import typeset

# The navigation symbols take no room from a frame, and most of the time to typeset one.
SLIDES = (
    "\\documentclass[aspectratio=%s]{beamer}\n\\usepackage{tikz}\n\\setbeamertemplate{navigation symbols}{}\n"
    "\\begin{document}\n%s\n\\end{document}\n"
)
FRAME = re.compile(r"\\begin\{frame\}.*?\\end\{frame\}", re.DOTALL)
FRAMES_AT_ONCE = 500
COLUMNS = (
    "\\documentclass[twocolumn]{article}\n\\usepackage{amsmath,tikz}\n\\setlength{\\textwidth}{16.5cm}"
    "\\setlength{\\columnsep}{0.5cm}\n\\begin{document}\n%s\n\\end{document}\n"
)
FAULTS = re.compile(r"Overfull \\[hv]box.*|Missing character.*|.*multiply.defined.*")


def every_derivation(name):
    """TeX is slow, so they take turns at the languages, and at having numbered equations."""
    for index, derivation in enumerate(derivations(name)[1].values(), len(name)):
        yield derivation, ("en", "pt")[index % 2], f"eq:{index}" if index % 3 else None


def labels(name):
    return sum(label is not None for _derivation, _lang, label in every_derivation(name))


@needs_beamer
@pytest.mark.parametrize("name", TEXTS)
def test_no_slide_overflows(name):
    texts = [
        formats.as_beamer(derivation, lang, how=pasting(label, True, None, None))
        for derivation, lang, label in every_derivation(name)
    ]
    assert "".join(texts).count("\\label{") == labels(name)
    macros = texts[0].partition("\\begin{frame}")[0]
    # A title has one line whatever it says, so frames with the same body are set once.
    frames = list({frame.partition("\\symrelslide")[2]: frame for frame in FRAME.findall("".join(texts))}.values())
    for start in range(0, len(frames), FRAMES_AT_ONCE):
        body = macros + "\n".join(frames[start : start + FRAMES_AT_ONCE])
        assert not FAULTS.findall(typeset(SLIDES % ((43, 169)[len(name) % 2], body), "slides.tex")[1])


@needs_tex
@pytest.mark.parametrize("name", TEXTS)
def test_every_derivation_fits_a_column_of_8_cm(name):
    fragments = "\n\n".join(
        formats.as_latex(derivation, lang, how=pasting(label, True, label is not None, "8cm"))
        for derivation, lang, label in every_derivation(name)
    )
    assert fragments.count("\\label{") == labels(name)
    assert not FAULTS.findall(typeset(COLUMNS % fragments, "notes.tex")[1])


def test_a_short_result_is_not_alone_on_the_last_frame():
    last = FRAME.findall(formats.as_beamer(derive("bridge", "reliability")))[-1]
    assert "\\boxed" in last and "multiply out" in last
