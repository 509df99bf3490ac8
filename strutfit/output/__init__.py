"""The forms that output takes, whatever the result.

`listing` is a table of plain text, which `tabulating` and `wrapping` fit to a console, and `units`
converts what is shown. `files` writes JSON, CSV and figures whole or not at all.
`folders` moves them into place, as `ownership` plans; `unrecorded` knows what release 0.1 left.
"""
