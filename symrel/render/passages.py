"""A text of several blocks: paragraphs, lists, tables, displayed equations and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from ..derivation import Relation, Table
from ..messages import Listing, Place, Text, Translated
from ..reading.pictures import Bitmap, read_picture


@dataclass(frozen=True)
class Items:
    """A list, with bullets or with numbers."""

    items: tuple[Text, ...]
    numbered: bool


@dataclass(frozen=True)
class DataTable:
    """A table of data. Its headings may be empty."""

    table: Table
    caption: Text


@dataclass(frozen=True)
class Picture:
    """An author's picture, `width` being its share of the line.

    Without a `path` it is one that the service keeps under this `name`. `place` is where the author named it.
    """

    name: str
    path: Path | None
    caption: Text
    width: float
    place: Place | None

    def bitmap(self) -> Bitmap | None:
        return read_picture(self.path, self.place) if self.path else None

    def file_name(self) -> str:
        """What a LaTeX document calls it. An author's own name for a file might not be safe there."""
        bitmap = self.bitmap()
        return f"picture-{bitmap.digest}{bitmap.suffix}" if bitmap else self.name


Block: TypeAlias = Text | Items | DataTable | Relation | Picture


@dataclass(frozen=True)
class Passage(Translated):
    """Blocks by language. It is a text too: whatever reads it as one finds the words and formulas of every block."""

    blocks: tuple[tuple[str, tuple[Block, ...]], ...] = ()


def _contents(block: Block) -> tuple[object, ...]:
    if isinstance(block, Items):
        return block.items
    if isinstance(block, DataTable):
        return (block.caption, *block.table.headings, *(cell for row in block.table.rows for cell in row))
    return (block.caption,) if isinstance(block, Picture) else (block,)


def passage(blocks: dict[str, tuple[Block, ...]]) -> Passage:
    """The first language stands in for any that is not given."""
    versions = tuple((lang, f"{{_{index}}}") for index, lang in enumerate(blocks))
    texts = tuple(
        (f"_{index}", Listing(tuple(item for block in own for item in _contents(block)), " "))
        for index, own in enumerate(blocks.values())
    )
    return Passage(versions[0][1], texts, versions, tuple(blocks.items()))


def blocks_of(text: Text, lang: str) -> tuple[Block, ...]:
    """A plain text is one paragraph."""
    if isinstance(text, Passage):
        return dict(text.blocks).get(lang, text.blocks[0][1])
    return (text,) if text else ()


def opening(text: Text, lang: str) -> tuple[Text, tuple[Block, ...]]:
    """The first paragraph, which can share its line with a label, and the blocks after it."""
    blocks = blocks_of(text, lang)
    if blocks and not isinstance(first := blocks[0], Items | DataTable | Relation | Picture):
        return first, blocks[1:]
    return "", blocks


def pictures_in(text: Text) -> Iterator[Picture]:
    """In every language."""
    for _lang, blocks in text.blocks if isinstance(text, Passage) else ():
        yield from (block for block in blocks if isinstance(block, Picture))
