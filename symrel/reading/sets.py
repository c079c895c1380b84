"""Sets of component names: `{A, B}, {C}`, `AB + C`, or one set a line."""

import re
from collections.abc import Sequence

from ..messages import ReadError, _, suggestion

_DECORATION = re.compile(r"\\(?:left|right|quad|qquad|[,; !])|\$|[\"']")
_FONT = re.compile(r"\\(?:text|mathrm)\{([^{}]*)\}")
_GROUP = re.compile(r"[{\[(]([^{}\[\]()]*)[}\])]")
_BETWEEN_GROUPS = re.compile(r"(?:[\s,;+.{}\[\]()]|\b(?:and|or|e|ou)\b|\\cup|∪)*")
_LABEL = re.compile(r"^[^{}\[\]()=,]*[=:]")
_NAMES = r"\s*\w[\w .-]*"
_SET = rf"\\?\{{{_NAMES}(?:,{_NAMES})*\\?\}}"
_FAMILY = re.compile(rf"\s*(\\?\{{)?\s*{_SET}(?:\s*[,;]\s*{_SET})*\s*(?(1)\\?\}})\s*")


def _blank(match: re.Match[str]) -> str:
    return " " * len(match.group())


def without_decoration(text: str) -> str:
    """Without LaTeX's decoration, and with every character where it was."""
    text = _FONT.sub(lambda match: match[1].rjust(len(match.group()) - 1) + " ", _DECORATION.sub(_blank, text))
    return text.replace("\\{", " {").replace("\\}", "} ").replace("\\\\", " \n").replace("\\_", "_ ")


def _plain(text: str) -> str:
    return _LABEL.sub(_blank, without_decoration(text))


def looks_like_sets(text: str) -> bool:
    return (
        len(text) < 200_000
        and ("," in text or "\\{" in text)
        and "{,}" not in text
        and bool(_FAMILY.fullmatch(_plain(text)))
    )


def names_in_sets(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for group in _GROUP.findall(_plain(text)) for name in group.split(",")))


def _split(word: str, names: Sequence[str], position: int) -> list[str]:
    """A word as one name, or as names that were run together."""
    for candidates in (
        [name for name in names if name == word],
        [name for name in names if name.lower() == word.lower()],
    ):
        if len(candidates) == 1:
            return candidates
    ways: dict[int, list[list[str]]] = {0: [[]]}
    for index in range(len(word)):
        for name in names if index in ways else ():
            if word.startswith(name, index):
                ways[index + len(name)] = [*ways.get(index + len(name), []), *([*way, name] for way in ways[index])][:2]
    found = ways.get(len(word), [])
    if len(found) > 1:
        first, second = ("{" + ", ".join(way) + "}" for way in found)
        message = _(
            "“{text}” can be read as {first} or as {second}. Write the one that you mean.",
            text=word,
            first=first,
            second=second,
        )
        raise ReadError(message, position, "ambiguous")
    if not found:
        raise ReadError(
            _("There is no component “{name}”. {hint}", name=word[:40], hint=suggestion(word[:40], names)),
            position,
            "unknown_symbol",
        )
    return found[0]


def members_in(text: str, names: Sequence[str], offset: int) -> frozenset[str]:
    members: list[str] = []
    for item in re.finditer(r"[^,;]+", text):
        if " ".join(item.group().split()) in names:
            members.append(" ".join(item.group().split()))
            continue
        for word in re.finditer(r"[^\s*·×&∩-]+", item.group().replace("\\cdot", "     ")):
            members += _split(word.group(), names, offset + item.start() + word.start())
    if not members:
        raise ReadError(_("Something is missing here. Complete the formula."), offset)
    return frozenset(members)


def read_sets(text: str, names: Sequence[str]) -> list[frozenset[str]]:
    text = _plain(text)
    if not text.strip():
        raise ReadError(_("The answer is empty."))
    groups = list(_GROUP.finditer(text))
    rest = _GROUP.sub(_blank, text)
    if sum(map(rest.count, "{[(")) != sum(map(rest.count, "}])")):
        raise ReadError(_("Write each set in braces, in any order."), len(rest) - len(rest.lstrip(" ,;")))
    if groups and _BETWEEN_GROUPS.fullmatch(rest):
        words = [word.strip() for word in groups[0][1].split(",")]
        # {AB, CD} is two sets, where {A, B} is one.
        if (
            len(groups) > 1
            or rest.strip()
            or all(len(members_in(word, names, groups[0].start(1))) == 1 for word in words)
        ):
            return [members_in(group[1], names, group.start(1)) for group in groups]
        text = re.sub(r"[{}\[\]()]", " ", text)
    elif groups:
        raise ReadError(_("Write each set in braces, in any order."), len(rest) - len(rest.lstrip(" ,;{[(")))
    separators = r"[^;\n+]+" if re.search(r"[;\n+]", text.strip()) else r"[^,]+"
    return [
        members_in(item.group(), names, item.start()) for item in re.finditer(separators, text) if item.group().strip()
    ]
