"""How each result is shown: one module a result, named in `registry`.

Each function takes the result. A module has those that it needs, and is named for its command.

- `listings`: its tables. The first is the answer, and any warnings follow it. Like `plots` and
  `files` it yields, so nothing unasked is worked out. Numbers go through `output.units`.
- `plots`: pairs of a name and a function that draws it, the main one first. Import them inside
  the function. `figures = drawn(plots)` draws them, and `more_plots` has any others that
  `strutfit.plot` offers.
- `to_json`: its JSON object, which --out also saves under the module's name.
- `files`: the other files of --out, figures included, as `output.files` takes them.
- `notebook_listings`, `notebook_figures`: where a notebook shows something else.
"""
