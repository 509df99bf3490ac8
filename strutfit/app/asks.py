"""What the page may ask. Nothing here is ever used as a path."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from wallspec.core.text import MEGABYTE

_Short = Annotated[str, Field(max_length=255)]
_Typed = Annotated[str, Field(max_length=2000)]
_Millimetres = Annotated[float, Field(ge=0, le=1e6)]


class _Checked(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Draft(_Checked):
    """A wall file as it stands on the page, sound or not."""

    text: Annotated[str, Field(max_length=MEGABYTE)]
    file: _Short = "wall.toml"  # names a wall that has no name
    launched: bool = False  # whether it began as the command line's WALL


class Edit(_Checked):
    """Changes by dotted key. Typing nothing removes a key, a table or an entry."""

    draft: Draft
    added: _Short | None = None  # the list, such as "openings", that first gains an empty entry
    typed: Annotated[dict[_Short, _Typed], Field(max_length=50)] = {}
    dragged: Annotated[dict[_Short, _Millimetres], Field(max_length=50)] = {}


class Ask(_Checked):
    """A job for a worker."""

    draft: Draft
    derivation: _Short | None = None  # the token of one that the server has kept
    point: Annotated[int, Field(ge=0)] = 0  # of that derivation's curve
    download: Literal["report", "figures", "openseespy", "tcl", "sap2000"] = "report"
    linear: bool = False
    decimal_comma: bool = False
