"""Draws with luma.led_matrix on /dev/spidev91.0: `7seg CHIPS TEXT` or `matrix FILE OPTIONS`."""

import json
import sys

from luma.core.interface.serial import noop, spi
from luma.core.virtual import sevensegment
from luma.led_matrix.device import max7219
from PIL import Image

kind, first, second = sys.argv[1:]
bus = spi(port=91, device=0, gpio=noop(), bus_speed_hz=1000000)
if kind == "7seg":
    chain = max7219(bus, cascaded=int(first))
    sevensegment(chain).text = second
else:
    image = Image.open(first)
    chain = max7219(bus, width=image.width, height=image.height, **json.loads(second))
    chain.display(image)
chain.persist = True
