"""Requests to the daemon's HTTP server, and its event stream."""

import contextlib
import http.client
import json
import socket
import ssl
import threading
from dataclasses import dataclass
from email.message import Message
from typing import Any, Callable, Mapping

from .waiting import TIMEOUT, wait_for


@dataclass
class Response:
    status: int
    headers: Message
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode()

    @property
    def json(self) -> Any:
        return json.loads(self.body)


@dataclass
class HttpClient:
    """Each request has a connection of its own. Set `token` and `tls` where the daemon has them."""

    port: int
    token: str | None = None
    tls: ssl.SSLContext | None = None
    host: str = "127.0.0.1"

    def url(self, path: str = "") -> str:
        return f"{'https' if self.tls else 'http'}://{self.host}:{self.port}{path}"

    def connect(self) -> http.client.HTTPConnection:
        if self.tls:
            return http.client.HTTPSConnection(self.host, self.port, timeout=TIMEOUT,
                                               context=self.tls)
        return http.client.HTTPConnection(self.host, self.port, timeout=TIMEOUT)

    def send(self, method: str, path: str, body: Any = None,
             headers: Mapping[str, str] | None = None) -> http.client.HTTPConnection:
        """Does not wait for the answer. Text goes as UTF-8, and a dict or list as JSON."""
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        if isinstance(body, str):
            body = body.encode()
        credentials = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        connection = self.connect()
        connection.request(method, path, body, {**credentials, **(headers or {})})
        return connection

    def request(self, method: str, path: str, body: Any = None,
                headers: Mapping[str, str] | None = None) -> Response:
        with contextlib.closing(self.send(method, path, body, headers)) as connection:
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())

    def get(self, path: str, headers: Mapping[str, str] | None = None) -> Response:
        return self.request("GET", path, None, headers)

    def post(self, path: str, body: Any, headers: Mapping[str, str] | None = None) -> Response:
        return self.request("POST", path, body, headers)

    def events(self, path: str = "/api/v1/events") -> "EventStream":
        """Use it in a `with`."""
        return EventStream(self.send("GET", path))


class EventStream:
    """Reads server-sent events in the background, into `events` as pairs of name and data."""

    def __init__(self, connection: http.client.HTTPConnection) -> None:
        self.events: list[tuple[str, Any]] = []
        self._connection, self._socket = connection, connection.sock
        self.response = connection.getresponse()
        assert self.response.status == 200, self.response.read()
        self._socket.settimeout(None)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        name, data = "message", []
        with contextlib.suppress(OSError, http.client.HTTPException):
            for line in self.response:
                field, colon, value = line.decode().rstrip("\r\n").partition(":")
                if field == "event":
                    name = value.strip()
                elif field == "data":
                    data.append(value)
                elif not field and not colon and data:
                    self.events.append((name, json.loads("\n".join(data))))
                    name, data = "message", []

    @property
    def ended(self) -> bool:
        return not self._reader.is_alive()

    def named(self, name: str) -> list[Any]:
        return [data for event, data in self.events if event == name]

    def wait(self, name: str, accept: Callable[[Any], Any] = lambda _: True) -> Any:
        """The data of the first acceptable event, which may have come already."""
        return wait_for(lambda: next(filter(accept, self.named(name)), None),
                        lambda: f"a {name} event; the latest: {self.named(name)[-1:]}")

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        self._reader.join()
        self._connection.close()

    def __enter__(self) -> "EventStream":
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()
