"""GET of a display's state under wrk, beside an empty libmicrohttpd server."""

import contextlib
import re
import statistics
import subprocess
from typing import Iterator

from harness import BUILD, Lab, free_port
from harness.ports import is_listening
from harness.process import Process

from .contenders import Displayd
from .frames import full_frames
from .models import MATRIXORBITAL
from .report import Targets, print_table

ROUNDS = 3
SECONDS = 3
CONNECTIONS = 32
PATH = "/api/v1/displays/d0"


def request_rate(port: int) -> float:
    output = subprocess.run(
        ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{SECONDS}s", f"http://127.0.0.1:{port}{PATH}"],
        check=True, capture_output=True, text=True).stdout
    assert "Non-2xx" not in output and "Socket errors" not in output, output
    return float(re.search(r"Requests/sec:\s+([\d.]+)", output)[1])


@contextlib.contextmanager
def empty_server(lab: Lab) -> Iterator[int]:
    """Yields its port."""
    server, port = Process(lab.path("empty")), free_port()
    server.spawn([BUILD / "tests" / "empty-server", port])
    try:
        server.wait_ready(lambda: is_listening(port))
        yield port
    finally:
        server.kill()


def measure(targets: Targets) -> None:
    with Displayd() as displayd, empty_server(displayd.lab) as empty_port:
        displayd.show(next(full_frames(MATRIXORBITAL.widths)))
        size = len(displayd.daemon.http.get(PATH).text.encode())
        rounds = [(request_rate(displayd.daemon.port), request_rate(empty_port))
                  for _ in range(ROUNDS)]
    ours, empty = map(statistics.median, zip(*rounds))
    print_table(f"GET with {CONNECTIONS} connections: median of {ROUNDS} rounds of {SECONDS} s",
                ["", "Bytes in the body", "Requests/s"],
                [["displayd", size, f"{ours:,.0f}"], ["Empty server", len("{}"), f"{empty:,.0f}"]])
    targets.judge("GET, against the empty server", "at least 50%", f"{ours / empty:.0%}",
                  2 * ours >= empty)
