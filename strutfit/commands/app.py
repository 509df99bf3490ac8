"""The live page."""

from pathlib import Path
from typing import Annotated

from strutfit.console.flags import Argument, Option


def app(
    path: Annotated[Path | None, Argument("A wall file to start from.", "[WALL]")] = None,
    port: Annotated[int | None, Option("On 127.0.0.1; a free one by default.", "N")] = None,
    no_browser: Annotated[bool, Option("Only print the address.")] = False,
) -> None:
    """Open a page to draw the wall, with its stresses and strut live."""
    import threading
    import webbrowser

    from strutfit.app.editor.drafts import opened
    from strutfit.app.server import Server, listen
    from strutfit.console.terminal import note

    def on_start(address: str) -> None:
        print(f"strutfit is at {address}", flush=True)
        note("Press Ctrl-C to stop it.")
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    if path:
        opened(path)  # a file that is missing, or no wall file, is refused here
    Server(listen(port), path and path.absolute(), on_start).serve_until_stopped()
