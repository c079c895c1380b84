"""The one lexer. It knows the question's symbols, finds the operands of a formula and accounts for every character."""

import re
from copy import copy
from typing import Self

from sympy import Expr, S, Symbol

from ..algebra.names import GREEK, derivative_of
from ..algebra.written import BINDING, Call, Grid, Minus, Numeral, Over, Power, factors, grid, walk
from ..messages import Message, ReadError, _, plural
from .derivatives import DERIVATIVES, NEXT_STEP, OF_STEP, OF_TIME, name_in
from .functions import SEVERAL, applied, arity
from .numerals import FALLEN_EXPONENT, ambiguous, read_numeral
from .precedence import grouped
from .source import LINE_BREAK, MAX_DEPTH, PAIRS, Source
from .vocabulary import FUNCTIONS, NAME, Vocabulary, canonical

_BLANKS = " " + LINE_BREAK
_COMMAND = re.compile(r"\\([A-Za-z]+|.) *")
_INFIX = re.compile(r"\\(over|choose) ")
_OF_TIME, _OF_STEP = re.compile(OF_TIME), re.compile(OF_STEP)
_TIMES_TEN = re.compile(r"([xX]?) *(?=10 *\^)")
_TRANSPOSE = re.compile(r"\^ *(?:[Tᵀ]|\{ *[Tᵀ] *\})|'")
_DIFFERENTIAL = re.compile(r"d *([^\W\d_])(?!\w)")
_INDEX = re.compile(rf"_\{{ *({NAME}) *=")
_EXPONENTIAL = re.compile(r"[eℯ] *\^|\\?exp")
_ONLY_NUMBERS = re.compile(r"[0-9./-]+(?:,[0-9./-]+)+")
_ENCLOSING = {"⟦": "abs", "⌊": "floor", "⌈": "ceiling"}


