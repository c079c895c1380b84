"""What runs inside a worker. Importing this module loads and warms everything that a check needs."""

import gc
import logging
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from ..marking.judgement import UNDECIDED
from ..marking.verdict import Verdict
from ..messages import SymrelError, _, say, unloadable
from ..problems import follow_through, likeness, shapes, shared_mistakes  # noqa: F401
from ..problems.shelf import Shelf, Withheld
from .budget import Overrun, limited, mortal
from .checking import attempt_request, check_request, preview_request
from .pool import ON_ANSWERS, language_of

_GRACE_SECONDS = 5


def limit_memory(extra: int) -> None:
    """Allow so many bytes of data beyond what is mapped now. Only Linux enforces it."""
    # Each decision diagram would set aside a stack of 1 GB, and OpenBLAS a buffer for every core.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        import resource

        mapped = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (mapped + extra if hard < 0 else min(mapped + extra, hard), hard))


def _job(name: str) -> Callable[[Any, Shelf], dict[str, Any]]:
    """Any but those on answers is named `module.function`, and loaded when it is first wanted."""
    if name in ON_ANSWERS:
        return {"check": _check, "preview": preview_request, "attempt": attempt_request}[name]
    module, function = name.split(".")
    return getattr(import_module(f".{module}", __package__), function)


def _check(request: Any, shelf: Shelf) -> dict[str, Any]:
    return check_request(request, shelf).json()


def run(job: str, request: Any, shelf: Shelf, seconds: float, budget: float | None) -> dict[str, Any]:
    lang = language_of(request)
    try:
        with mortal(seconds + _GRACE_SECONDS), limited(budget):
            return _job(job)(request, shelf)
    except Overrun:
        return {"overrun": True}
    except SymrelError as error:
        reply = Verdict("invalid", error.text(lang)).json() | {"error": error.text(lang)}
        return reply | {"withheld": True} if isinstance(error, Withheld) else reply
    except (MemoryError, RecursionError):
        raise
    except Exception as error:
        # A fault of ours must not cost a student an attempt, nor stop a batch.
        logging.getLogger("symrel").exception("could not run %s on %.500r", job, request)
        cause = unloadable(error).message if isinstance(error, ImportError) else None
        if job in ON_ANSWERS:
            return Verdict("undecided", say(cause or UNDECIDED.message, lang)).json()
        return {"error": say(cause or _("symrel failed on this. The cause is in the log of the service."), lang)}


check_request({"expected": "-a*b/c**2+exp(d)", "answer": "e^d-\\frac{ab}{c^2}"}, Shelf())
# The collector would otherwise write to, and so copy, every page that a worker shares with the others.
gc.freeze()
gc.set_threshold(20_000)
