"""Shows an image with luma.oled: CHIP WIDTH HEIGHT QUARTER_TURNS I2C_BUS FILE."""

import sys

from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image

chip, *numbers, path = sys.argv[1:]
width, height, turns, bus = map(int, numbers)
oled = getattr(device, chip)(i2c(port=bus), width=width, height=height, rotate=turns)
oled.persist = True
oled.contrast(102)
oled.display(Image.open(path))
