"""`strutfit app` as a user starts it, and requests to it as its page makes them."""

import json
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from support import SAMPLES


def text_of(name):
    return (SAMPLES / f"{name}.toml").read_text(encoding="utf-8")


class App:
    def __init__(self, *arguments):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "strutfit", "app", "--no-browser", "--port=0", *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            # A shell's background jobs inherit a Ctrl-C that is ignored.
            preexec_fn=None if sys.platform == "win32" else _hear_ctrl_c,
        )
        said = self.process.stdout.readline()
        assert "http://127.0.0.1:" in said, self.process.stderr.read()
        self.address = said.split()[-1]
        self.port = urlsplit(self.address).port

    @contextmanager
    def asking(self, path, body=None, headers=None):
        """Leaving it hangs up."""
        kind = "application/octet-stream" if isinstance(body, bytes) else "application/json"
        content = json.dumps(body) if isinstance(body, dict) else body
        headers = {"Content-Type": kind, **(headers or {})}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=300)) as connection:
            connection.request("GET" if body is None else "POST", path, content, headers)
            with connection.getresponse() as response:
                yield response

    def ask(self, path, body=None, headers=None):
        with self.asking(path, body, headers) as response:
            return response.status, response.read().decode()

    def job(self, name, text, **more):
        """The last of each kind of thing that it says."""
        status, lines = self.ask(f"/api/{name}", {"draft": {"text": text}, **more})
        assert status == 200, lines
        return {
            kind: said for line in lines.splitlines() for kind, said in json.loads(line).items()
        }

    def stop(self):
        """By Ctrl-C. The workers share its standard error, which ends only when they all have."""
        windows = sys.platform == "win32"  # which cannot send that to one process
        self.process.send_signal(signal.SIGTERM if windows else signal.SIGINT)
        assert self.process.communicate(timeout=60)[1] == "Press Ctrl-C to stop it.\n"
        assert windows or self.process.returncode == 0


def _hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def running(*arguments):
    app = App(*arguments)
    try:
        yield app
    finally:
        if app.process.poll() is None:
            app.stop()
