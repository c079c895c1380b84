"""The nodes of a decision diagram, taken out of the library that built it, to be evaluated in any arithmetic."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import itemgetter
from tempfile import TemporaryDirectory
from typing import Any

# Asking the library for each node takes four times as long as reading it from a file, but a file takes time to set up.
_FEWEST_EXPORTED = 500
_BYTES_AT_ONCE = 1 << 20
_COMMAS = bytes.maketrans(b" \n", b",,")


@dataclass(frozen=True)
class Table:
    """A node is its level, its index and the indices of its two branches; branches come first.

    Index 0 is false, or the empty family, and index 1 is true.
    """

    levels: Sequence[int]
    indices: Sequence[int]
    highs: Sequence[int]
    lows: Sequence[int]

    def __len__(self) -> int:
        return len(self.levels)

    def __iter__(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(self.levels, self.indices, self.highs, self.lows, strict=True)

    def __reversed__(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(*map(reversed, (self.levels, self.indices, self.highs, self.lows)), strict=True)


def walked_table(root: Any, false: Any, true: Any) -> tuple[Table, int]:
    """The nodes, and the index of the root."""
    indices, pending, rows = {false: 0, true: 1}, [], []
    if root not in indices:
        indices[root] = 2
        pending.append(root)
    number, count = indices.setdefault, 3
    for index, node in enumerate(pending, 2):
        high, low = node.cofactors()
        if (upper := number(high, count)) == count:
            pending.append(high)
            count += 1
        if (lower := number(low, count)) == count:
            pending.append(low)
            count += 1
        rows.append((node.node_var(), index, upper, lower))
    rows.sort(key=itemgetter(0), reverse=True)
    return Table(*(zip(*rows, strict=True) if rows else [()] * 4)), indices[root]


def _exported_table(root: Any) -> tuple[Table, int]:
    """Through a DDDMP file, which has a line “number variable high low” for each node, from the bottom up.

    It counts nodes from 1, starting with the two ends in either order, and counts only the variables that occur.
    """
    with TemporaryDirectory() as folder:
        root.manager.export_dddmp(path := os.path.join(folder, "diagram"), [root], ascii=True)
        with open(path, "rb") as file:
            header = {name: values for name, *values in map(bytes.split, iter(file.readline, b".nodes\n"))}
            ends = [int(file.readline().split()[1] == b"T") for _end in range(2)]
            variables = list(map(int, header[b".ids"]))
            index = [0, *ends, *range(2, int(header[b".nnodes"][0]))]
            levels, highs, lows = list[int](), list[int](), list[int]()
            while lines := file.read(_BYTES_AT_ONCE) + file.readline():
                # The quickest reader of many numbers that Python has.
                numbers = json.loads(b"[%b]" % lines.removesuffix(b".end\n").strip().translate(_COMMAS))
                levels += map(variables.__getitem__, numbers[1::4])
                highs += map(index.__getitem__, numbers[2::4])
                lows += map(index.__getitem__, numbers[3::4])
    return Table(levels, index[3:], highs, lows), index[int(header[b".rootids"][0])]


def table_of(root: Any) -> tuple[Table, int]:
    """The nodes of a binary decision diagram whose variables stand in the order of their numbers, and its root."""
    if root.node_count() >= _FEWEST_EXPORTED:
        with suppress(OSError):
            return _exported_table(root)
    return walked_table(root, root.manager.false(), root.manager.true())
