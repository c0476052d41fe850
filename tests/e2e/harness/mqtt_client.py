"""An MQTT client that remembers all it hears. Works with paho-mqtt 1.6 and 2."""

import json
import socket
import time
import uuid
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Sequence

import paho.mqtt.client as paho
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.subscribeoptions import SubscribeOptions

from .waiting import TIMEOUT, wait_for


@dataclass
class Message:
    topic: str
    payload: bytes
    retain: bool  # as it was published
    qos: int
    properties: Properties
    time: float  # of its arrival, by time.monotonic

    @property
    def text(self) -> str:
        return self.payload.decode()

    @property
    def json(self) -> Any:
        return json.loads(self.payload)


class MqttClient:
    """
    Speaks MQTT 5 unless told not to, and after a restart of the broker reconnects and subscribes
    again. `tls` is the arguments of paho's `tls_set`.
    """

    def __init__(self, port: int, topics: Sequence[str] = ("#",), username: str | None = None,
                 password: str | None = None, tls: Mapping[str, Any] | None = None,
                 host: str = "127.0.0.1", version5: bool = True) -> None:
        self.messages: list[Message] = []
        self.connections = 0  # how often it has connected and subscribed
        self._topics, self._version5 = topics, version5
        version = [paho.CallbackAPIVersion.VERSION2] if hasattr(paho, "CallbackAPIVersion") else []
        self.paho = paho.Client(*version, client_id=uuid.uuid4().hex,
                                protocol=paho.MQTTv5 if version5 else paho.MQTTv311)
        self.paho.on_connect = self._on_connect
        self.paho.on_subscribe = self._on_ready
        self.paho.on_message = self._on_message
        self.paho.max_inflight_messages_set(0)  # paho 2 takes this only before it connects
        self.paho.reconnect_delay_set(0.05, 0.2)
        if username:
            self.paho.username_pw_set(username, password)
        if tls:
            self.paho.tls_set(**tls)
        self.paho.connect(host, port)
        self.paho.loop_start()
        self.wait_connections(1)

    def _on_connect(self, client: paho.Client, _data: Any, _flags: Any, reason: Any,
                    _properties: Any = None) -> None:
        if reason != 0:
            return
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        options = SubscribeOptions(qos=1, retainAsPublished=True) if self._version5 else 1
        if self._topics:
            client.subscribe([(topic, options) for topic in self._topics])
        else:
            self._on_ready()

    def _on_ready(self, *_: Any) -> None:
        self.connections += 1

    def _on_message(self, _client: Any, _data: Any, message: paho.MQTTMessage) -> None:
        self.messages.append(Message(message.topic, message.payload, bool(message.retain),
                                     message.qos, getattr(message, "properties", None),
                                     time.monotonic()))

    def wait_connections(self, count: int) -> None:
        wait_for(lambda: self.connections >= count, "the test's client to reach the broker")

    def close(self) -> None:
        self.paho.disconnect()
        self.paho.loop_stop()

    def publish(self, topic: str, payload: Any = "", qos: int = 0, retain: bool = False,
                **properties: Any) -> paho.MQTTMessageInfo:
        """A dict or list goes as JSON. `properties` have paho's names, such as ResponseTopic."""
        if isinstance(payload, (dict, list)):
            payload = json.dumps(payload)
        packed = Properties(PacketTypes.PUBLISH)
        for name, value in properties.items():
            setattr(packed, name, value)
        return self.paho.publish(topic, payload, qos, retain, packed if properties else None)

    def clear(self) -> None:
        """Forgets what it has heard."""
        self.messages = []

    def heard(self, topic: str) -> list[Message]:
        """`topic` may have wildcards."""
        if "+" in topic or "#" in topic:
            return [m for m in self.messages if paho.topic_matches_sub(topic, m.topic)]
        return [m for m in self.messages if m.topic == topic]

    def latest(self, topic: str) -> Message | None:
        return next(reversed(self.heard(topic)), None)

    def wait(self, topic: str, accept: Callable[[Message], Any] = lambda _: True,
             timeout: float = TIMEOUT) -> Message:
        """The first acceptable message, which may have come already."""
        return wait_for(lambda: next(filter(accept, self.heard(topic)), None),
                        lambda: f"a message on {topic}; the latest: {self.latest(topic)}", timeout)

    def wait_retained(self, topic: str, text: str) -> None:
        """Until the latest message on the topic is this text, which must be retained."""
        message = wait_for(lambda: (last := self.latest(topic)) and last.text == text and last,
                           lambda: f"{text!r} on {topic}; the latest: {self.latest(topic)}")
        assert message.retain, f"{topic} is not retained"

    def command(self, display: str, /, prefix: str = "displayd", **command: Any) -> dict[str, Any]:
        """Sends a JSON command, and returns its result."""
        identity = command.setdefault("id", uuid.uuid4().hex)
        self.publish(f"{prefix}/{display}/set", command)
        return self.wait(f"{prefix}/{display}/result", lambda m: m.json.get("id") == identity).json
