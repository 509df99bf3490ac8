"""The live page: a local server, and the files in `static` that the browser runs.

The browser holds the wall file's text, and sends it with each request. `editor` changes and checks
that text in the server's own process. Each analysis in `jobs` runs in a worker process, which is
killed if the browser hangs up.
"""
