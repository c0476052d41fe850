"""
The script that people write for an OLED or a chain of matrices, as luma's own examples do it.

Usage: luma_script.py BROKER_PORT TOPIC NODE FONT

A text that fits is drawn on a canvas. A longer one is drawn once, and a viewport moves over it.
"""

import sys
import time
from typing import Any, Callable

from listener import listen
from luma.core.interface.serial import i2c, noop, spi
from luma.core.render import canvas
from luma.core.virtual import viewport

STEP = 0.05  # seconds for each dot: displayd's default
PITCH, HEIGHT = 6, 12

Pen = Callable[[Any, int, str], None]  # writes a text on the line with that number


def open_oled(bus: int, font_path: str) -> tuple[Any, Pen]:
    from luma.oled.device import ssd1306
    from PIL import ImageFont
    font = ImageFont.truetype(font_path, HEIGHT)
    return ssd1306(i2c(port=bus)), lambda draw, line, text: draw.text(
        (0, HEIGHT * line), text, fill="white", font=font)


def open_matrix(bus: int) -> tuple[Any, Pen]:
    from luma.core import legacy
    from luma.core.legacy.font import LCD_FONT, proportional
    from luma.led_matrix.device import max7219
    chain = max7219(spi(port=bus, device=0, gpio=noop(), bus_speed_hz=1000000), cascaded=4,
                    block_orientation=-90, rotate=2)
    return chain, lambda draw, _, text: legacy.text(draw, (0, 0), text, fill="white",
                                                    font=proportional(LCD_FONT))


def main(broker_port: str, topic: str, node: str, font_path: str) -> None:
    if node.startswith("i2c-"):
        device, pen = open_oled(int(node.removeprefix("i2c-")), font_path)
    else:
        device, pen = open_matrix(int(node.removeprefix("spidev").partition(".")[0]))

    def show(payload: bytes) -> None:
        lines = payload.decode().split("\n")
        excess = PITCH * max(map(len, lines)) - device.width
        surface = viewport(device, device.width + excess, device.height) if excess > 0 else device
        with canvas(surface) as draw:
            for number, line in enumerate(lines):
                pen(draw, number, line)
        start = time.monotonic()
        for position in range(1, excess + 1):
            time.sleep(max(0, start + position * STEP - time.monotonic()))
            surface.set_position((position, 0))

    listen(broker_port, topic, show)


if __name__ == "__main__":
    main(*sys.argv[1:])
