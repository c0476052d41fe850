"""A small broker on loopback, with the habits and limits that real ones have, one at a time."""

import asyncio
import contextlib
import threading
from dataclasses import dataclass, field
from typing import Any, Callable, Mapping

from paho.mqtt.client import topic_matches_sub
from paho.mqtt.packettypes import PacketTypes as Kind
from paho.mqtt.properties import Properties

from .ports import free_port

NOT_AUTHORIZED, TAKEN_OVER, PROTOCOL_ERROR = 0x87, 0x8E, 0x82
RETAIN_AS_PUBLISHED = 0x08


def _text(text: str) -> bytes:
    return len(text.encode()).to_bytes(2, "big") + text.encode()


def _packet(head: int, body: bytes) -> bytes:
    length, digits = len(body), bytearray()
    while length > 0x7F:
        digits.append(length & 0x7F | 0x80)
        length >>= 7
    return bytes([head, *digits, length]) + body


class Reader:
    def __init__(self, data: bytes) -> None:
        self.rest = data

    def take(self, count: int) -> bytes:
        taken, self.rest = self.rest[:count], self.rest[count:]
        return taken

    def blob(self) -> bytes:
        return self.take(int.from_bytes(self.take(2), "big"))


@dataclass
class Client:
    writer: asyncio.StreamWriter
    name: str = ""
    version5: bool = False
    will: tuple[str, bytes, bool] | None = None
    filters: dict[str, tuple[int, list[int]]] = field(default_factory=dict)  # options, identifiers
    pings: int = 0

    @property
    def is_daemon(self) -> bool:
        return self.name.startswith("displayd")

    def read_properties(self, kind: int, body: Reader) -> Properties:
        properties = Properties(kind)
        if self.version5:
            body.take(properties.unpack(body.rest)[1])
        return properties

    def properties(self, kind: int, **values: Any) -> bytes:
        properties = Properties(kind)
        for name, value in values.items():
            if value not in (None, []):
                setattr(properties, name, value)
        return properties.pack() if self.version5 else b""

    def send(self, kind: int, body: bytes, flags: int = 0) -> None:
        if not self.writer.is_closing():
            self.writer.write(_packet(kind << 4 | flags, body))

    def dismiss(self, reason: int) -> None:
        if self.version5:
            self.send(Kind.DISCONNECT, bytes([reason, 0]))
        self.writer.close()


