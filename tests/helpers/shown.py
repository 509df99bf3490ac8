"""Results that are quick to make, and a check of converted text against pint."""

import re
from functools import cache

import pint
from pytest import approx

NAME = "Ground floor, grid B between columns 4 and 7, east wing of the old school " + "é_" * 45
COARSE = {"fem.tolerance_percent": 5, "fem.mesh_size": 900, "wall.name": NAME}

NUMBER = r"(?<![\w.])[-+−]?\d[\d,]*\.?\d*(?:e[-+]\d+)?"
_FORCES = {"kN": "kN", "tf": "force_metric_ton", "kgf": "kgf", "kip": "kip"}
_LENGTHS = {"mm": "mm", "cm": "cm", "m": "m", "in": "inch", "ft": "ft"}
_PINT = {
    **{f"{f} {s}": f"{_FORCES[f]} * {s}" for f in _FORCES for s in ("m", "ft")},
    **{f"{f}/{s}": f"{_FORCES[f]} / {_LENGTHS[s]}" for f in _FORCES for s in _LENGTHS},
    **dict(zip(("kgf/cm2", "m2", "ft2"), ("kgf / cm**2", "m**2", "ft**2"), strict=True)),
    **dict(
        zip(("N/mm3", "kgf/cm3", "pci"), ("N / mm**3", "kgf / cm**3", "psi / inch"), strict=True)
    ),
    "MPa": "MPa",
    "psi": "psi",
    **_FORCES,
    **_LENGTHS,
}
UNIT = "(?:" + "|".join(sorted(_PINT, key=len, reverse=True)) + r")(?![\w/])"
# What may stand between a number and the unit that it shares with the next ones.
_SHARED = rf"(?:(?: x | to | of |, (?:\w+ = )?| (?:deep|wide) x )-?[\d.]+)*\)? ({UNIT})"
OURS = re.compile(r"\b(kN|mm|MPa)\b")


@cache
def factor(unit, other):
    return _registry()(_PINT[unit]).to(_PINT[other]).magnitude if unit != other else 1


_registry = cache(pint.UnitRegistry)


def heading_unit(text):
    found = re.search(rf"\(({UNIT})\)|(?:, in|shear in|Published,) ({UNIT})", text)
    return found and (found[1] or found[2])


def assert_converted(text, other, under=None, perhaps=None):
    """Each number of `text` is in `other` too: converted if it has a unit, and else the same.

    `under` is the pair of units of a heading. Those of a title `perhaps` apply.
    """
    assert not OURS.search(other.replace("bare sizes in mm", "")), other
    numbers = [list(re.finditer(NUMBER, each)) for each in (text, other)]
    assert len(numbers[0]) == len(numbers[1]), (text, other)
    for pair in zip(*numbers, strict=True):
        typed = [each[0].replace("−", "-").replace(",", "") for each in pair]
        labels = [
            re.match(_SHARED, each.string[each.end() - each[0].endswith(",") :]) for each in pair
        ]
        if all(labels):
            scale = factor(*(label[1] for label in labels))
        elif typed[0] == typed[1] and not (under and not re.search("[a-z]{3}", text)):
            continue
        else:
            scale = factor(*(under or perhaps))
        first, second = (0.51 * 10.0 ** -len(each.partition(".")[2]) for each in typed)
        expected = approx(scale * float(typed[0]), abs=scale * first + second, rel=1e-3)
        assert float(typed[1]) == expected, (text, other)


def assert_listing_converted(listing, other):
    if isinstance(listing, str):
        return assert_converted(listing, other)
    perhaps = heading_unit(listing.title), heading_unit(other.title)
    for pair in zip((listing.title, *listing.notes), (other.title, *other.notes), strict=True):
        assert_converted(*pair)
    for (head, cells, _), (own, converted, _) in zip(listing.columns, other.columns, strict=True):
        under = heading_unit(head) and (heading_unit(head), heading_unit(own))
        assert_converted(head, own)
        for pair in zip(cells, converted, strict=True):
            quoted = (re.sub('"[^"]*"', "", text) for text in pair)  # a file's own headings
            assert_converted(*quoted, under, perhaps)
