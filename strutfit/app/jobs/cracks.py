"""The damage in one state of a pushover, cell by cell."""

import numpy as np

from fem.model.layered import layer_axis
from fem.model.state import State
from strutfit.app.jobs.contours import packed
from strutfit.output.files import Json


def cracks_json(state: State) -> Json:
    """A cell has its worst Gauss point's. Bit 0 of `yielded` is for bars along x, bit 1 for y."""
    model, damage, steel = state.model, state.damage, state.model.layout.steel
    assert damage and steel, "a pushover has both"
    cells = np.arange(len(model.mesh.cells))
    widest = damage.crack_width.argmax(axis=1)
    yielded = np.zeros_like(cells)
    for layer, stress in state.steel_stress.items():
        yielded |= (np.abs(stress).max(axis=1) >= (1 - 1e-6) * steel.fy) << layer_axis(layer)
    return {
        "corners": packed(model.mesh.points[model.mesh.cells[:, :4]]),
        "width": packed(damage.crack_width[cells, widest]),
        "normal": packed(damage.crack_angle[cells, widest]),
        "slip": packed(np.abs(damage.slip).max(axis=1)),
        "crushed": packed(damage.crushing.max(axis=1) > 1, "<u4"),
        "yielded": packed(yielded, "<u4"),
    }
