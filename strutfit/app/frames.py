"""How the server and a worker talk: a kind and a length, then that many bytes."""

from enum import IntEnum
from struct import Struct

HEADER = Struct("<BQ")

JOBS = ("fit", "peaks", "derive", "state", "download")


class Kind(IntEnum):
    READY = 0  # from the worker: it has started, or has finished a job
    JOB = 1  # to the worker: a name of JOBS, a space, and the Ask as JSON
    SAID = 2  # from the worker: a line of JSON for the page
    DERIVED = 3  # either way: a pickled derivation, which only a worker ever writes or loads


def frame(kind: Kind, content: bytes = b"") -> bytes:
    return HEADER.pack(kind, len(content)) + content
