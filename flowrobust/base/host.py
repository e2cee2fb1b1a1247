"""What this Python has. In a browser it has one thread, and not every library."""

import sys
from functools import cache
from importlib.util import find_spec

HAS_THREADS = sys.platform not in ("emscripten", "wasi")
"""Whether threads, timers and child processes can be started."""


@cache
def has(module: str) -> bool:
    """Whether the library that holds this module is installed. It is not imported."""
    return find_spec(module.partition(".")[0]) is not None
