"""Our own formulas, each fitted with `sweep` and `derive` to a study in `meshes/`.

`stiffness` is the width of a confined wall at 0.1 E. `confined` and `infill` give a wall's whole
curve from its `ratios`, and `curve_strut` turns any curve into a strut.
"""
