"""Habits of typing that are undone before a solution is read: `x` and `.` for times, `plus`, `lambda 1`, list marks.

Each is replaced by as many characters, so that errors still point at the right place.
"""

import re
from collections.abc import Callable, Iterator

from .source import Source
from .vocabulary import Vocabulary

_MARK = re.compile(
    r"\s*(?:(?:[Ss]tep|[Pp]asso) \d+[.:)]?|(?:\d{1,2}|[a-h]|[ivx]{1,3})\)|\d{1,2}\.(?= +[^\W\d])"
    r"|\((?:\d|[a-h]|i{1,3})\)(?= +\w.*[=≈])|[•●▪►#>]+|%(?= )|//)(?= )"
)
_BOLD = re.compile(r"(?<![^ ])\*\*(?! )([^*]+)\*\*(?![^ .,])")
_BULLET = re.compile(r"\s*[-*–] +(?=[^\W\d])(?:\w+(?:\([^()]*\))? *[=≈:]|[^\W\d]{2,} [^\W\d])")
_DECORATION = re.compile(r"[✓✔✅∎□■“”\"`]|(?<=[0-9])…|(?<=[^\W\d]{2})!+(?= |$)")
_ENDS, _STARTS = r"(?<=[\w)\]}%!])", r"(?=[\w(\[{\\√])"
_SPACED_X = re.compile(rf"{_ENDS} +[xX] +{_STARTS}")
_TOUCHING_X = re.compile(r"(?<=[0-9)\]}A-Zα-ω]) ?x ?(?=[0-9(\[A-Zα-ω]|e\^|exp|lambda|mu)")
_X_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9]) *x *(?=[0-9])")
_X_AS_A_NAME = re.compile(r"(?<![^\W\d])x *(?:[-+*/^=≈)]|$)(?!/ *[^\W\d])|[-+*/^=(] *x(?![^\W\d])|dx")
_DOT = re.compile(
    rf"{_ENDS} +\. +{_STARTS}|(?<=[)\]}}])\.{_STARTS}|(?<=[^\W_])\.(?=[(\[{{\\A-Zα-ω]|e\^|exp|lambda|mu|[rtpq](?![a-z.]))"
    r"|(?<=,[0-9])\.(?=[0-9]+,)|(?<=,[0-9]{2})\.(?=[0-9]+,)|(?<=[^\W\d_])\.(?=[0-9])(?<![a-z]{2}\.)"
)
_OPERATORS = {
    **dict.fromkeys(("times", "vezes"), "*"),
    **dict.fromkeys(("plus", "mais"), "+"),
    **dict.fromkeys(("minus", "menos"), "-"),
    **dict.fromkeys(("over", "divided by", "sobre", "a dividir por"), "/"),
}
_OPERAND = r"(?:[0-9(]|[A-Zα-ω](?![a-z]{2})|lambda|mu\b|exp|e\^)"
_SPELT_OPERATOR = re.compile(
    rf"(?:(?<=[0-9)A-Zα-ω])|(?<=lambda)|(?<=mu)) ({'|'.join(_OPERATORS)}) (?={_OPERAND})(?![0-9.,]+ (?:h|d|y|an))"
)
_OF_A_PERCENTAGE = re.compile(r"(?<=%) (?:of|de) (?=[0-9])")
_UNCERTAINTY = re.compile(r"(?<=[0-9%h]) *(?:±|\+/-|\\pm) *[0-9][0-9.,]*")
# As in R_{2/5}. The limits of an integral or a sum are no subscript.
_SUBSCRIPT = re.compile(r"(?<=[^\W\d]_\{)(?<!int_\{)(?<!sum_\{)(?<!lim_\{)(?<!rod_\{)(?<!log_\{)[^{}=]+(?=\})")
_SPELT_POWER = re.compile(r"(?<=[\w)]) (squared|ao quadrado|cubed|ao cubo)\b")
_SPELT_SIGN = re.compile(r"(?<=[\w)]) (?:is )?(?:equals|equal to|é igual a|igual a) ")
_SPACED_INDEX = re.compile(r"(?<![^\W\d])([^\W\d_]+) ([0-9]{1,2})(?![0-9]|[.,][0-9])")
_CAPITAL_E = re.compile(r"(?<![^\W\d])E(?= *\^ *[-({])")
_TWO_SIGNS = re.compile(r"= *≈|≈ *=|= *(?:approx|aprox)\w*\.?|= *(?:about|cerca de)(?= )")


