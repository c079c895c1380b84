"""Languages, translatable messages and the errors that carry them."""

from .errors import InputError, NoAnswer, Place, ReadError, SetUpError, SymrelError, TooLarge, suggestion, unloadable
from .languages import LANGUAGES, Language, language_of, register_language
from .message import Listing, Message, Text, Translated, _, joined, plural, say, sentences

__all__ = [
    "LANGUAGES",
    "InputError",
    "Language",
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
    "joined",
    "language_of",
    "plural",
    "register_language",
    "say",
    "sentences",
    "suggestion",
    "unloadable",
]
