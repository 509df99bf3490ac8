"""HTML: the report, and results in a notebook.

`findings` runs a wall's analyses, `sections` sets them out, as `building` does a building's, and
`page` makes one file of either. `markup` is shared with `notebook`.
"""
