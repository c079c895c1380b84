"""Reads an author's text that may be a list of blocks, and fills in its parameters."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..derivation import Relation, Table
from ..messages import LANGUAGES, Text, _, suggestion
from ..reading import pictures
from ..reading.documents import Document
from ..render.passages import Block, DataTable, Items, Picture, passage
from .prose import equation, languages_of, prose
from .schema import BlockFile, BlocksOrProse, DataTableFile, Prose, Versions
from .variants import constant

_KINDS = ("bullets", "numbered", "table", "equation", "picture")
_UPLOADED_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,79}\.(png|jpg|jpeg)")
_USUAL_WIDTH = 0.6


@dataclass(frozen=True)
class PassageReader:
    """Reads the texts of one file. Pictures are looked for in `folder`; without one, they are the service's."""

    document: Document
    values: Mapping[str, str]
    folder: Path | None

    def read(self, text: BlocksOrProse | None, *key: str | int) -> Text:
        if text is None:
            return ""
        if isinstance(text, list):
            return passage({"en": self._blocks(text, *key)})
        if isinstance(text, str) or not any(isinstance(version, list) for _lang, version in text):
            return prose(text, self.values, self.document, *key)
        given = {lang: [own] if isinstance(own, str) else own for lang, own in text if own is not None}
        return passage({lang: self._blocks(blocks, *key, lang) for lang, blocks in given.items()})

    def _blocks(self, blocks: Sequence[str | BlockFile], *key: str | int) -> tuple[Block, ...]:
        return tuple(self._block(block, *key, index) for index, block in enumerate(blocks))

    def _words(self, text: Prose | None, *key: str | int) -> Text:
        return prose(text, self.values, self.document, *key, displayed=True) if text else ""

    def _block(self, block: str | BlockFile, *key: str | int) -> Block:
        if isinstance(block, str):
            return self._words(block, *key)
        kinds = [kind for kind in _KINDS if getattr(block, kind) is not None]
        translations = {lang: words for lang, words in block if lang in LANGUAGES and words is not None}
        if len(kinds) + bool(translations) != 1:
            message = _(
                "A block is a paragraph, in {languages}, or one of: {kinds}. Start each block with its own “-”.",
                languages=languages_of(Versions()),
                kinds=_KINDS,
            )
            raise self.document.error(message, *key)
        if block.width is not None and block.picture is None:
            raise self.document.error(_("“width” goes with a picture."), *key, "width")
        if block.caption is not None and block.picture is None and block.table is None:
            raise self.document.error(_("“caption” goes with a picture or a table."), *key, "caption")
        caption = self._words(block.caption, *key, "caption")
        if listed := block.bullets or block.numbered:
            items = tuple(self._words(item, *key, kinds[0], index) for index, item in enumerate(listed))
            return Items(items, numbered=block.numbered is not None)
        if block.table is not None:
            return DataTable(self._table(block.table, *key, "table"), caption)
        if block.equation is not None:
            shown = equation(block.equation, self.values, self.document, *key, "equation")
            return shown if isinstance(shown, Relation) else Relation((shown,))
        if block.picture is not None:
            path, width = self._path(block.picture, *key, "picture"), self._width(block.width, *key, "width")
            return Picture(block.picture, path, caption, width, self.document.place(*key, "picture"))
        return self._words(Versions(**translations), *key)

    def _table(self, table: DataTableFile, *key: str | int) -> Table:
        count = len(table.headings or table.rows[0])
        for index, row in enumerate(table.rows):
            if len(row) != count:
                message = _(
                    "This row should have {expected} cells, and has {found}. Put a cell that holds a comma in quotes.",
                    expected=count,
                    found=len(row),
                )
                raise self.document.error(message, *key, "rows", index)
        return Table(
            tuple(self._words(cell, *key, "headings") for cell in table.headings),
            tuple(
                tuple(self._words(cell, *key, "rows", index) for cell in row) for index, row in enumerate(table.rows)
            ),
        )

    def _width(self, text: str | None, *key: str | int) -> float:
        if text is None:
            return _USUAL_WIDTH
        if re.fullmatch(r"[0-9.,]+ *%", text):
            percent = float(constant(text, self.document, *key).value)
            if 5 <= percent <= 100:
                return percent / 100
        raise self.document.error(_("Give the width as a share of the line, from 5% to 100%."), *key)

    def _path(self, name: str, *key: str | int) -> Path | None:
        if self.folder is None:
            if not _UPLOADED_NAME.fullmatch(name):
                message = _("An exercise on the service cannot name a file. Upload the picture, and use its name.")
                raise self.document.error(message, *key)
            return None
        if not name.lower().endswith(pictures.SUFFIXES) or not name.isprintable():
            raise self.document.error(_("A picture is a PNG or JPEG file, and “{name}” is not.", name=name[:80]), *key)
        # A link is followed first, so that it cannot lead outside either.
        path = Path(os.path.realpath(self.folder / name))
        if not path.is_relative_to(self.folder.resolve()):
            raise self.document.error(_("A picture must be in the folder of the file that names it."), *key)
        if not os.path.isfile(path):
            there = [each.name for each in self.folder.iterdir() if each.suffix.lower() in pictures.SUFFIXES]
            hint = suggestion(name[:80], sorted(there))
            raise self.document.error(_("There is no picture “{name}”. {hint}", name=name[:80], hint=hint), *key)
        return path
