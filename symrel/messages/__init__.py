"""Translatable messages and the errors that carry them."""

from .errors import InputError, NoAnswer, Place, ReadError, SetUpError, SymrelError, TooLarge, suggestion, unloadable
from .message import LANGUAGES, Listing, Message, Text, Translated, _, say

__all__ = [
    "LANGUAGES",
    "InputError",
    "Listing",
    "Message",
    "NoAnswer",
    "Place",
    "ReadError",
    "SetUpError",
    "SymrelError",
    "Text",
    "TooLarge",
    "Translated",
    "_",
    "say",
    "suggestion",
    "unloadable",
]
