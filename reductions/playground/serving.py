"""Serve a folder to this machine alone."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, ClassVar

from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike


class _Files(SimpleHTTPRequestHandler):
    # On Windows the registry may give other types, which a browser refuses to run.
    extensions_map: ClassVar[dict[str, str]] = {  # type: ignore[misc]
        ".js": "text/javascript",
        ".wasm": "application/wasm",
    }

    def log_message(self, *_: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *_: Any) -> None:
        """A browser that leaves in the middle of a file is no fault."""


def server_for(folder: PathLike, port: int) -> ThreadingHTTPServer:
    try:
        return _Server(("127.0.0.1", port), partial(_Files, directory=str(folder)))
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot serve on port {port}: {cause}; give another --port") from None
