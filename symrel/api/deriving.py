"""Models and derivations as a program or a notebook sees them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import sympy

from ..algebra.written import evaluated
from ..derivation import Derivation as Data
from ..derivation import Relation, Sets
from ..messages import LANGUAGES, InputError, Place, SymrelError, _
from ..models import Model as Described
from ..models import Request
from ..models.loading import model_from, read_model_document
from ..render import formats
from ..render.figures import svg, tikz


def checked_language(lang: str) -> str:
    if lang not in LANGUAGES:
        raise InputError(_("“{name}” must be one of: {choices}.", name="lang", choices=tuple(LANGUAGES)))
    return lang


class Derivation:
    """The steps to a quantity. It prints as text, and displays itself in Jupyter."""

    def __init__(self, data: Data, lang: str, brief: bool) -> None:
        self._shown = (data, lang, brief)
        self._result = data.results[0]

    @property
    def expression(self) -> Any:
        """The main result in sympy: an expression, a matrix or an equation; for cuts and paths, lists of names."""
        form = self._result.form
        if isinstance(form, Relation):
            return sympy.Eq(*map(evaluated, form.terms), evaluate=False)
        return formats.plain_value(form.members) if isinstance(form, Sets) else evaluated(form)

    @property
    def value(self) -> Any:
        """The main result as a float (nested lists for a matrix), or None while symbols remain."""
        return formats.plain_value(self._result.value)

    @property
    def unit(self) -> str | None:
        return self._result.unit.text() or None

    def text(self) -> str:
        return formats.as_text(*self._shown)

    def latex(self) -> str:
        """A fragment that needs amsmath alone."""
        return formats.as_latex(*self._shown)

    def markdown(self) -> str:
        return formats.as_markdown(*self._shown)

    def html(self) -> str:
        return formats.as_html(*self._shown)

    def json(self) -> dict[str, Any]:
        """All results and steps, as `--format json` prints them."""
        return formats.as_data(*self._shown)

    def csv(self) -> str:
        """The worksheet of a FMECA, a parts count or a simulation; otherwise the results."""
        from ..render.spreadsheet import derivation_as_csv

        return derivation_as_csv(*self._shown[:2])

    def tex(self) -> str:
        """A whole LaTeX document."""
        from ..sheets.page import derivation_document

        return derivation_document(*self._shown)

    def pdf(self) -> bytes:
        """Needs TeX."""
        from ..sheets.tex import typeset

        return typeset(self.tex(), "derivation.tex")[0]

    __str__ = __repr__ = text
    _repr_markdown_ = markdown


class Model:
    """A model file that has been read and checked."""

    def __init__(
        self,
        path: Path,
        settings: Mapping[str, str],
        thousands: str | None = None,
        top: str | None = None,
        include: Sequence[Path] = (),
    ) -> None:
        self._path, self._settings = path, settings
        self._document = read_model_document(path, thousands, top, include)
        self._model = model_from(self._document, settings)

    def quantities(self, *, states: Sequence[str | int] = ()) -> list[str]:
        """The quantities that can be derived; `states` stand in for the down states."""
        with self._blamed():
            return self._model.derivable(_as_names(states))

    def draw(self, *, format: str = "svg", view: str = "model", lang: str = "en") -> str:
        """The figure as "svg" or "tikz"; the views are those of `symrel draw`."""
        if format not in ("svg", "tikz"):
            raise InputError(_("“{name}” must be one of: {choices}.", name="format", choices=("svg", "tikz")))
        with self._blamed():
            return (svg if format == "svg" else tikz)(self._model.drawn(view), checked_language(lang))

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except SymrelError as error:
            error.place = error.place or Place(str(self._path))
            raise

    def derive(
        self,
        quantity: str,
        *,
        set: Mapping[str, object] | None = None,
        approximate: bool = False,
        method: str | None = None,
        states: Sequence[str | int] = (),
        truncate: int | None = None,
        convention: str | None = None,
        lang: str = "en",
        brief: bool = False,
    ) -> Derivation:
        """Derive a quantity; the options are those of `symrel derive`.

        For two equal units in parallel, `derive("mttf").expression` is `(3*lambda + mu)/(2*lambda**2)`.
        """
        with self._blamed():
            data = self._with(set).derive(
                Request(quantity, approximate, method, _as_names(states), truncate, convention)
            )
        return Derivation(data, checked_language(lang), brief)

    def simulate(
        self,
        quantity: str | None = None,
        *,
        set: Mapping[str, object] | None = None,
        states: Sequence[str | int] = (),
        histories: int | None = None,
        seed: int = 1,
        confidence: float = 0.99,
        history: int | None = None,
        workers: int | None = None,
        progress: Callable[[float], None] = lambda _share: None,
        lang: str = "en",
        brief: bool = False,
    ) -> Derivation:
        """Estimate by Monte Carlo; the options are those of `symrel simulate`, and `progress` is told the share done.

        The intervals and the exact values are in the results of `json()`.
        """
        from ..simulation.plan import Plan
        from ..simulation.simulating import simulate

        plan = Plan(quantity, _as_names(states), histories, seed, confidence, history, workers, progress)
        lang = checked_language(lang)
        with self._blamed():
            return Derivation(simulate(self._with(set), plan), lang, brief)

    def _with(self, settings: Mapping[str, object] | None) -> Described:
        return model_from(self._document, {**self._settings, **_as_texts(settings)}) if settings else self._model


def _as_names(states: Sequence[str | int]) -> tuple[str, ...]:
    return (states,) if isinstance(states, str) else tuple(map(str, states))


def _as_texts(settings: Mapping[str, object] | None) -> dict[str, str]:
    return {name: str(value) for name, value in (settings or {}).items()}


def load(
    path: str | PathLike[str],
    *,
    set: Mapping[str, object] | None = None,
    thousands: str | None = None,
    top: str | None = None,
    include: Sequence[str | PathLike[str]] = (),
) -> Model:
    """Read a model file. `set` gives or changes values: `{"t": "1000 h"}`.

    `thousands` is the mark that groups them in a CSV or xlsx file: ".", "," or "none".
    In Open-PSA, `top` chooses the gate to derive, and `include` lists more files of the model.
    """
    others = [include] if isinstance(include, str | PathLike) else include
    return Model(Path(path), _as_texts(set), thousands, top, list(map(Path, others)))