class Lexer:
    """Reads the formulas in stretches of one source. Each method takes a start and an end, and returns a tree and where it stopped."""

    def __init__(self, source: Source, vocabulary: Vocabulary, depth: int = 0, lists: bool = False) -> None:
        """Where `lists` are expected, `[1,2]` is one, and not 1.2 in brackets."""
        self._lists = lists
        self.source = source
        self.text = source.text
        self.vocabulary = vocabulary
        self._depth = depth
        self._names: dict[int, tuple[Expr | str, int]] = {}

    def _skip(self, position: int, end: int) -> int:
        return self.source.trimmed(position, end)[0]

    def _peek(self, position: int, end: int) -> str:
        position = self._skip(position, end)
        return self.text[position] if position < end else "\0"

    def _fail(self, message: Message, position: int) -> ReadError:
        return self.source.error(message, position)

    def _starts_operand(self, position: int, end: int) -> bool:
        character = self._peek(position, end)
        return character.isalnum() or character in PAIRS or character in "\\√∞."

    def formula(self, start: int, end: int) -> Expr:
        """A whole stretch."""
        start, end = self.source.trimmed(start, end)
        for position in self.source.find(start, end, "\\"):
            if infix := _INFIX.match(self.text, position):
                sides = self.formula(start, position), self.formula(infix.end(), end)
                return Over(*sides) if infix[1] == "over" else Call("binomial", *sides)
        run: list[Expr | str] = []
        position = start
        while not run or position < end:
            if run and self.text[position] not in "+-":
                raise self._unexpected(position)
            negative, position = self._signs(position, end)
            if negative:
                run.append("-")
            elif run:
                run.append("+")
            term, position = self._term(position, end)
            run += term
            position = self._skip(position, end)
        return grouped(run)

    def _unexpected(self, position: int) -> ReadError:
        if position in self.source.faults:
            return self.source.faults[position]
        shown = self.source.shown(position, position + 1)
        if shown in ",;":
            return self._fail(_("Give one answer here, not a list."), position)
        return self._fail(_("“{text}” is not expected here. Remove it, or complete the formula.", text=shown), position)

    def _signs(self, position: int, end: int) -> tuple[bool, int]:
        negative = False
        while self._peek(position, end) in "+-":
            position = self._skip(position, end) + 1
            negative ^= self.text[position - 1] == "-"
        return negative, self._skip(position, end)

    def _term(self, start: int, end: int) -> tuple[list[Expr | str], int]:
        run: list[Expr | str] = []
        position, operator, opened, divisions = start, "", start, 0
        while True:
            negative, position = self._signs(position, end) if operator in ("*", "/") else (False, position)
            opened = position = self._skip(position, end)
            factor, position = self._factor(position, end)
            run += (
                [Minus(factor)]
                if negative
                else [factor.args[0], "^", factor.args[1]]
                if isinstance(factor, Power)
                else [factor]
            )
            following = self._skip(position, end)
            times = _TIMES_TEN.match(self.text, following, end)
            if self._peek(position, end) in "*/":
                operator, position = self.text[following], following + 1
            elif times and isinstance(factor, Numeral) and times[1] not in self.vocabulary.names:
                operator, position = "*", times.end()
            elif self._starts_operand(position, end):
                self._check_juxtaposition(factor, operator, (start, opened, position), end)
                operator = " "
            else:
                return run, position
            divisions += operator == "/"
            if divisions > MAX_DEPTH:
                raise self.source.too_deep(position)
            run.append(operator.strip() or "*")

    def _check_juxtaposition(self, left: Expr, operator: str, places: tuple[int, int, int], end: int) -> None:
        """Refuse a product without a sign where people disagree on what it means."""
        start, opened, position = places
        shown, following = self.source.shown, self._skip(position, end)
        if operator == "/" and not (self.text[opened] in PAIRS and _EXPONENTIAL.match(self.text, following)):
            stop = self._juxtaposed(following, end)[1]
            first = f"({shown(start, position)})*{shown(following, stop)}"
            raise ambiguous(self.source, start, stop, first, f"{shown(start, opened)}({shown(opened, stop)})")
        if (
            self.text[position - 1].isdecimal()
            and self.text[following] in "0123456789."
            and not isinstance(left, Symbol)
        ):
            raise self._fail(_("Two numbers stand side by side. Put an operator between them."), following)
        if isinstance(left, Numeral) and self.text[opened].isdecimal() and left.value.is_Integer:
            fraction = re.compile(r"\\frac +(?:\{([0-9]+)\} *\{([0-9]+)\}|([0-9])([0-9]))").match(self.text, following)
            if fraction:
                part = "/".join(filter(None, fraction.groups()))
                raise ambiguous(self.source, opened, fraction.end(), f"{left.digits}*{part}", f"{left.digits} + {part}")

    def _juxtaposed(self, position: int, end: int) -> tuple[Expr, int]:
        """Factors with no sign between them, up to the next function: the argument of `sin 2x`."""
        found: list[Expr] = []
        while not found or (self._starts_operand(position, end) and not self._starts_function(position, end)):
            factor, position = self._factor(self._skip(position, end), end)
            found.append(factor)
        return factors(found), position

    def _starts_function(self, position: int, end: int) -> bool:
        position = self._skip(position, end)
        if command := _COMMAND.match(self.text, position):
            return command[1] in FUNCTIONS and command[1] not in ("sqrt", "binom")
        return self.text[position].isalpha() and isinstance(self._name(position, end)[0], str)

    def _factor(self, start: int, end: int) -> tuple[Expr, int]:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self.source.too_deep(start)
        node, position = self._operand(start, end)
        if self._peek(position, end) == "!":
            node, position = Call("factorial", node), self._skip(position, end) + 1
        transposed = _TRANSPOSE.match(self.text, self._skip(position, end), end)
        if transposed and any(isinstance(part, Grid) for part in walk(node)):
            node, position = Call("transpose", node), transposed.end()
        elif self._peek(position, end) == "^":
            opened = self._skip(self._skip(position, end) + 1, end)
            exponent, position = self._exponent(opened, end)
            if node is S.Exp1:
                self._check_reach(start, opened, position, end)
            node = Power(node, exponent)
        self._depth -= 1
        return node, position

    def _exponent(self, start: int, end: int) -> tuple[Expr, int]:
        negative, position = self._signs(start, end)
        exponent, position = self._factor(position, end)
        return Minus(exponent) if negative else exponent, position

    def _check_reach(self, start: int, opened: int, position: int, end: int) -> None:
        """`e^-λt` is meant as one exponent and, by the rules, is not."""
        if self.text[opened] in PAIRS or not self._starts_operand(position, end):
            return
        touching = self.text[position] != " " or self.text[opened] in GREEK.values() or self.text[opened].isdecimal()
        reaches = self.text[opened] == "-" or (touching and self._peek(position, end).isalpha())
        exponential = _EXPONENTIAL.match(self.text, self._skip(position, end))
        if reaches and not exponential and not self._starts_function(position, end):
            stop, shown = self._juxtaposed(position, end)[1], self.source.shown
            first, second = f"e^({shown(opened, stop)})", f"e^({shown(opened, position)})*{shown(position, stop)}"
            raise ambiguous(self.source, start, stop, first, second)

    def _operand(self, start: int, end: int) -> tuple[Expr, int]:
        if start >= end:
            raise self._fail(_("Something is missing here. Complete the formula."), start)
        character = self.text[start]
        if self.vocabulary.functions and (derivative := self._derivative(start, end)):
            return derivative
        if number := self._numeral(start, end):
            return number
        if character in PAIRS:
            return self._bracket(start), self.source.closing[start] + 1
        if character == "∞":
            return S.Infinity, start + 1
        if character == "√":
            root, position = self._function("sqrt", start + 1, end)
            if self.text[start + 1] not in PAIRS and self.text[position:end][:1].isalpha():
                stop, shown = self._juxtaposed(position, end)[1], self.source.shown
                whole, first = (
                    f"√({shown(start + 1, stop)})",
                    f"√({shown(start + 1, position)})*{shown(position, stop)}",
                )
                raise ambiguous(self.source, start, stop, whole, first)
            return root, position
        if command := _COMMAND.match(self.text, start, end):
            return self._command(command[1], start, command.end(), end)
        if not character.isalpha():
            raise self._unexpected(start)
        meaning, position = self._name(start, end)
        if isinstance(meaning, str):
            return self._function(meaning, position, end)
        of_time = meaning in self.vocabulary.functions and (_OF_STEP if self.vocabulary.stepwise else _OF_TIME).match(
            self.text, position, end
        )
        return meaning, of_time.end() if of_time else position

    def _numeral(self, start: int, end: int) -> tuple[Expr, int] | None:
        number = read_numeral(self.source, start, end, self.vocabulary.decimal_comma, self.vocabulary.names)
        if number and (fallen := FALLEN_EXPONENT.match(self.text, number[1], end)):
            digits, exponent = number[0].digits, fallen[1]
            raise ambiguous(self.source, start, fallen.end(), f"{digits}*10^({exponent})", f"({digits}*10){exponent}")
        return number

    def _name(self, start: int, end: int) -> tuple[Expr | str, int]:
        if start not in self._names or self._names[start][1] > end:
            if self.vocabulary.functions and (derivative := self._derivative(start, end)):
                return derivative
            self._names.update(self.vocabulary.split_word(self.source, start, end))
        return self._names[start]

    def _derivative(self, start: int, end: int) -> tuple[Expr, int] | None:
        for pattern in [NEXT_STEP] if self.vocabulary.stepwise else DERIVATIVES:
            if match := pattern.match(self.text, start, end):
                function = self.vocabulary.spellings.get(name_in(match))
                if function in self.vocabulary.functions:
                    return derivative_of(function), match.end()
        return None

    def _bracket(self, opening: int) -> Expr:
        start, end = opening + 1, self.source.closing[opening]
        kind = self.text[opening]
        if kind in _ENCLOSING:
            return Call(_ENCLOSING[kind], self.formula(start, end))
        if kind == "⟪":
            rows = [row for row in self.source.split(start, end, LINE_BREAK) if row[0] < row[1]]
            return self.table([self.source.split(*row, "&") for row in rows], opening)
        if kind != "{" and (self.source.find(start, end, ";") or self.source.plain_commas(start, end)):
            return self.listing(start, end)
        inner = self.source.trimmed(start, end)
        if kind == "[" and (self._is_row(*inner) or (self._lists and _ONLY_NUMBERS.fullmatch(self.text, *inner))):
            return self.listing(start, end)
        return self.formula(start, end)

    def _is_row(self, start: int, end: int) -> bool:
        return self.text[start : start + 1] == "[" and self.source.closing[start] == end - 1

    def listing(self, start: int, end: int) -> Grid:
        """A vector `a, b`, or a matrix `[a, b], [c, d]` or `a, b; c, d`."""
        items = self.source.items(start, end)
        if all(self._is_row(*item) or self._is_tuple(*item) for item in items):
            return self.table([self.source.items(first + 1, last - 1) for first, last in items], start)
        if self.source.find(start, end, ";") and any(self.source.plain_commas(*item) for item in items):
            return self.table([self.source.items(*item) for item in items], start)
        return self.table([[item] for item in items], start)

    def _is_tuple(self, start: int, end: int) -> bool:
        whole = self.text[start : start + 1] == "(" and self.source.closing[start] == end - 1
        return whole and bool(self.source.plain_commas(start + 1, end - 1))

    def table(self, rows: list[list[tuple[int, int]]], opening: int) -> Grid:
        if not rows or any(len(row) != len(rows[0]) for row in rows):
            raise self._fail(_("Give every row of the matrix the same number of entries."), opening)
        for start, end in (cell for row in rows for cell in row):
            if re.fullmatch(r"0[0-9]+", self.text[start:end]):
                raise self._fail(_("With decimal commas, separate the entries with “;”."), start)
        return grid([self.formula(*cell) for cell in row] for row in rows)

    def _argument(self, position: int, end: int) -> tuple[Expr, int]:
        """The argument of a LaTeX command: a group, or one character."""
        position = self._skip(position, end)
        if position >= end or self.text[position] in PAIRS or self.text[position] == "\\":
            return self._operand(position, end)
        return self.formula(position, position + 1), position + 1

    def _command(self, name: str, start: int, position: int, end: int) -> tuple[Expr, int]:
        if name in ("frac", "binom"):
            above, position = self._argument(position, end)
            below, position = self._argument(position, end)
            return Over(above, below) if name == "frac" else Call("binomial", above, below), position
        if name == "sqrt" and self._peek(position, end) == "[":
            degree, position = self._operand(position, end)
            radicand, position = self._argument(position, end)
            return Call("root", radicand, degree), position
        if name == "int":
            return self._integral(start, position, end)
        if name in ("sum", "prod"):
            return self._series("sum" if name == "sum" else "product", start, position, end)
        if name in FUNCTIONS:
            return self._function(FUNCTIONS[name], position, end)
        if name == "placeholder":
            raise self._fail(_("Something is missing here. Complete the formula."), start)
        raise self._fail(_("The command “{name}” is not read. Write the formula without it.", name="\\" + name), start)

    def _function(self, name: str, start: int, end: int) -> tuple[Expr, int]:
        position, exponent, base = start, None, []
        if name == "log" and (self._peek(position, end) == "_" or self.text.startswith("2(", position)):
            position = self._skip(position, end)
            node, position = self._argument(position + 1 if self.text[position] == "_" else position, end)
            base = [node]
        if self._peek(position, end) == "^":
            exponent, position = self._exponent(self._skip(position, end) + 1, end)
        position = self._skip(position, end)
        if self._peek(position, end) in "([{⦃":
            operands = self._operands(name, position)
            position = self.source.closing[position] + 1
        elif name == "sqrt":
            operand, position = self._operand(position, end)
            operands = [operand]
        else:
            operand, position = self._bare_argument(name, position, end)
            operands = [operand]
        if len(operands + base) not in arity(name):
            needed = arity(name).start
            message = plural("“{name}” takes {count} argument.", "“{name}” takes {count} arguments.", needed, name=name)
            raise self._fail(message, start)
        return applied(name, operands + base, exponent), position

    def _bare_argument(self, name: str, start: int, end: int) -> tuple[Expr, int]:
        negative, position = self._signs(start, end)
        first, after = self._factor(position, end)
        operand, stop = first, after
        if self._starts_operand(after, end) and not self._starts_function(after, end):
            rest, stop = self._juxtaposed(after, end)
            operand = factors([first, rest])
            if name in ("ln", "log") or self._peek(after, end) in "([\\":
                shown = self.source.shown
                whole, split = f"{name}({shown(start, stop)})", f"{name}({shown(start, after)})*{shown(after, stop)}"
                if self.text[after] == " " or self._peek(after, end) in "([\\":
                    raise ambiguous(self.source, start, stop, whole, split)
        return Minus(operand) if negative else operand, stop

    def _operands(self, name: str, opening: int) -> list[Expr]:
        start, end = opening + 1, self.source.closing[opening]
        if name not in SEVERAL and not (name == "log" and self.source.plain_commas(start, end)):
            return [
                self.listing(start + 1, end - 1)
                if name == "Matrix" and self._is_row(start, end)
                else self.formula(start, end)
            ]
        items = self.source.items(start, end)
        if name in BINDING and len(items) == 2 and self.text[items[1][0] : items[1][0] + 1] == "(":
            items = [items[0], *self.source.items(items[1][0] + 1, items[1][1] - 1)]
        if name in BINDING and len(items) == 4 and re.fullmatch(NAME, self.text[slice(*items[1])]):
            variable, inner = self._binding(self.text[slice(*items[1])])
            return [inner.formula(*items[0]), variable, self.formula(*items[2]), self.formula(*items[3])]
        return [] if name in BINDING else [self.formula(*item) for item in items]

    def _binding(self, name: str) -> tuple[Symbol, Self]:
        """The variable of an integral or a sum, and a lexer that knows it."""
        variable, inner = Symbol(canonical(name)), copy(self)
        inner.vocabulary, inner._names = self.vocabulary.including(variable), {}
        return variable, inner

    def _limit(self, mark: str, position: int, end: int, start: int) -> tuple[Expr, int]:
        if self._peek(position, end) != mark:
            raise self._fail(_("Give both limits, as in \\int_0^t or \\sum_{k=0}^n."), start)
        return self._argument(self._skip(position, end) + 1, end)

    def _integral(self, start: int, position: int, end: int) -> tuple[Expr, int]:
        low, position = self._limit("_", position, end, start)
        high, position = self._limit("^", position, end, start)
        for place in self.source.find(position, end, "d"):
            if differential := _DIFFERENTIAL.match(self.text, place, end):
                variable, inner = self._binding(differential[1])
                body = self.source.trimmed(position, place, _BLANKS + "*")
                integrand = inner.formula(*body) if body[0] < body[1] else S.One
                return Call("integral", integrand, variable, low, high), differential.end()
        raise self._fail(_("End the integral with its differential, such as dt."), start)

    def _series(self, name: str, start: int, position: int, end: int) -> tuple[Expr, int]:
        index = _INDEX.match(self.text, position, end)
        if not index:
            raise self._fail(_("Give both limits, as in \\int_0^t or \\sum_{k=0}^n."), start)
        closing = self.source.closing[position + 1]
        low = self.formula(index.end(), closing)
        high, position = self._limit("^", closing + 1, end, start)
        variable, inner = self._binding(index[1])
        run, position = inner._term(position, end)
        return Call(name, grouped(run), variable, low, high), position