def without_list_marks(lines: list[str]) -> list[str]:
    """The lines with their numbers and bullets blanked. One line that starts with a minus is a formula."""
    bulleted = sum(bool(_BULLET.match(line)) for line in lines) > 1
    found = []
    for line in lines:
        line = _BOLD.sub(r"  \1  ", line)
        mark = _MARK.match(line)
        if mark and line[mark.end() :].strip():
            line = " " * mark.end() + line[mark.end() :]
        elif bulleted and re.match(r"\s*[-*–] ", line):
            line = re.sub(r"[-*–]", " ", line, count=1)
        found.append(line)
    return found


def _put(sign: str) -> Callable[[re.Match[str]], str]:
    return lambda match: sign.ljust(len(match.group()))


def _open_braces(source: Source) -> str:
    """The text without the braces around whole statements, which \\boxed and the like leave behind."""
    characters = list(source.text)
    for start, end in source.closing.items():
        if characters[start] == "{" and not re.search(
            r"(?:[\w^}]|\\\w+ +|\} +)$", source.text[max(start - 8, 0) : start]
        ):
            inside = source.text[start + 1 : end]
            if re.search("[=≈]", inside) or (
                "\\boxed" in source.typed and not re.match(r" *[-+*/^{(\w]", source.text[end + 1 :])
            ):
                characters[start] = characters[end] = " "
    return "".join(characters)


def tidied(source: Source, vocabulary: Vocabulary) -> Source:
    text = _DECORATION.sub(_put(""), _open_braces(source) if "{" in source.text else source.text)
    text = _TWO_SIGNS.sub(_put("≈"), _SPELT_SIGN.sub(_put(" ="), text))
    text = _SPELT_OPERATOR.sub(lambda match: _put(_OPERATORS[match[1]])(match), text)
    text = _OF_A_PERCENTAGE.sub(_put("*"), _UNCERTAINTY.sub(_put(""), text) if vocabulary.loose else text)
    text = _SUBSCRIPT.sub(lambda match: re.sub(r"\W", "_", match.group()), text)
    text = _SPELT_POWER.sub(lambda match: _put("^3" if "cub" in match[1] else "^2")(match), text)
    if "x" not in vocabulary.names and not _X_AS_A_NAME.search(text):
        text = _TOUCHING_X.sub(_put("*"), _SPACED_X.sub(_put("*"), text))
    elif vocabulary.loose:
        text = _SPACED_X.sub(_put("*"), _X_BETWEEN_NUMBERS.sub(_put("*"), text))
    text = _DOT.sub(_put("*"), text)
    if "E" not in vocabulary.names:
        text = _CAPITAL_E.sub("e", text)

    def indexed(match: re.Match[str]) -> str:
        meant = f"{match[1]}_{match[2]}"
        return meant if meant in vocabulary.spellings and match[1] not in vocabulary.spellings else match.group()

    return source.rewritten(_SPACED_INDEX.sub(indexed, text) if vocabulary.loose else text)


def other_readings(text: str, lang: str) -> Iterator[str]:
    """The same text, written so that it has the second of its natural readings wherever it has two."""
    grouped = r"(?<![0-9.,])([1-9][0-9]{0,2})%s([0-9]{3})(?![0-9]|[.,][0-9])"
    changes = [
        # LaTeX raises one digit only.
        (r"(?<!10)\^([0-9])([0-9]+)", r"^{\1}*\2") if "\\" in text else None,
        (r"([0-9] *[*x×·] *)10(?=-[0-9])", r"\1(10)"),
        (r"(/ *[0-9]+[.,][0-9]+ *[*x×·] *)10(?= *\^)", r"\1(10)"),
        (r"(?<=[0-9]) ?[eE]\^[({]?(-[0-9]+)[)}]?(?![0-9.,])", r"e\1"),
        (grouped % r"\.", r"\1\2") if lang == "pt" else None,
    ]
    for change in filter(None, changes):
        if (other := re.sub(*change, text)) != text:
            yield other
