"""Just enough MQTT 3.1.1 to take the time right beside a system call, with no thread between."""

import socket
import time

from harness import TIMEOUT, Broker

CONNECT, CONNACK, PUBLISH, SUBSCRIBE, SUBACK = 0x10, 0x20, 0x30, 0x82, 0x90
RETAIN = 0x01
VERSION_CLEAN_NO_KEEP_ALIVE = b"\x04\x02\x00\x00"


def _text(text: str) -> bytes:
    return len(text.encode()).to_bytes(2, "big") + text.encode()


def _packet(kind: int, body: bytes) -> bytes:
    head, length = [kind], len(body)
    while length > 0x7F:
        head.append(length & 0x7F | 0x80)
        length >>= 7
    return bytes([*head, length]) + body


class Publisher:
    """All is at QoS 0, and all times are by time.monotonic."""

    def __init__(self, broker: Broker) -> None:
        self._socket = socket.create_connection(("127.0.0.1", broker.port), TIMEOUT)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._reader = self._socket.makefile("rb")
        self._socket.sendall(
            _packet(CONNECT, _text("MQTT") + VERSION_CLEAN_NO_KEEP_ALIVE + _text("")))
        self._read(CONNACK)

    def close(self) -> None:
        self._reader.close()
        self._socket.close()

    def _read(self, expected: int) -> bytes:
        kind, length, shift = self._reader.read(1)[0], 0, 0
        while (byte := self._reader.read(1)[0]) & 0x80:
            length, shift = length | (byte & 0x7F) << shift, shift + 7
        assert kind & ~RETAIN == expected, f"the broker sent packet {kind:#x}"
        return self._reader.read(length | byte << shift)

    def publish(self, topic: str, payload: str) -> float:
        """Returns the time just before it went to the kernel."""
        packet = _packet(PUBLISH, _text(topic) + payload.encode())
        now = time.monotonic()
        self._socket.sendall(packet)
        return now

    def subscribe(self, topic: str) -> None:
        self._socket.sendall(_packet(SUBSCRIBE, b"\x00\x01" + _text(topic) + b"\x00"))
        self._read(SUBACK)

    def receive(self) -> tuple[float, bytes]:
        """The next message's time and payload."""
        heard, _, payload = self.receive_with_topic()
        return heard, payload

    def receive_with_topic(self) -> tuple[float, str, bytes]:
        body = self._read(PUBLISH)
        end = 2 + int.from_bytes(body[:2], "big")
        return time.monotonic(), body[2:end].decode(), body[end:]
