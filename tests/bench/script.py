"""
The script that people write instead: MQTT in, Matrix Orbital out, and only the rows that changed.

Usage: script.py BROKER_PORT TOPIC SERIAL_PORT BAUD
"""

import sys

import serial
from listener import listen

SET_CURSOR, NO_SCROLLING = b"\xfe\x47", b"\xfe\x52"


def main(broker_port: str, topic: str, serial_port: str, baud: str) -> None:
    port = serial.Serial(serial_port, int(baud))
    port.write(NO_SCROLLING)
    shown: dict[int, bytes] = {}

    def show(payload: bytes) -> None:
        for row, line in enumerate(payload.split(b"\n"), 1):
            if shown.get(row) != line:
                port.write(SET_CURSOR + bytes([1, row]) + line)
                shown[row] = line

    listen(broker_port, topic, show)


if __name__ == "__main__":
    main(*sys.argv[1:])
