"""The `playground` command."""

import tempfile
from contextlib import ExitStack, suppress
from typing import Annotated

import typer

from flowrobust.base.commands import terminal
from flowrobust.base.errors import InputError


def playground(
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="DIR", help="Where to write the site.")
    ] = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="PROBLEM", help="The task's source problem.")
    ] = None,
    target: Annotated[
        str | None, typer.Option("--to", metavar="PROBLEM", help="The task's target problem.")
    ] = None,
    serve: Annotated[bool, typer.Option("--serve", help="Open it on this machine.")] = False,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="For --serve; 0 takes a free one.")
    ] = 8314,
) -> None:
    """Write a site on which reductions are written, drawn and checked in the browser."""
    import webbrowser

    from reductions.playground import serving, site
    from reductions.playground.offer import Offer

    if output is None and not serve:
        raise InputError("give -o DIR to write the site, or --serve to open it here")
    offer = Offer(source, target)
    with ExitStack() as stack:
        folder = output or stack.enter_context(tempfile.TemporaryDirectory(prefix="flowrobust-"))
        server = stack.enter_context(serving.server_for(folder, port)) if serve else None
        with terminal.progress("writing the site"):
            page = site.write(folder, offer)
        if output is not None:
            terminal.say(f"wrote {page}" + "; it needs a web server, such as --serve" * (not serve))
        if server:
            address = f"http://127.0.0.1:{server.server_port}/"
            terminal.note(f"serving {address} until Ctrl-C")
            webbrowser.open(address)
            with suppress(KeyboardInterrupt):
                server.serve_forever()
