"""Which kind of input a file is, so that the wrong one is sent to the right command."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Literal

from wallspec.core.document import Document, read_document
from wallspec.core.errors import InputError
from wallspec.core.text import read_text

Kind = Literal["wall", "building", "study", "paper", "mesh", "geometry", "table"]

GMSH_SUFFIXES = (".msh", ".msh2", ".msh4", ".gmsh")
MESH_SUFFIXES = (*GMSH_SUFFIXES, ".inp", ".vtu")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")

_USES: dict[Kind, str] = {
    "wall": "Give it to `strutfit fit`, or to another command that takes a WALL.",
    "building": "Give it to `strutfit building`, `strutfit report` or `strutfit export`.",
    "study": "Give it to `strutfit sweep`.",
    "paper": "Give it to `strutfit verify`.",
    "mesh": "Name it as mesh.file in a wall file. `strutfit mesh` lists its groups.",
    "geometry": "Mesh it with gmsh -2, and name the mesh as mesh.file in a wall file.",
    "table": (
        "`strutfit derive` fits a formula to a table, `strutfit specimens` takes one of tests, "
        "and `strutfit tune WALL CURVE` a measured curve. A study names its table as cases."
    ),
}
# Top-level keys that betray a file which lacks its main table.
_SIGNS: dict[Kind, set[str]] = {
    "paper": {"paper", "fits", "plots"},
    "study": {"vary", "cases", "sample"},
    "building": {"lines", "floor", "seismic"},
}


def require_kind(path: Path, *wanted: Kind) -> Kind:
    """The file's kind, if wanted. One of no clear kind passes as the first, for its reader."""
    kinds = file_kinds(path)
    if fitting := [kind for kind in kinds or wanted if kind in wanted]:
        return fitting[0]
    message = f"is a {_named(kinds[0])}, not a {' or a '.join(map(_named, wanted))}. "
    message += _USES[kinds[0]]
    if wanted == ("study",) and kinds[0] in ("wall", "building"):
        message += " To vary it, name it in a study: `strutfit new study` prints one."
    raise InputError(message, str(path))


def file_kinds(path: Path) -> list[Kind]:
    """What it could be, by its content before its name. A pipe is left unread."""
    with suppress(OSError):
        if path.is_file():
            with suppress(InputError):
                if kinds := document_kinds(read_document(path)):
                    return kinds
            return _other_kinds(path)
    return []


def _named(kind: Kind) -> str:
    return kind if kind == "table" else f"{kind} file"


def document_kinds(document: Document) -> list[Kind]:
    given = {key.strip().casefold(): value for key, value in document.items()}
    main: dict[Kind, bool] = {
        "study": any(isinstance(given.get(key), str) for key in ("wall", "building")),
        "paper": "checks" in given,
        "building": isinstance(given.get("building"), dict),
        "wall": isinstance(given.get("wall"), dict),
    }
    found = [kind for kind in main if main[kind]]
    return found or [kind for kind, signs in _SIGNS.items() if signs & set(given)]


def _other_kinds(path: Path) -> list[Kind]:
    suffix = path.suffix.casefold()
    if suffix in MESH_SUFFIXES or suffix == ".geo":
        return ["geometry" if suffix == ".geo" else "mesh"]
    if suffix in _TABLE_SUFFIXES:
        return ["table"]
    with suppress(InputError):
        text = read_text(path)
        if re.search(r"(?im)^\s*(\$MeshFormat|<VTKFile|\*node\s*(,|$))", text[:10_000]):
            return ["mesh"]
        rows = re.findall(r"(?m)^[-+.\d \t,;eE]*\d$", text[:10_000])
        if suffix != ".toml" and 2 * len(rows) > text[:10_000].count("\n") > 1:
            return ["table"]
    return []
