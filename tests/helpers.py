import shutil
import subprocess
from importlib.resources import files
from pathlib import Path

import pytest
from click.testing import CliRunner
from sympy import Symbol

from symrel.algebra.ratio import is_zero
from symrel.algebra.written import evaluated
from symrel.cli import main
from symrel.models import Request, model_from
from symrel.reading.documents import parse_document
from symrel.reading.formulas import read_formula

ROOT = Path(__file__).parent.parent
MODELS = Path(str(files("symrel_exercises"))) / "models"
needs_tex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="TeX or poppler is not installed"
)
needs_beamer = pytest.mark.skipif(
    not shutil.which("kpsewhich") or subprocess.run(["kpsewhich", "beamer.cls"], capture_output=True).returncode != 0,
    reason="beamer is not installed",
)
needs_lualatex = pytest.mark.skipif(not shutil.which("lualatex"), reason="LuaLaTeX is not installed")


def model(text, **settings):
    """A bundled model by name, or one written out."""
    text = text if ":" in text else (MODELS / f"{text}.yaml").read_text(encoding="utf-8")
    return model_from(parse_document(text, "model.yaml"), {name: str(value) for name, value in settings.items()})


def derive(text, quantity, settings=None, **options):
    return model(text, **(settings or {})).derive(Request(quantity, **options))


def value(text, quantity, settings=None, **options):
    return float(derive(text, quantity, settings, **options).results[0].value)


def formula(text):
    return evaluated(read_formula(text))


def is_formula(result, text):
    return is_zero((evaluated(result.form) - formula(text)).expand(power_exp=True))


def at(result, **values):
    return float(evaluated(result.form).subs({Symbol(name.rstrip("_")): number for name, number in values.items()}))


def chain(rates, size, extra="", time="continuous"):
    """A markov file with states s0, s1 and so on."""
    word = "rate" if time == "continuous" else "probability"
    rows = "".join(f"  - {{from: s{a}, to: s{b}, {word}: {rate}}}\n" for (a, b), rate in rates.items())
    return (
        f"kind: markov\ntime: {time}\nstates: [{', '.join(f's{i}' for i in range(size))}]\ntransitions:\n{rows}{extra}"
    )


def run(*arguments, **options):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False, **options)


def pdf_text(pdf):
    return subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()
