"""The elastic reference: its stiffness, and then its stresses."""

from collections.abc import Iterator
from dataclasses import replace

from fem.analysis.reference import Reference
from strutfit.output.files import Json
from strutfit.output.listing import Listing, digits
from strutfit.output.units import FORCE, LENGTH, MOMENT, STIFFNESS
from strutfit.results import stresses

plots, more_plots = stresses.plots, stresses.more_plots
figures, files = stresses.figures, stresses.files


def to_json(reference: Reference) -> Json:
    wall = reference.wall
    return {
        "wall": wall.name,
        "system": wall.system,
        "stiffness_kN_per_mm": reference.stiffness,
        "stiffness_taken_at": _stiffness_point(reference),
        "error_estimate_percent": reference.error_estimate_percent,
        "dofs": reference.dofs,
        "modulus_factor": wall.modulus_factor,
        **stresses.to_json(reference),
        "warnings": [*wall.warnings, *reference.warnings],
    }


def _stiffness_point(reference: Reference) -> dict[str, float] | None:
    """Where a contact wall's secant stiffness is taken. A bonded wall's holds at any load."""
    load = reference.response.stiffness_load
    if load is None:
        return None
    sway = load / reference.stiffness
    drift = 100 * sway / reference.wall.height
    return {"load_kN": load, "displacement_mm": sway, "drift_percent": drift}


def listings(reference: Reference) -> Iterator[Listing]:
    summary, stiffness = stresses.stresses(reference), stiffness_listing(reference)
    *rows, statics = stiffness.rows
    worst = "Worst stress", stresses.worst_stress(summary)
    yield replace(stiffness, rows=[*rows, worst, statics])
    yield from stresses.listings(summary)


def stiffness_listing(reference: Reference) -> Listing:
    """What must always be shown with a stiffness."""
    wall, statics = reference.wall, reference.statics
    rows = [("Stiffness", STIFFNESS.text(reference.stiffness))]
    if point := _stiffness_point(reference):
        sway = LENGTH.text(point["displacement_mm"], 3)
        drift = f"{digits(point['drift_percent'])} % drift ({sway})"
        rows.append(("Taken at", f"{FORCE.text(point['load_kN'])} and {drift}, as a secant"))
    error = f"{digits(reference.error_estimate_percent, 2)} % with {reference.dofs:,} unknowns"
    rows.append(("Error estimate", error))
    rows.append(("modulus_factor", f"{wall.modulus_factor:g} on E of masonry and concrete"))
    x, y, moment = statics.reactions
    reactions = f"{FORCE.text(x)}, {FORCE.text(y)}, {MOMENT.text(moment)}"
    balance = f"reactions {reactions}; out of balance by {statics.error_percent:.1g} %"
    return Listing(f"Elastic reference: {wall.name}", [*rows, ("Statics check", balance)])
