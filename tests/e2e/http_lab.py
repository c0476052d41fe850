"""What the tests of the HTTP server share."""

import re
import socket
from pathlib import Path

from harness import TIMEOUT, Daemon, Lab, Response

LCD = """
[display lcd]
protocol = superlcd
port = emulator
baud = 57600
sensors = temperature:0.05
keys = pin0:low
"""
QUIET = "[display lcd]\nprotocol = superlcd\nport = emulator\nbaud = 57600\nsensors = none\n"
UNPLUGGED = "[display away]\nprotocol = superlcd\nport = /nonexistent/tty\n"
PATH = "/api/v1/displays/lcd"


def start(lab: Lab, config: str = LCD, token: str | None = None) -> Daemon:
    daemon = lab.daemon(config)
    daemon.http.token = token
    daemon.wait_online("lcd")
    return daemon


def refusal(response: Response, status: int, code: str) -> str:
    """Checks that it is an error result, and returns its message."""
    assert response.status == status, response.text
    assert response.headers["Content-Type"] == "application/json"
    assert (response.json["status"], response.json["error"]["code"]) == ("error", code)
    return response.json["error"]["message"]


def connect(daemon: Daemon, request: str = "") -> socket.socket:
    peer = socket.create_connection(("127.0.0.1", daemon.port), TIMEOUT)
    peer.sendall(request.encode())
    return peer


def read_until(peer: socket.socket, text: str, count: int = 1) -> str:
    received = b""
    while received.count(text.encode()) < count:
        chunk = peer.recv(65536)
        assert chunk, f"the connection closed after {received!r}"
        received += chunk
    return received.decode(errors="replace")


def metrics(daemon: Daemon) -> dict[str, float]:
    """Each sample, by its name and labels without `displayd_`."""
    samples = re.findall(r"^displayd_(\S+) (\S+)$", daemon.http.get("/metrics").text, re.MULTILINE)
    return {name: float(value) for name, value in samples}


def process_status(daemon: Daemon, field: str) -> int:
    status = Path(f"/proc/{daemon.pid}/status").read_text()
    return int(re.search(rf"^{field}:\s*(\d+)", status, re.MULTILINE)[1])


def is_asleep(daemon: Daemon) -> bool:
    """Never true of a process that spins."""
    return "(sleeping)" in Path(f"/proc/{daemon.pid}/status").read_text()
