"""Finds the family of sets that a solution ends with: `C + A.D`, `A→B→G; D→E→F`, or cuts listed order by order."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..messages import ReadError
from .sets import members_in, read_sets, without_decoration
from .words import ANSWER, NEGATION, REMARK, THEREFORE, words_in

Family = list[frozenset[str]]

_JOINS = re.compile(r"-+>|[→⇒∩∧&·×]|(?<=\w)\.(?=\w)|\\cap|\\land|\\to|\\cdot|(?<=\w) - (?=\w)")
_PARTS = re.compile(r"\b(?:or|ou|OR)\b|[∪∨/|]|\\cup|\\lor")
_AND = re.compile(r"(\w+|[)}\]]),? +(?:and|AND|e) +(?=(\w+|[({\[]))")
# The name of one set among several, as in `T1 = {A, B}, T2 = {C}`.
_NUMBERED = re.compile(r"\b(?:[^\W\d_]_?|(?:path|cut|caminho|corte) )[0-9]+ *[:=]")
_GROUP = re.compile(r"[{\[(]([^{}\[\]()]*)[}\])]")
_SOME_OF_THEM = frozenset(
    [
        "order",
        "ordem",
        "size",
        "through",
        "via",
        "por",
        "starting",
        "with",
        "com",
        "single",
        "double",
        "triple",
        "pairs",
        "pares",
        "also",
        "tambem",
    ]
)
_ALL_OF_THEM = frozenset(["minimal", "minimos", "minimum", "mcs", "all", "todos"]) | ANSWER | THEREFORE
_REJECTED = NEGATION | frozenset(
    ["contains", "contem", "absorbed", "absorvido", "redundant", "impossible", "discard", "drop", "drops"]
)


def _size(text: str, names: Sequence[str]) -> int:
    """How many names a word holds; 0 if it is not made of names."""
    try:
        return len(members_in(text, names, 0))
    except ReadError:
        return 0


def _items(text: str, names: Sequence[str]) -> Iterator[str]:
    """The sets of a text without brackets. A comma or a space parts them only where nothing else does."""
    for item in re.split(r"[;+]", text):
        listed = item.split(",")
        for part in listed if any(_size(each, names) > 1 for each in listed) else [item]:
            spaced = part.split()
            yield from spaced if sum(_size(word, names) > 1 for word in spaced) > 1 else [part]


def _family(text: str, names: Sequence[str]) -> Family:
    """Raises ReadError unless the text is sets and nothing else."""

    def conjunction(match: re.Match[str]) -> str:
        inside = match.string.count("(", 0, match.end(1)) > match.string.count(")", 0, match.end(1))
        joins = inside or _size(match[1], names) == _size(match[2], names) == 1
        return match[1] + ("*" if joins else ";" if ";" in match.string else ",")

    text = _AND.sub(conjunction, _PARTS.sub(";", _JOINS.sub("*", text))).strip(" .")
    if re.search(r"\([^()]*[+;][^()]*\) *[*\w(]|[*\w)] *\([^()]*\+", text):
        # A product of sums is a step on the way.
        raise ReadError("")
    with suppress(ReadError):
        if _GROUP.search(text):
            return read_sets(text, names)
    text = _GROUP.sub(lambda group: ";" + re.sub(r"[,;\s]+", "*", group[1].strip()) + ";", text)
    return [members_in(item, names, 0) for item in _items(text, names) if item.strip(" ,")]


def _on_line(line: str, names: Sequence[str], prose: bool) -> Family:
    """The sets that a line ends with, after its label or its words. Only as `prose` may a sentence have sets without braces."""
    line = re.sub(
        r"[(\[][^()\[\]]*[^\W\d]{4}[^()\[\]]*[)\]]",
        lambda remark: remark.group() if _size(remark.group()[1:-1], names) else " ",
        line,
    )
    line = _NUMBERED.sub(" ", line)
    text = re.split(r"[:=]|(?<=[a-z]{2}) *(?:->|→|=>)", line)[-1]
    with suppress(ReadError):
        return _family(text, names)
    words = [
        match
        for match in re.finditer(r"[^\W\d_]{2,}", text)
        if not _size(match.group(), names) or (match.group().islower() and match.group() not in names)
    ]
    words = [match for match in words if match.group() not in ("and", "or", "ou", "AND", "OR")]
    edges = [0, *(edge for word in words for edge in word.span()), len(text)]
    found: Family = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        stretch = re.sub(r"^\W*(?:and|e) | (?:and|e)\W*$", " ", text[start:end])
        with suppress(ReadError):
            family = _family(stretch, names)
            # A lone name among words is part of the sentence.
            found += family if "{" in stretch or (prose and any(len(members) > 1 for members in family)) else []
    return found


def _by_line(lines: Sequence[str], names: Sequence[str], prose: bool) -> dict[int, Family]:
    found: dict[int, Family] = {}
    for number, line in enumerate(map(without_decoration, lines), 1):
        clauses = [
            clause
            for clause in re.split(r"(?<=[a-z})]{1})\. ", line)
            if not (_REJECTED | REMARK).intersection(words_in(clause))
        ]
        family = [
            members
            for clause in clauses
            for part in re.split(r"; *(?=[^;:]*[^\W\d]{4}[^;:]*:)", clause)
            for members in _on_line(part, names, prose)
        ]
        said = set(words_in(line))
        if (
            (
                family
                and (
                    ("=" in line and not re.match(r"\W*\w+[0-9] *=", line) and len(family) > 1)
                    or (said & _ALL_OF_THEM and not said & _SOME_OF_THEM and len(family) > 1)
                )
            )
            or (not family and line.rstrip().endswith(":") and said & _ALL_OF_THEM and not said & _SOME_OF_THEM)
            or (family and found and all(members in family for each in found.values() for members in each))
        ):
            found = {}
        listed = {members for each in found.values() for members in each}
        if len(family) > 1 and listed.issuperset(family):
            found = {}
        if family:
            found[number] = family
    return found


def sets_by_line(lines: Sequence[str], names: Sequence[str]) -> dict[int, Family]:
    """The answer's sets, by the line that gives them: the last line if it sums up, and otherwise all that list some."""
    plain, in_prose = _by_line(lines, names, prose=False), _by_line(lines, names, prose=True)
    return plain if plain and max(plain) >= max(in_prose, default=0) else in_prose
