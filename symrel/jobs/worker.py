"""What runs inside a worker. Importing this module loads and warms everything that a check needs."""

import gc
import logging
import os
import sys
from pathlib import Path

from ..messages import SymrelError, unloadable
from ..problems.source import ExerciseSource
from ..problems.withholding import Withheld
from .answers import CheckAnswer
from .budget import Overrun, cpu_budget, kill_after
from .job import Job, OverBudget, Refusal, Reply
from .work import part_keys  # noqa: F401

_GRACE_SECONDS = 5
# The parser learns each pair of neighbouring operators when it first meets it, which each worker would do again.
_WARMING = (
    ("-a*b/c**2+exp(d)", "e^d-\\frac{ab}{c^2}"),
    ("a^2*b^3-2*a*b*c+a^2-b^2/c^2", "1-a^2-3a^2 b+a/b^2*c+a^b"),
    ("1/(a+b)", "0.5 /day"),
)


def limit_memory(extra: int) -> None:
    """Allow so many bytes of data beyond what is mapped now. Only Linux enforces it."""
    # Each decision diagram would set aside a stack of 1 GB, and OpenBLAS a buffer for every core.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        import resource

        mapped = int(Path("/proc/self/statm").read_bytes().split()[5]) * resource.getpagesize()
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (mapped + extra if hard < 0 else min(mapped + extra, hard), hard))


def run(job: Job[Reply], seconds: float, budget: float | None) -> Reply | Refusal:
    try:
        with kill_after(seconds + _GRACE_SECONDS), cpu_budget(budget):
            return job.run()
    except Overrun:
        raise OverBudget from None
    except SymrelError as error:
        return Refusal(error.text(job.lang), withheld=isinstance(error, Withheld))
    except (MemoryError, RecursionError):
        raise
    except Exception as error:
        logging.getLogger("symrel").exception("could not run %.600r", job)
        return job.failed(unloadable(error).message if isinstance(error, ImportError) else None)


for _key, _answer in _WARMING:
    CheckAnswer({"expected": _key, "answer": _answer}, ExerciseSource()).run()
# The collector would otherwise write to, and so copy, every page that a worker shares with the others.
gc.freeze()
gc.set_threshold(20_000)
