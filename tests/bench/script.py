"""
The script that people write instead: MQTT in, Matrix Orbital out, and only the rows that changed.

Usage: script.py BROKER_PORT TOPIC SERIAL_PORT BAUD
"""

import sys
from typing import Any

import paho.mqtt.client as paho
import serial

SET_CURSOR, NO_SCROLLING = b"\xfe\x47", b"\xfe\x52"


def main(broker_port: str, topic: str, serial_port: str, baud: str) -> None:
    port = serial.Serial(serial_port, int(baud))
    port.write(NO_SCROLLING)
    shown: dict[int, bytes] = {}

    def on_message(_client: Any, _data: Any, message: paho.MQTTMessage) -> None:
        for row, line in enumerate(message.payload.split(b"\n"), 1):
            if shown.get(row) != line:
                port.write(SET_CURSOR + bytes([1, row]) + line)
                shown[row] = line

    version = [paho.CallbackAPIVersion.VERSION2] if hasattr(paho, "CallbackAPIVersion") else []
    client = paho.Client(*version)
    client.on_message = on_message
    client.on_subscribe = lambda *_: print("subscribed", flush=True)
    client.connect("127.0.0.1", int(broker_port))
    client.subscribe(topic)
    client.loop_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
