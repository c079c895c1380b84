"""The blocks of a passage in HTML, with every leaf escaped and no inline style."""

from collections.abc import Iterable
from html import escape

from ..derivation import Relation
from ..messages import Text
from .linear import Unicode
from .mathml import MathML
from .passages import Block, DataTable, Items, Passage, Picture, blocks_of


def _table(block: DataTable, mathml: MathML) -> str:
    caption = f"<caption>{mathml.prose(block.caption)}</caption>" if block.caption else ""
    headings = "".join(f'<th scope="col">{mathml.prose(cell)}</th>' for cell in block.table.headings)
    head = f"<thead><tr>{headings}</tr></thead>" if headings else ""
    rows = ("".join(f"<td>{mathml.prose(cell)}</td>" for cell in row) for row in block.table.rows)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="given"><table>{caption}{head}<tbody>{body}</tbody></table></div>'


def _picture(picture: Picture, mathml: MathML) -> str:
    """A picture from a file is in the page itself. One that the service keeps has its bare name for an address."""
    bitmap = picture.bitmap()
    address = bitmap.data_address if bitmap else picture.name
    described = Unicode(mathml.lang).prose(picture.caption or picture.name)
    caption = f"<figcaption>{mathml.prose(picture.caption)}</figcaption>" if picture.caption else ""
    image = f'<img src="{escape(address)}" alt="{escape(described)}" width="{round(100 * picture.width)}%">'
    return f'<figure class="picture">{image}{caption}</figure>'


def _block(block: Block, mathml: MathML) -> str:
    if isinstance(block, Items):
        tag = "ol" if block.numbered else "ul"
        return f"<{tag}>" + "".join(f"<li>{mathml.prose(item)}</li>" for item in block.items) + f"</{tag}>"
    if isinstance(block, DataTable):
        return _table(block, mathml)
    if isinstance(block, Relation):
        return f'<p class="equation">{mathml.breakable(block)}</p>'
    if isinstance(block, Picture):
        return _picture(block, mathml)
    return f"<p>{mathml.prose(block)}</p>"


def blocks_in_html(blocks: Iterable[Block], mathml: MathML) -> str:
    return "".join(_block(block, mathml) for block in blocks)


def passage_in_html(text: Text, mathml: MathML) -> str:
    """A plain text comes without a paragraph around it."""
    if isinstance(text, Passage):
        return blocks_in_html(blocks_of(text, mathml.lang), mathml)
    return mathml.prose(text)
