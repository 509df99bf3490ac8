"""`strutfit app` over HTTP: whom it answers, what it refuses, and how it stops."""

import json
import re
import socket
import subprocess
import sys
import webbrowser
from queue import SimpleQueue

import pytest
from page import running, text_of
from support import ROOT, SAMPLES

import strutfit
from strutfit.app import pool, server

STATIC = ROOT / "strutfit/app/static"


@pytest.fixture(scope="module")
def app():
    with running(SAMPLES / "window.toml") as started:
        yield started


def test_it_starts_from_the_wall_and_fits_it(app):
    wall = json.loads(app.ask("/api/start")[1])["wall"]
    assert (wall["file"], wall["text"]) == ("window.toml", text_of("window"))
    width = app.job("fit", wall["text"])["fit"]["strut"]["width"]
    assert width == pytest.approx(strutfit.fit(SAMPLES / "window.toml").strut.width, rel=1e-9)


def test_the_page_is_served_under_a_policy_and_names_no_other_site(app):
    with app.asking("/main.js") as response:
        assert response.headers["Content-Type"].startswith("text/javascript")
        assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    for file in STATIC.iterdir():
        status, text = app.ask("/" + file.name.removesuffix("index.html"))
        assert status == 200 and not re.search(r"https?://(?!www.w3.org/2000/svg)|innerHTML", text)


@pytest.mark.parametrize("path", ["/../routes.py", "/%2e%2e/routes.py", "/static/main.js"])
def test_no_address_is_a_path(app, path):
    assert app.ask(path)[0] == 404


def test_other_hosts_and_origins_are_refused(app):
    own = f"localhost:{app.port}"
    assert app.ask("/api/start", None, {"Host": own, "Origin": f"http://{own}"})[0] == 200
    for headers in (
        {"Host": f"other.example:{app.port}"},
        {"Host": f"127.0.0.1.other.example:{app.port}"},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{app.port + 1}"},
        {"Origin": "null"},
    ):
        assert app.ask("/api/start", None, headers)[0] == 403
        assert app.ask("/api/fit", {"draft": {"text": ""}}, headers)[0] == 403


@pytest.mark.parametrize(
    ("path", "body", "headers", "status", "said"),
    [
        ("/api/edit", {"draft": {"text": ""}}, {"Content-Type": "text/plain"}, 415, "json"),
        ("/api/edit", "{", None, 400, "Invalid JSON"),
        ("/api/edit", {"draft": {"text": "#" * (2**20 + 1)}}, None, 400, "at most 1048576"),
        ("/api/fit", {"draft": {"text": "", "path": "wall.toml"}}, None, 400, "path"),
        ("/api/open", b"#" * (3 * 2**20 + 1), None, 413, "limit of 1 MB"),
        ("/api/open", b"[building]", None, 422, "is a building file"),
        ("/api/state", {"draft": {"text": ""}, "derivation": "x"}, None, 200, "Run it again"),
    ],
    ids=["type", "json", "text", "path", "size", "kind", "token"],
)
def test_bad_requests_get_a_reason(app, path, body, headers, status, said):
    found = app.ask(path, body, headers)
    assert found[0] == status and said in found[1]


def test_a_busy_port(run, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = run("app", "--no-browser", "--port", port)
        assert ran.code == 2 and f"--port {port}: that port is in use" in ran.err
        monkeypatch.setattr(server, "USUAL_PORT", port)
        with server.listen(None) as listener:
            host, free = listener.getsockname()
            assert host == "127.0.0.1" and free != port
    assert run("app", "--port", 70000).code == 2


def test_a_missing_wall_is_refused_before_serving(run, tmp_path):
    ran = run("app", tmp_path / "none.toml")
    assert ran.code == 2 and "no such file" in ran.err


def test_the_browser_is_sent_to_the_address(run, monkeypatch):
    sent = SimpleQueue()
    monkeypatch.setattr(webbrowser, "open", sent.put)
    monkeypatch.setattr(server.Server, "serve_until_stopped", lambda it: it._on_start(it._address))
    assert run("app", "--port", 0).out.split()[-1] == sent.get(timeout=60)


def test_a_worker_ends_when_its_server_has_gone():
    command = [sys.executable, "-c", pool._SERVE, "", *sys.path]
    assert subprocess.run(command, input=b"", capture_output=True, timeout=60).returncode == 0


def test_other_commands_do_not_load_it():
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules));"
        "from strutfit.cli import main; main(['--help'])"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    loaded = set(ran.stdout.splitlines()[-1].split())
    assert "strutfit.commands.app" in loaded
    assert not loaded & {"strutfit.app", "starlette", "uvicorn", "tomlkit"}
