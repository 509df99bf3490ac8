"""Which field of the form an error belongs at."""

import re

from pydantic import ValidationError

from strutfit.app.editor.form import node_at
from strutfit.output.files import Json
from wallspec.core.document import Document
from wallspec.core.errors import InputError
from wallspec.core.schema import _message
from wallspec.wall.wallfile import WallFile

_MOST_FAULTS = 20

# A table's name is also a plain word, so alone it counts only in brackets or at the start.
_KEY = re.compile(r"^\w+(?=:| is missing| =)|\b[a-z_]+(?:\.\w+)+|(?<=\[)[a-z_]+(?=\])")


def fault(error: InputError) -> Json:
    return _placed(error.message)


def faults(tables: Document, error: InputError) -> list[Json]:
    """Every key that the schema refuses, where `error` tells of only the first."""
    try:
        WallFile.model_validate(tables)
    except ValidationError as refusal:
        found = [each for each in refusal.errors() if "default_factory" not in each["type"]]
        return [_placed(_message(each)) for each in found[:_MOST_FAULTS]]
    return [fault(error)]


def _placed(message: str) -> Json:
    return {"key": key_named(message), "message": message}


def key_named(message: str) -> str:
    """The first key of the wall file that a message names, or "".

    >>> key_named("A pushover needs a reinforced frame. Add columns.bars and steel.fy.")
    'columns.bars'
    >>> key_named("steel: fu must be at least fy = 400 MPa."), key_named("the mesh is too fine")
    ('steel.fu', '')
    """
    for found in _KEY.finditer(message):
        if node := node_at(found[0].split(".")):
            word = re.match(r": (\w+)", message[found.end() :])
            return f"{found[0]}.{word[1]}" if word and node.child(word[1]) else found[0]
    return ""
