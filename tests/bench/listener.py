"""The MQTT side of the scripts that displayd is compared with."""

from typing import Callable

import paho.mqtt.client as paho


def listen(broker_port: str, topic: str, take: Callable[[bytes], None]) -> None:
    version = [paho.CallbackAPIVersion.VERSION2] if hasattr(paho, "CallbackAPIVersion") else []
    client = paho.Client(*version)
    client.on_message = lambda _client, _data, message: take(message.payload)
    client.on_subscribe = lambda *_: print("subscribed", flush=True)
    client.connect("127.0.0.1", int(broker_port))
    client.subscribe(topic)
    client.loop_forever()
