"""A wall in the symbols of docs/strut-formulas.md, and the corners that both formulas share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from strut.formulas.derived.curve_strut import AFTER_PEAK, BEFORE_PEAK, CRACKED, WallCurve
from strut.formulas.equation import Limits, outside
from wallspec.wall.wall import Wall

# %: where the studies' pushovers end, and so the latest that a peak can be.
LAST_DRIFT = 3.5

_COLUMNS = {
    "m": "modulus_factor",
    "r": "aspect_ratio",
    "a": "column_depth_ratio",
    "u": "opening_width_ratio",
    "v": "opening_height_ratio",
    "e": "opening_offset",
    "y": "opening_rise",
    "j": "jamb_ratio",
    "A": "tied",
    "B": "banded",
    "X": "extended",
    "n": "column_axial_ratio",
    "t": "tie_axial_ratio",
    "f": "frame_bending_ratio",
    "fm": "fm",
    "s": "shear_strength_ratio",
    "z": "tensile_strength_ratio",
    "E": "modulus_strength_ratio",
    "wc": "column_yield_ratio",
    "wt": "tie_yield_ratio",
    "mc": "column_moment_ratio",
    "mb": "beam_moment_ratio",
    "pb": "beam_load_ratio",
    "pc": "column_load_ratio",
}


@dataclass(frozen=True)
class Ratios:
    """All but fm are dimensionless. Forces are over fm T L, and moments over fm T L H."""

    m: float  # the modulus factor
    r: float  # span over height
    a: float  # a column's depth over the height
    u: float  # the opening's width and height, over the panel's
    v: float
    e: float  # its centre from the panel's: in the direction of the push, and upwards
    y: float
    j: float  # its jambs' length over the panel's height
    A: float  # 1 if it has any tie
    B: float  # 1 if it has a band
    X: float  # 1 if its jambs run from base to beam
    n: float  # axial rigidity of a column, and of a tie
    t: float
    q: float  # the cube root of a column's bending rigidity, and of the beam's
    qb: float
    f: float  # the bare frame's stiffness
    fm: float  # MPa. A crack's energy does not grow with it.
    s: float  # fv, ft and Em, over fm
    z: float
    E: float
    wc: float  # yield force of a column, and of a tie
    wt: float
    mc: float  # moment capacity of a column, and of the beam
    mb: float
    pb: float  # gravity on the beam, and on both columns
    pc: float

    @classmethod
    def of(cls, symbols: Mapping[str, float]) -> "Ratios":
        named = {symbol: symbols[column] for symbol, column in _COLUMNS.items()}
        q, qb = (symbols[f"{member}_bending_ratio"] ** (1 / 3) for member in ("column", "beam"))
        return cls(**named, q=q, qb=qb)

    @property
    def R(self) -> float:
        """1 if the opening has jambs."""
        return float(self.j > 0)

    @property
    def P(self) -> float:
        """The length of both piers and a column, over the height."""
        return self.r * (1 - self.u) + self.a

    @property
    def Q(self) -> float:
        """The same of the windward pier alone."""
        return self.r * ((1 - self.u) / 2 + self.e) + self.a


@dataclass(frozen=True)
class Corners:
    """What a formula gives, with loads over fm T L. The last three are fractions of `peak`."""

    stiffness: float  # over Em T
    peak: float  # of the cracked wall
    drift_percent: float  # at that peak
    cracking: float
    rising: float
    falling: float
    uncracked: float = 0.0  # the load that first cracks a solid bonded wall, which may be greater
    gradual: bool = False  # as a panel slides and parts, its curve bends long before it cracks

    def curve(self, symbols: Mapping[str, float]) -> WallCurve:
        thickness = symbols["thickness"]
        stiffness = self.stiffness * symbols["Em"] * thickness
        force = symbols["fm"] * thickness * symbols["span"]
        first, peak = force * max(self.uncracked, self.cracking * self.peak), force * self.peak
        sway = min(self.drift_percent, LAST_DRIFT) / 100 * symbols["height"]
        later = (BEFORE_PEAK, self.rising), (1.0, 1.0), (AFTER_PEAK, min(self.falling, 1.0))
        corners = [(times * sway, fraction * peak) for times, fraction in later]
        if self.gradual:
            cracked = first / (CRACKED * stiffness), first
            corners = [cracked] * (cracked[0] < corners[0][0]) + corners
            first /= 2
        below = [(at, load) for at, load in corners if max(first, load) < stiffness * at]
        return WallCurve(stiffness, ((first / stiffness, first), *below))


def study_warnings(
    wall: Wall,
    symbols: Mapping[str, float],
    of_openings: Mapping[str, Limits],
    of_ties: Mapping[str, Limits],
) -> Iterator[str]:
    """How a wall differs from those of both studies, and from the parts that only some have."""
    yield from frame_warnings(wall)
    if wall.load.self_weight:
        yield "made for walls without load.self_weight."
    if wall.masonry and (wall.masonry.unit or wall.masonry.fm_horizontal != wall.masonry.fm):
        yield "made for masonry with no unit named, and as strong along its joints as across."
    given = wall.written.masonry.model_fields_set if wall.written.masonry else set()
    if own := sorted(given & {"friction", "Gt", "Gc", "Gs"}):
        yield f"made for the default masonry.{' and '.join(own)}."
    if wall.system == "infilled" and not wall.contact:
        yield "made for a panel that can part from its frame."
    elif wall.contact and (
        own := sorted(wall.contact.model_dump(exclude_defaults=True).keys() - {"kind"})
    ):
        yield f"made for the default interface.{' and '.join(own)}."
    if not all(column.stirrups for column in wall.column_pair):
        yield "made for columns with stirrups."
    if wall.openings:
        yield from outside(of_openings, symbols)
    if symbols["jamb_ratio"]:
        yield from outside(of_ties, symbols)


def frame_warnings(wall: Wall) -> Iterator[str]:
    if wall.load.at != "beam":
        yield 'made for load.at = "beam".'
    if wall.strut.base != "fixed" or wall.strut.rigid_zone_factor:
        yield "made for fixed bases and no rigid zones."