@dataclass
class MockBroker:
    """The habits apply to daemons only, so that a test's own client sees what really happens."""

    copies: str = "each"  # for each matching subscription, or "one" with all their identifiers
    replays_wildcards: bool = True
    replay_delay: Callable[[str], float] = lambda _filter: 0
    live_flag: bool | None = None  # keeps or clears the retain flag, whatever was asked for
    limits: Mapping[str, int] = field(default_factory=dict)  # of its CONNACK, by paho's names
    refuses: Callable[[str], bool] = lambda _filter: False
    dismisses: Callable[[str], int | None] = lambda _topic: None  # a publisher, with this reason
    refusal: tuple[int, str] | None = None  # of every connection

    def __post_init__(self) -> None:
        self.port = free_port()
        self.retained: dict[str, bytes] = {}
        self.clients: list[Client] = []
        self.names: list[str] = []  # of the daemons' connections
        self.violations: list[str] = []
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(
            asyncio.start_server(self._serve, "127.0.0.1", self.port))
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._shut(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()
        assert not self.violations

    def dismiss_daemons(self, reason: int) -> None:
        for client in self.clients:
            if client.is_daemon:
                self._loop.call_soon_threadsafe(client.dismiss, reason)

    async def _shut(self) -> None:
        self._server.close()
        for client in self.clients:
            client.writer.close()
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})

    def _require(self, client: Client, kept: bool, limit: str) -> None:
        if client.is_daemon and not kept:
            self.violations.append(limit)
            client.dismiss(PROTOCOL_ERROR)

    async def _receive(self, client: Client, stream: asyncio.StreamReader) -> None:
        patience = 1.5 * self.limits.get("ServerKeepAlive", 60) if client.is_daemon else None
        head = (await asyncio.wait_for(stream.readexactly(1), patience))[0]
        digits = bytearray(await stream.readexactly(1))
        while digits[-1] & 0x80:
            digits += await stream.readexactly(1)
        length = sum((digit & 0x7F) << 7 * place for place, digit in enumerate(digits))
        body = Reader(await stream.readexactly(length))
        size = 1 + len(digits) + length
        self._require(client, size <= self.limits.get("MaximumPacketSize", size), "packet size")
        {Kind.CONNECT: self._on_connect, Kind.PUBLISH: self._on_publish,
         Kind.SUBSCRIBE: self._on_subscribe, Kind.UNSUBSCRIBE: self._on_unsubscribe,
         Kind.PINGREQ: self._on_ping, Kind.DISCONNECT: self._on_disconnect,
         }[head >> 4](client, head & 0xF, body)

    async def _serve(self, stream: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self.clients.append(client := Client(writer))
        try:
            with contextlib.suppress(asyncio.IncompleteReadError, ConnectionError):
                while not writer.is_closing():
                    await self._receive(client, stream)
        except asyncio.TimeoutError:
            self._require(client, False, "keep-alive")
        self.clients.remove(client)
        writer.close()
        if client.will:
            self._route(*client.will)

    def _on_connect(self, client: Client, _flags: int, body: Reader) -> None:
        body.blob()
        level, flags, _, _ = body.take(4)
        client.version5 = level == 5
        client.read_properties(Kind.CONNECT, body)
        name = body.blob().decode()
        if self.refusal:
            client.send(Kind.CONNACK, bytes([0, self.refusal[0]])
                        + client.properties(Kind.CONNACK, ReasonString=self.refusal[1]))
            return
        for other in self.clients:
            if other.name == name:
                other.dismiss(TAKEN_OVER)
        client.name = name
        self.names += [name] * client.is_daemon
        if flags & 0x04:
            client.read_properties(Kind.WILLMESSAGE, body)
            client.will = (body.blob().decode(), body.blob(), bool(flags & 0x20))
        limits = self.limits if client.is_daemon else {}
        client.send(Kind.CONNACK, b"\0\0" + client.properties(Kind.CONNACK, **limits))

    def _on_publish(self, client: Client, flags: int, body: Reader) -> None:
        topic, retain = body.blob().decode(), bool(flags & 1)
        packet_id = body.take(2 if flags & 6 else 0)
        client.read_properties(Kind.PUBLISH, body)
        self._require(client, self.limits.get("RetainAvailable", True) or not retain, "retain")
        self._require(client, flags >> 1 & 3 <= self.limits.get("MaximumQoS", 2), "QoS")
        if client.is_daemon and (reason := self.dismisses(topic)):
            client.dismiss(reason)
            return
        self._route(topic, body.rest, retain)
        if packet_id:
            client.send(Kind.PUBACK, packet_id)

    def _deliver(self, client: Client, topic: str, payload: bytes, retain: bool,
                 identifiers: list[int]) -> None:
        properties = client.properties(Kind.PUBLISH, SubscriptionIdentifier=identifiers)
        client.send(Kind.PUBLISH, _text(topic) + properties + payload, retain)

    def _route(self, topic: str, payload: bytes, retain: bool) -> None:
        if retain and payload:
            self.retained[topic] = payload
        elif retain:
            self.retained.pop(topic, None)
        for client in self.clients:
            matches = [match for name, match in client.filters.items()
                       if topic_matches_sub(name, topic)]
            if matches and self.copies == "one":
                matches = [(max(options for options, _ in matches),
                            [number for _, numbers in matches for number in numbers])]
            for options, identifiers in matches:
                keeps = self.live_flag if client.is_daemon and self.live_flag is not None \
                    else bool(options & RETAIN_AS_PUBLISHED)
                self._deliver(client, topic, payload, retain and keeps, identifiers)

    def _replay(self, client: Client, name: str) -> None:
        """Never with an identifier, and also where it was asked not to."""
        if client.is_daemon and not self.replays_wildcards and {"+", "#"} & set(name):
            return
        kept = [item for item in self.retained.items() if topic_matches_sub(name, item[0])]

        def send() -> None:
            for topic, payload in kept:
                self._deliver(client, topic, payload, True, [])

        if client.is_daemon and (delay := self.replay_delay(name)):
            self._loop.call_later(delay, send)
        else:
            send()

    def _on_subscribe(self, client: Client, _flags: int, body: Reader) -> None:
        packet_id, answers = body.take(2), {}
        asked = client.read_properties(Kind.SUBSCRIBE, body)
        while body.rest:
            name, options = body.blob().decode(), body.take(1)[0]
            self._require(client, self.limits.get("WildcardSubscriptionAvailable", True)
                          or not {"+", "#"} & set(name), "wildcards")
            self._require(client, self.limits.get("SharedSubscriptionAvailable", True)
                          or not name.startswith("$share/"), "sharing")
            answers[name] = NOT_AUTHORIZED if client.is_daemon and self.refuses(name) else 0
            if not answers[name]:
                client.filters[name] = (options, getattr(asked, "SubscriptionIdentifier", []))
        client.send(Kind.SUBACK,
                    packet_id + client.properties(Kind.SUBACK) + bytes(answers.values()))
        for name in answers:
            if not answers[name]:
                self._replay(client, name)

    def _on_unsubscribe(self, client: Client, _flags: int, body: Reader) -> None:
        answer = body.take(2) + client.properties(Kind.UNSUBACK)
        client.read_properties(Kind.UNSUBSCRIBE, body)
        while body.rest:
            client.filters.pop(body.blob().decode(), None)
            answer += b"\0" * client.version5
        client.send(Kind.UNSUBACK, answer)

    def _on_ping(self, client: Client, _flags: int, _body: Reader) -> None:
        client.pings += client.is_daemon
        client.send(Kind.PINGRESP, b"")

    def _on_disconnect(self, client: Client, _flags: int, _body: Reader) -> None:
        client.will = None
        client.writer.close()
