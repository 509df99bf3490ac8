"""Every stress field of a state, packed for the page to paint."""

from base64 import b64encode
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from fem.model.layered import layer_axis
from fem.model.state import State
from fem.post.recovery import COMPONENTS, is_solid, materials, stress_fields
from strutfit.figures.elevations.contours import colour_scale
from strutfit.figures.elevations.drawing import outline
from strutfit.output.files import Json

# Above this many cells a screen cannot show their mid-side nodes.
_MANY_CELLS = 10_000

# Of a layer's area, the part that the scale spans. A singular corner would wash the rest out.
_SPANNED = 0.995


_scale = cache(colour_scale)  # a wall has a dozen, and from change to change they are much alike


def packed(values: ArrayLike, kind: str = "<f4") -> str:
    """As JSON numbers, a wall's fields would take longer to send than to solve."""
    return b64encode(np.ascontiguousarray(values, dtype=kind).tobytes()).decode()


def contours_json(state: State) -> Json:
    model = state.model
    sides = outline(model, model.mesh.points)
    return {
        "outline": packed(np.stack([sides[:, :-1], sides[:, 1:]], axis=2)),
        "layers": [_layer(state, name) for name in materials(model)],
    }


def _layer(state: State, name: str) -> Json:
    fields = stress_fields(state, name)
    first = fields[COMPONENTS[0]]
    many = len(state.model.mesh.cells) > _MANY_CELLS
    triangles = first.cells[:, [[0, 1, 2], [0, 2, 3]]] if many else first.triangles
    corners = first.cells[:, :4]
    areas = np.ptp(first.points[corners], axis=1).prod(axis=1)
    components = {}
    for component in COMPONENTS if is_solid(name) else [COMPONENTS[layer_axis(name)]]:
        values = fields[component].values
        sizes = np.abs(values[corners]).max(axis=1)
        peak = np.quantile(sizes, _SPANNED, weights=areas, method="inverted_cdf")
        levels, colours = _scale(float(f"{peak:.2g}"))
        components[component] = {
            "values": packed(values),
            "levels": levels.round(12).tolist(),
            "colours": colours,
        }
    return {
        "name": name,
        "solid": is_solid(name),
        "points": packed(first.points),
        "triangles": packed(triangles, "<u4"),
        "components": components,
    }
