"""Why a sound request is not carried out."""

from symrel.messages import SymrelError


class Conflict(SymrelError):
    """The state of the class does not allow it: an assignment is closed, or no attempt is left."""


class TooMany(SymrelError):
    """A limit on the rate of requests was passed. It may be tried again after `seconds`."""

    seconds = 10
