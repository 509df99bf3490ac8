"""Break text into lines that fit a console. No number is cut, or parted from its unit."""

import re
from collections.abc import Callable, Iterator, Sequence
from unicodedata import combining, east_asian_width

WIDTH = 80

_UNIT = r"(?:%|E|s|mm|cm|m|in|ft|MPa|psi|pci|N|kN|tf|kgf|kip|f[mtvcy])[23]?(?:/\w+)?(?![\w-])"
# The spaces that are not to be broken at, unless their phrase is longer than a line.
_TIED = re.compile(
    rf"(?<=\d) (?={_UNIT})|(?:(?<=kN)|(?<=tf)|(?<=kgf)|(?<=kip)) (?=(?:m|ft)\b)"
    r"|(?<=\d) (?=x \d)|(?<=\d x) (?=\d)| (?== )|(?<= =) |(?<=\d,) (?=-?[\d.]+[)\]])"
)
_NUMBER = r"\d[\d,]*\.?\d*(?:[eE][-+]?\d+)?"
_UNCUT = re.compile(rf"(?:(?<![\w)])[-+])?{_NUMBER}|.")
# How a word that is too long parts: after a folder's name; else after an operator or a hyphen; else
# anywhere but in a number. A run of digits that is still too long is a name or a digest.
_PARTINGS: tuple[Callable[[str], list[str]], ...] = (
    re.compile(r"(?<=[/\\])").split,
    re.compile(r"(?<=[\w)][-+*_])(?<!\d[eE][-+])").split,
    _UNCUT.findall,
    lambda number: list(number) if len(number) > 24 else [number],
)


def columns(text: str) -> int:
    """How many it takes on a console, where a Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


def phrases(line: str) -> list[str]:
    """Its words, with those that belong together as one.

    >>> phrases("a beam of 225 x 100 mm at (0, 3000) with E = 1740 MPa")
    ['a', 'beam', 'of', '225 x 100 mm', 'at', '(0, 3000)', 'with', 'E = 1740 MPa']
    """
    return [each.replace("\0", " ") for each in _TIED.sub("\0", line).split(" ") if each]


def longest_number(text: str) -> int:
    return max(map(len, _UNCUT.findall(text)), default=0)


def wrapped(text: str, width: int = WIDTH, indent: str = "") -> list[str]:
    """Each of its lines as one or more, the later ones starting with `indent`.

    >>> wrapped("The strut carries 28.26 kN at most.", 24, "  ")
    ['The strut carries', '  28.26 kN at most.']
    """
    lines: list[str] = []
    for given in text.expandtabs(1).splitlines() or [""]:
        if columns(given) <= width:
            lines.append(given)
            continue
        line = given[: len(given) - len(given.lstrip())]
        for gap, piece in _pieces(given, width - max(len(indent), len(line))):
            if not line.strip():
                line += piece
            elif columns(line + gap + piece) <= width:
                line += gap + piece
            else:
                lines.append(line)
                line = indent + piece
        lines.append(line)
    return lines


def _pieces(line: str, room: int) -> Iterator[tuple[str, str]]:
    """The longest that fit in `room`, each with what parts it from the one before."""
    for phrase in phrases(line):
        for word in [phrase] if columns(phrase) <= room else phrase.split():
            first, *rest = _parts(word, room, _PARTINGS)
            yield from ((" ", first), *(("", part) for part in rest))


def _parts(word: str, room: int, ways: Sequence[Callable[[str], list[str]]]) -> list[str]:
    if columns(word) <= room or not ways:
        return [word]
    return [part for each in ways[0](word) if each for part in _parts(each, room, ways[1:])]
