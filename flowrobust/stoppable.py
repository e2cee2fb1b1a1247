"""Run a call in a child process, so that a time limit or Ctrl-C can end it.

OR-Tools' flow solvers and SciPy's HiGHS have no way to stop. `multiprocessing` is no help here: it
would import the caller's script again.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flowrobust import clock
from flowrobust.errors import SolverError

# The system counts a timeout in 32-bit milliseconds.
_LONGEST_TIMEOUT = 2_000_000


def child_environment() -> dict[str, str]:
    """Lets a child import what this process can, except from the script's own folder."""
    paths = sys.path if sys.flags.safe_path else sys.path[1:]
    home = str(Path(__file__).parents[1])
    return {**os.environ, "PYTHONPATH": os.pathsep.join([*filter(None, paths), home])}


def call_stoppably(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((function, arguments)),
            capture_output=True,
            env=child_environment(),
            timeout=clock.remaining() if clock.remaining() < _LONGEST_TIMEOUT else None,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise clock.OutOfTime from None
    if child.returncode:
        raise SolverError(f"the engine ended with status {child.returncode}")
    answer = pickle.loads(child.stdout)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _serve() -> None:
    function, arguments = pickle.load(sys.stdin.buffer)
    # What an engine prints must not get into the answer.
    reply = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    try:
        answer = function(*arguments)
    except Exception as error:
        answer = error
    with reply:
        pickle.dump(answer, reply)


if __name__ == "__main__":
    _serve()
