"""Hinge backbones: of a strut from its strength, and of a member from its section and axial force.

Hinges are rigid-plastic. Forces are in N, lengths in mm and stresses in MPa.
"""

from dataclasses import replace

from strut.formulas.moments import plastic_moment
from strut.frame.plane_frame import Backbone, Diagonal, Member
from wallspec.wall.tables.materials import Concrete, Steel
from wallspec.wall.tables.sections import Section
from wallspec.wall.tables.strut_options import Points


def hinged_member(
    member: Member,
    section: Section,
    material: Concrete | Steel,
    steel: Steel,
    axial: float,
    column: bool,
    strength_factor: float = 1.0,
) -> Member:
    """With bending hinges for `axial` N of tension, and in a column an axial hinge as well.

    Each hardens from its capacity with fy to that with fu, over the steel's strain
    e = (fu - fy) / (hardening Es). The hinge is as long as the section is deep, so it has then
    turned by e or stretched by e times the depth. In compression it stays at the squash load.
    """
    strain = (steel.fu - steel.fy) / (steel.hardening * steel.E) if steel.hardening else 0.0

    def backbone(first: float, last: float, flow: float) -> Backbone:
        points = [(0.0, first), (flow, last)] if flow and last > first else [(0.0, first)]
        return tuple((at, strength_factor * strength) for at, strength in points)

    def bending(sagging: bool) -> Backbone:
        first, last = (
            plastic_moment(section, material, steel, axial, sagging, hardened)
            for hardened in (False, True)
        )
        return () if all(member.pinned) else backbone(first, last, strain)

    sagging = bending(True) if any(section.flange) else ()
    member = replace(member, bending=bending(False), sagging=sagging)
    if not column:
        return member
    bars = section.area if section.plates else section.reinforcement.area
    squash = steel.fy * bars
    if isinstance(material, Concrete):
        squash += 0.85 * material.fc * (section.area - bars)  # ACI 318-14, 22.4.2.2
    tension = backbone(bars * steel.fy, bars * steel.fu, strain * section.depth)
    return replace(member, tension=tension, compression=backbone(squash, squash, 0.0))


def hinged_diagonal(diagonal: Diagonal, length: float, strength: float, shape: Points) -> Diagonal:
    """Crushing at `strength` MPa on its real width, or still elastic if there is no `shape`.

    `shape` holds pairs (x, y): the shortening over dy = Fc L / (E A), and the force over the
    capacity Fc. The hinge takes what is not elastic, (x - y) dy, at the force y Fc.
    """
    if not shape:
        return diagonal
    capacity = strength * diagonal.thickness * diagonal.width
    elastic = capacity * length / (diagonal.E * diagonal.area)
    later = [((total - force) * elastic, force * capacity) for total, force in shape[1:]]
    return replace(diagonal, compression=((0.0, shape[0][1] * capacity), *later))
