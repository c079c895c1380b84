"""The formula of a gate, as the text that a `fault_tree` file would have."""

from dataclasses import dataclass, field

from ...messages import _
from .definitions import Definitions, Scope
from .elements import Located

_REFERENCES = ("gate", "basic-event", "house-event", "event")
# The fewest and the most inputs of each connective.
_CONNECTIVES = {"not": (1, 1), "imply": (2, 2)} | dict.fromkeys(
    ("and", "or", "nand", "nor", "xor", "iff", "atleast", "cardinality"), (1, 10**9)
)


def _constant(value: bool) -> str:
    return f"constant({str(value).lower()})"


def _bound(element: Located, name: str) -> int:
    if not (text := element.get(name, "").strip()).isdecimal() or len(text) > 8:
        raise element.error(_("“{name}” must be a whole number.", name=name))
    return int(text)


@dataclass
class GateReader:
    """Reads one gate. `inputs` collect the gates and basic events that it uses, and `houses` its house events.

    With `bare`, an event needs no definition.
    """

    definitions: Definitions
    scope: Scope
    bare: bool
    inputs: dict[str, None] = field(default_factory=dict)
    houses: dict[str, bool] = field(default_factory=dict)

    def _reference(self, element: Located) -> str:
        events, kind = self.definitions.events, element.get("type", element.tag)
        if self.bare and kind in ("basic-event", "event") and not events.find(element.name, self.scope):
            self.inputs[element.name] = None
            return element.name
        definition = events.meant_by(element, self.scope)
        defined = definition.element
        if kind == "gate" and defined.tag != "define-gate":
            raise element.error(_("There is no gate “{name}”. {hint}", name=element.name, hint=""))
        if defined.tag != "define-house-event":
            self.inputs[definition.label] = None
            return definition.label
        if defined.parts and defined.single_part().tag not in ("constant", "bool", "int", "float"):
            raise defined.single_part().unsupported()
        self.houses[definition.label] = bool(defined.parts) and defined.single_part().truth()
        return _constant(self.houses[definition.label])

    def formula(self, element: Located) -> str:
        if element.tag in _REFERENCES:
            return self._reference(element)
        if element.tag == "constant":
            return _constant(element.truth())
        if element.tag not in _CONNECTIVES:
            raise element.unsupported()
        parts, (fewest, most) = list(map(self.formula, element.parts)), _CONNECTIVES[element.tag]
        if not fewest <= len(parts) <= most:
            raise element.miscounted(len(parts))
        if element.tag not in ("atleast", "cardinality"):
            return f"{element.tag}({', '.join(parts)})"
        low, high = _bound(element, "min"), len(parts) if element.tag == "atleast" else _bound(element, "max")
        if low > min(high, len(parts)):
            raise element.error(
                _("“{name}” is out of range; the limit is {limit}.", name="min", limit=min(high, len(parts)))
            )
        return (
            f"cardinality({low}, {min(high, len(parts))}, {', '.join(parts)})"
            if high < len(parts) or not low
            else f"atleast({low}, {', '.join(parts)})"
        )
