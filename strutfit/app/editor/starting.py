"""The walls that the page can start from."""

from importlib.resources import files

from strutfit.app.asks import Draft, Edit
from strutfit.app.editor.editing import edited


def starters() -> dict[str, str]:
    """Those of `strutfit new`, with no opening."""
    texts = {
        name: (files("strutfit") / "starters" / f"{name}.toml").read_text(encoding="utf-8")
        for name in ("wall", "infill")
    }
    return {
        name: edited(Edit(draft=Draft(text=text), typed={"openings": ""}))
        for name, text in texts.items()
    }
