"""What runs inside a worker. Importing this module loads and warms everything that a check needs."""

import logging
import sys
from pathlib import Path
from typing import Any

from ..marking.judgement import UNDECIDED
from ..marking.verdict import Verdict
from ..messages import LANGUAGES, SymrelError, say
from ..problems import follow_through  # noqa: F401
from ..problems.shelf import Shelf
from .checking import check_request, preview_request


def limit_memory(extra: int) -> None:
    """Allow so many bytes beyond what is mapped now. Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (mapped + extra if hard < 0 else min(mapped + extra, hard), hard))


def run(job: str, request: Any, shelf: Shelf) -> dict[str, Any]:
    lang = request.get("lang") if isinstance(request, dict) else None
    lang = lang if lang in LANGUAGES else "en"
    try:
        return check_request(request, shelf).json() if job == "check" else preview_request(request, shelf)
    except SymrelError as error:
        return Verdict("invalid", error.text(lang)).json() | {"error": error.text(lang)}
    except (MemoryError, RecursionError):
        raise
    except Exception:
        # A fault of ours must not cost a student an attempt, nor stop a batch.
        logging.getLogger("symrel").exception("could not check %.500r", request)
        return Verdict("undecided", say(UNDECIDED.message, lang)).json()


check_request({"expected": "-a*b/c**2+exp(d)", "answer": "e^d-\\frac{ab}{c^2}"}, Shelf())
