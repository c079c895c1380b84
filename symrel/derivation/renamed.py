"""Puts a notation into anything that is shown: formulas, sentences, tables, figures, steps and results."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from sympy import Basic, S, Symbol

from ..algebra.names import GREEK_NAMES, TIME
from ..algebra.renaming import Renaming, unmarked
from ..algebra.units import Unit
from ..algebra.written import At, Factors, children, rebuilt, walk
from ..messages import LANGUAGES, Message, Translated
from .steps import Result, Sets, Step

Shown = TypeVar("Shown")

_DT = Symbol("dt")
_GREEK = f"[{''.join(GREEK_NAMES)}]"
_SKIPPED = r"\{\w+\}|“[^”]*”"
# The symbols that stand in a sentence as plain letters. An author's Latin letter may be a component, unless (t) follows.
_IN_AN_AUTHORS_TEXT = re.compile(
    rf"{_SKIPPED}|(?<![^\W\d])(?P<base>(?!χ²){_GREEK}|[A-Za-z](?=_?[0-9]*\(t\)))(?:_?(?P<index>[0-9]+))?(?![^\W\d]{{2}}|_)"
)
# In symrel's own sentences, a lone letter is a symbol unless it is a word or a unit.
_IN_A_SENTENCE = re.compile(
    rf"{_SKIPPED}|\[.*\]|(?P<base>{_GREEK}(?![²(])|(?<={_GREEK})[a-z]\b|(?<![\w'’\\])(?<![0-9] )(?<![0-9] /)[B-DF-HJ-NP-Zb-df-np-z]\b)"
    r"(?P<index>)"
)


def _mapped(part: Any, formula: Callable[[Basic], Basic], sentence: Callable[[Message], Message]) -> Any:
    """A copy of immutable data in which each formula and each sentence has gone through a function."""
    if isinstance(part, Basic):
        return formula(part)
    if isinstance(part, Step):
        return type(part)(*_mapped((part.reason, *part.lines), formula, sentence))
    if type(part) in (tuple, list):
        return type(part)(_mapped(item, formula, sentence) for item in part)
    if isinstance(part, Mapping):
        return dict(_mapped(tuple(part.items()), formula, sentence))
    if not is_dataclass(part) or isinstance(part, Unit | Sets | type):
        return part
    changed = {each.name: _mapped(getattr(part, each.name), formula, sentence) for each in fields(part) if each.init}
    copy = replace(part, **changed)
    if isinstance(part, Result) and Symbol(part.name) == _head(part):
        return replace(copy, name=_head(copy).name)  # type: ignore[arg-type]
    return sentence(copy) if isinstance(copy, Message) else copy


def _head(result: Result) -> Any:
    first = result.line.terms[0]
    return first.args[0] if isinstance(first, At) else first


def names_in(shown: object) -> frozenset[str]:
    """The names of all its symbols, without their primes, stars and hats. The number π counts as one."""
    found: set[str] = set()

    def note(tree: Basic) -> Basic:
        found.update(
            "pi" if node is S.Pi else unmarked(node.name) for node in walk(tree) if node is S.Pi or node.is_Symbol
        )
        return tree

    _mapped(shown, note, lambda message: message)
    return frozenset(found)


def _reworded(message: Message, renaming: Renaming) -> Message:
    """A sentence with the symbols that it spells in plain letters renamed."""
    pattern = _IN_AN_AUTHORS_TEXT if isinstance(message, Translated) else _IN_A_SENTENCE
    symbols: dict[str, object] = {}

    def placeholder(match: re.Match[str]) -> str:
        if not match["base"]:
            return match.group()
        name = GREEK_NAMES.get(match["base"], match["base"]) + (f"_{match['index']}" if match["index"] else "")
        if renaming.new_name(name) == name:
            return match.group()
        symbols[f"_symbol_{name}"] = Symbol(renaming.new_name(name))
        return f"{{_symbol_{name}}}"

    versions = tuple((lang, pattern.sub(placeholder, message.wording(lang))) for lang in LANGUAGES)
    if not symbols:
        return message
    return Translated(versions[0][1], (*message.arguments, *symbols.items()), versions)


def renamed(shown: Shown, renaming: Renaming) -> Shown:
    """The same data in a notation. The names of components and states are words, and stay."""
    if not renaming:
        return shown
    done: dict[Basic, Basic] = {}

    def formula(tree: Basic) -> Basic:
        if tree not in done:
            if tree == _DT and formula(TIME) != TIME:
                done[tree] = Factors(Symbol("d"), formula(TIME))
            elif isinstance(tree, Symbol):
                done[tree] = Symbol(renaming.new_name(tree.name))
            else:
                done[tree] = rebuilt(tree, list(map(formula, children(tree))))
        return done[tree]

    copy: Shown = _mapped(shown, formula, lambda message: _reworded(message, renaming))
    return copy
