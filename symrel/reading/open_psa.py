"""Fault trees in the Open-PSA Model Exchange Format, as the document of a `fault_tree` model."""

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from ..messages import InputError, Message, Place, _
from .documents import Document, Key
from .files import read_text

_MAX_BYTES = 20_000_000
_REFERENCES = ("gate", "basic-event", "event", "house-event")
_OPERATORS = ("and", "or", "not", "xor", "nand", "nor", "atleast")
_REMARKS = ("label", "attributes")
_UNSUPPORTED = ("define-CCF-group", "define-substitution", "define-component")


def _parsed(path: Path) -> tuple[Element, dict[Element, int]]:
    from defusedxml import DefusedXmlException, ElementTree

    lines: dict[Element, int] = {}

    def element(tag: str, attributes: dict[str, str]) -> Element:
        made = Element(tag.rpartition("}")[2], attributes)
        lines[made] = parser.parser.CurrentLineNumber
        return made

    parser = ElementTree.XMLParser(target=TreeBuilder(element_factory=element))
    try:
        parser.feed(read_text(path, _MAX_BYTES).strip("\x1a \r\n"))
        return parser.close(), lines
    except (ElementTree.ParseError, DefusedXmlException) as error:
        line = getattr(error, "position", (None,))[0]
        raise InputError(
            _("This is not XML that can be read: {cause}.", cause=str(error)), Place(str(path), line)
        ) from None


class _Reader:
    def __init__(self, path: Path) -> None:
        self.source = str(path)
        self.root, self.lines = _parsed(path)
        self.places: dict[Key, Place] = {(): Place(self.source, 1)}
        self.used: dict[str, Element] = {}
        self.parameters = {element.get("name"): element for element in self.root.iter("define-parameter")}

    def error(self, message: Message, element: Element) -> InputError:
        return InputError(message, Place(self.source, self.lines[element]))

    def unsupported(self, element: Element) -> InputError:
        return self.error(_("The element <{name}> is not supported here.", name=element.tag), element)

    def content(self, element: Element) -> Element:
        children = [child for child in element if child.tag not in _REMARKS]
        if len(children) != 1:
            raise self.error(_("“{name}” must be a single value.", name=element.get("name") or element.tag), element)
        return children[0]

    def formula(self, element: Element, depth: int = 0) -> str:
        if element.tag in _REFERENCES:
            self.used.setdefault(name := element.get("name", ""), element)
            return name
        if element.tag not in _OPERATORS or depth > 50:
            raise self.unsupported(element)
        parts = [element.get("min", "")] * (element.tag == "atleast") + [
            self.formula(child, depth + 1) for child in element
        ]
        return f"{element.tag}({', '.join(parts)})"

    def number(self, element: Element) -> str:
        for _depth in range(20):
            if element.tag == "parameter" and element.get("name") in self.parameters:
                element = self.content(self.parameters[element.get("name")])
        if element.tag not in ("float", "int", "constant", "bool"):
            raise self.unsupported(element)
        return {"true": "1", "false": "0"}.get(value := element.get("value", ""), value)

    def event(self, definition: Element) -> Any:
        if not any(child.tag not in _REMARKS for child in definition):
            return None
        element = self.content(definition)
        if element.tag != "exponential" or len(element) != 2:
            return self.number(element)
        if element[1].tag == "system-mission-time":
            return {"failure_rate": f"{self.number(element[0])} /h"}
        return f"1 - exp(-({self.number(element[0])})*({self.number(element[1])}))"

    def defined(self, section: str, tags: tuple[str, ...]) -> dict[str, Element]:
        found: dict[str, Element] = {}
        for element in (element for element in self.root.iter() if element.tag in tags):
            if found.setdefault(name := element.get("name", ""), element) is not element:
                raise self.error(_("The key “{name}” stands twice.", name=name), element)
            self.places[section, name] = Place(self.source, self.lines[element])
        return found

    def document(self) -> Document:
        for element in self.root.iter():
            if element.tag in _UNSUPPORTED:
                raise self.unsupported(element)
        gates = {name: self.formula(self.content(e)) for name, e in self.defined("gates", ("define-gate",)).items()}
        events = self.defined("events", ("define-basic-event", "define-house-event"))
        for name, element in self.used.items():
            if element.tag == "gate" and name not in gates:
                raise self.error(_("There is no gate “{name}”. {hint}", name=name, hint=""), element)
        tops = [name for name in gates if name not in self.used]
        if len(tops) != 1:
            raise self.error(_("The file must have one top gate, but has {count}.", count=len(tops)), self.root)
        data = {name: self.event(element) for name, element in events.items() if name in self.used}
        return Document({"kind": "fault_tree", "top": tops[0], "gates": gates, "events": data}, self.places)


def read_open_psa(path: Path) -> Document:
    return _Reader(path).document()
