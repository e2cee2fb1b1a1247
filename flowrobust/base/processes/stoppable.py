"""Run a call in a child process, so that a time limit or Ctrl-C can end it.

OR-Tools' flow solvers, SciPy's HiGHS and PySAT's encoders have no way to stop.
"""

import subprocess
from collections.abc import Callable
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import SolverError
from flowrobust.base.processes.child import Child, Gone, Parent


def call_stoppably(function: Callable[..., Any], *arguments: Any) -> Any:
    child = Child(__name__, stderr=subprocess.DEVNULL)
    try:
        child.send((function, arguments))
        while not (answers := child.receive()):
            clock.check()
    except Gone:
        raise SolverError(f"the engine ended with status {child.end(patience=1)}") from None
    finally:
        child.end()
    if isinstance(answers[0], Exception):
        raise answers[0]
    return answers[0]


def main() -> None:
    parent = Parent()
    function, arguments = parent.receive()
    try:
        answer = function(*arguments)
    except Exception as error:
        answer = error
    parent.send(answer)
