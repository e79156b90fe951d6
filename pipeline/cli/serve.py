"""The serve command."""

from typing import Annotated

import typer


def serve(
    design: Annotated[
        str | None,
        typer.Argument(metavar="[DESIGN]", help="A design file in this folder, or a bundled example."),
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="0 takes a free one. Default: 8750, or a free one.")
    ] = None,
    no_open: Annotated[bool, typer.Option("--no-open", help="Only print the address.")] = False,
) -> None:
    """Design in the browser, with figures that follow each edit.

    It listens on this machine alone, and reads and writes only in the current folder. Ctrl-C ends it.
    """
    import threading
    import webbrowser

    from ..live.server import serve as run_server

    def ready(address: str) -> None:
        print(f"Serving on {address}", flush=True)
        if not no_open:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    run_server(design, port=port, ready=ready)
