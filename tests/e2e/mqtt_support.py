"""What the MQTT tests share: a relay that makes a broker older, absent or deaf, and more."""

import contextlib
import select
import socket
import threading
from typing import Any, Callable, Iterator

from harness import Broker, Daemon, Lab, MqttClient, wait_for

KITCHEN = """
[display kitchen]
protocol = superlcd
port = emulator
baud = 57600
sensors = none
"""

ONLINE = "displayd/daemon/test/availability"

# How a broker without MQTT 5 answers its CONNECT: "unacceptable protocol version", or not at all.
REFUSE, HANG_UP = b"\x20\x02\x00\x01", b""


def in_background(function: Callable[..., None], *args: Any) -> None:
    threading.Thread(target=function, args=args, daemon=True).start()


class Relay:
    """Stands between a daemon and a broker, in place of the broker."""

    def __init__(self, broker: Broker, answer_to_version5: bytes | None = None,
                 accepting: bool = True) -> None:
        self._broker, self._answer = broker, answer_to_version5
        self._listener = socket.socket()
        self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
        self._listener.bind(("127.0.0.1", 0))
        self._listener.listen(16 if accepting else 0)
        self._sockets: list[socket.socket] = []
        self._hearing = threading.Event()
        self._hearing.set()
        self.port = self._listener.getsockname()[1]
        self.open = True
        self.delivered = bytearray()  # to the daemon
        if accepting:
            self.start_accepting()

    def start_accepting(self) -> None:
        in_background(self._accept)

    def _accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                daemon, _ = self._listener.accept()
                in_background(self._serve, daemon)

    def _serve(self, daemon: socket.socket) -> None:
        with daemon, contextlib.suppress(OSError):
            connect = daemon.recv(4096)
            if not self.open or not connect:
                return
            if self._answer is not None and b"\x00\x04MQTT\x05" in connect:
                daemon.sendall(self._answer)
                return
            with socket.create_connection(("127.0.0.1", self._broker.port)) as broker:
                self._sockets = [daemon, broker]
                broker.sendall(connect)
                in_background(self._pump, broker, daemon, True)
                self._pump(daemon, broker, False)

    def _pump(self, source: socket.socket, sink: socket.socket, to_daemon: bool) -> None:
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while (to_daemon or self._hearing.wait()) and (data := source.recv(65536)):
                sink.sendall(data)
                if to_daemon:
                    self.delivered += data
            sink.shutdown(socket.SHUT_RDWR)

    def daemon_has_stopped_reading(self) -> bool:
        return not select.select([], self._sockets[:1], [], 0.5)[1]

    @contextlib.contextmanager
    def deaf(self) -> Iterator[None]:
        """Delivers to the daemon, but reads nothing from it."""
        self._hearing.clear()
        try:
            yield
        finally:
            self._hearing.set()

    def cut(self) -> None:
        """Until `open` is set again."""
        self.open = False
        for end in self._sockets:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self.cut()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()


def start(lab: Lab, broker: Broker | Relay, mqtt: MqttClient, config: str = KITCHEN,
          **options: Any) -> Daemon:
    """A daemon whose display `kitchen` takes commands."""
    daemon = lab.daemon(config, broker=broker, **options)
    mqtt.wait_retained("displayd/kitchen/availability", "online")
    return daemon


def retain(mqtt: MqttClient, topic: str, payload: Any) -> None:
    wait_for(mqtt.publish(topic, payload, qos=1, retain=True).is_published)


def feed(name: str, topic: str, text: str, more: str = "") -> str:
    return f"[screen {name}]\ndisplay = kitchen\ntopic = {topic}\ntext = {text}\n{more}\n"


def screens(daemon: Daemon) -> dict[str, Any]:
    return {screen["name"]: screen for screen in daemon.state("kitchen")["screens"]}


def wait_latest(mqtt: MqttClient, topic: str, text: str) -> None:
    """Whatever its retain flag, which not every broker passes on."""
    wait_for(lambda: (last := mqtt.latest(topic)) and last.text == text,
             lambda: f"{text!r} on {topic}; the latest: {mqtt.latest(topic)}")


def warnings(daemon: Daemon) -> list[str]:
    return [line for line in daemon.log().splitlines() if "warning: " in line]


def settle(mqtt: MqttClient, display: str = "kitchen") -> None:
    """Returns once the daemon has dealt with all that this client published before."""
    assert mqtt.command(display)["status"] == "done"


def retained(broker: Broker, topic: str = "#") -> dict[str, str]:
    """What a new subscriber is given."""
    client = MqttClient(broker.port, topics=[topic, "end-of-replay"],
                        version5=getattr(broker, "version5", True))
    try:
        client.publish("end-of-replay")
        client.wait("end-of-replay")
        return {message.topic: message.text for message in client.messages if message.retain}
    finally:
        client.close()


def wait_retained_set(broker: Broker, topic: str, expected: set[str]) -> None:
    wait_for(lambda: set(retained(broker, topic)) == expected,
             lambda: f"retained topics; these differ: {set(retained(broker, topic)) ^ expected}")
