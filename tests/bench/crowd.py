"""Clients that ask for a large answer and never read it."""

import contextlib
import socket
from typing import Iterator

from harness import TIMEOUT, Daemon, wait_for

from . import usage
from .contenders import Displayd
from .models import MATRIXORBITAL
from .report import Targets, mb, print_table

CLIENTS, DISPLAYS = 400, 200
LIMIT = 10_000_000
SMALL_WINDOW = 4096
PATHS = ("/metrics", "/api/v1/displays", "/api/v1/openapi.json", "/settings.js",
         "/api/v1/events?frames=true")


def ask(daemon: Daemon, path: str) -> socket.socket:
    """Returns once the answer or a refusal has begun, having taken none of it."""
    peer = socket.socket()
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, SMALL_WINDOW)
    peer.settimeout(TIMEOUT)
    peer.connect(("127.0.0.1", daemon.port))
    peer.sendall(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    assert peer.recv(12, socket.MSG_PEEK) in (b"HTTP/1.1 200", b"HTTP/1.1 429")
    return peer


@contextlib.contextmanager
def crowd(displayd: Displayd, path: str) -> Iterator[None]:
    """The state changes between the requests, so that no two answers need be alike."""
    with contextlib.ExitStack() as peers:
        for number in range(CLIENTS):
            displayd.send([str(number)], f"d{number % DISPLAYS}")
            peers.enter_context(ask(displayd.daemon, path))
        wait_for(lambda: usage.is_asleep(displayd.process.pid), "the daemon to send what it can")
        yield


def measure(targets: Targets) -> None:
    rows = []
    with Displayd([MATRIXORBITAL] * DISPLAYS) as displayd:
        for path in PATHS:
            displayd.daemon.restart()  # memory that an earlier crowd freed would hide this one's
            displayd.daemon.wait_online(*displayd.models)
            before = usage.memory(displayd.process.pid).dirty
            with crowd(displayd, path):
                after = usage.memory(displayd.process.pid).dirty
                unsent = usage.unsent_bytes(displayd.daemon.port)
            rows.append([path, mb(before), mb(after), mb(after - before), mb(unsent)])
            targets.judge(f"{CLIENTS} that do not read {path}", f"at most {mb(LIMIT)} more",
                          mb(after - before), after - before <= LIMIT)
    print_table(f"{CLIENTS} clients that never read, with {DISPLAYS} displays: dirty memory",
                ["Path", "Before", "With them", "Added", "Unsent, in the kernel"], rows)
