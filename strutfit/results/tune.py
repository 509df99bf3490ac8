"""A modulus factor tuned to a measured curve."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from calibrate.laboratory.tune import Tuning
from strutfit.output.files import Files, Json, Plots, curve_csv, drawn
from strutfit.output.listing import Listing, digits
from strutfit.output.units import FORCE, LENGTH, STIFFNESS


def to_json(result: Tuning) -> Json:
    return {
        "modulus_factor": result.modulus_factor,
        "method": result.method,
        "elastic_modulus_factor": result.elastic_factor,
        "measured_stiffness_kN_per_mm": result.measured_stiffness,
        "measured_peak_kN": result.envelope.peak,
        "misfit_percent": result.misfit_percent,
        "iterations": result.iterations,
        "cyclic": result.envelope.cyclic,
        "zero": dict(
            zip(("displacement_mm", "load_kN"), result.envelope.readings.zero, strict=True)
        ),
        "columns": dict(zip(("displacement", "load"), result.record.columns, strict=True)),
        "rising_part": np.vstack([sign * part for sign, part in result.rising.items()]),
        "warnings": result.warnings,
    }


def listings(result: Tuning) -> Iterator[Listing]:
    loads = np.vstack(list(result.rising.values()))[:, 1]
    sway, load = result.record.columns
    kind = "envelope of a cyclic record" if result.envelope.cyclic else "monotonic"
    ways = " and ".join("positive" if sign > 0 else "negative" for sign in result.rising)
    factor = digits(result.modulus_factor, 4)
    rows = [
        ("modulus_factor", factor),
        ("Matched with", f"the {result.method} reference, within {result.misfit_percent:.1f} %"),
        ("Test", f'"{load}" against "{sway}", {kind}; peak {FORCE.text(result.envelope.peak)}'),
        ("Rising part", f"{FORCE.number(loads.min())} to {FORCE.text(loads.max(), 3)}, {ways}"),
        ("Its slope", STIFFNESS.text(result.measured_stiffness)),
    ]
    if any(zero := result.envelope.readings.zero):
        rows.insert(3, ("Its zero", f"{LENGTH.text(zero[0])}, {FORCE.text(zero[1])}"))
    if result.method == "pushover":
        rows.append(("Elastic reference", f"has that slope at {digits(result.elastic_factor, 4)}"))
    note = f"To use it, write modulus_factor = {factor} under [fem]."
    if factor == digits(result.given_factor, 4):
        note = "The wall has this factor already."
    yield Listing(f"Tuned to {result.record.path.name}: {result.wall.name}", rows, notes=[note])


def plots(result: Tuning) -> Plots:
    from strutfit.figures.charts.tuning import tuning_figure

    yield "tune", partial(tuning_figure, result)


figures = drawn(plots)


def files(result: Tuning) -> Files:
    sides = result.envelope.sides
    outline = np.vstack([sign * sides[sign][::sign] for sign in sorted(sides)])
    yield "envelope.csv", curve_csv(outline)
    yield "tuned.csv", curve_csv(result.curve)
    yield from figures(result)
