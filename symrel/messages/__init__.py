"""Translatable messages and the errors that carry them."""

from .errors import InputError, NoAnswer, Place, ReadError, SymrelError, TooLarge, suggestion
from .message import LANGUAGES, Listing, Message, Text, Translated, _, say

__all__ = [
    "LANGUAGES",
    "InputError",
    "Listing",
    "Message",
    "NoAnswer",
    "Place",
    "ReadError",
    "SymrelError",
    "Text",
    "TooLarge",
    "Translated",
    "_",
    "say",
    "suggestion",
]
