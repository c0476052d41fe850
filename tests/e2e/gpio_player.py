"""Sets open-drain lines of a GPIO chip: CHIP, and a `LINE LEVEL` on each line of the input."""

import fcntl
import functools
import os
import struct
import sys

# From linux/gpio.h.
GET_LINE, SET_VALUES = 0xC250B407, 0xC010B40F
OUTPUT, OPEN_DRAIN, OUTPUT_VALUES = 1 << 3, 1 << 6, 2
REQUEST = struct.Struct("=I284x QI20x I4xQQ216x I24xi")


@functools.cache
def claim(line):
    request = bytearray(REQUEST.pack(line, OUTPUT | OPEN_DRAIN, 1, OUTPUT_VALUES, 1, 1, 1, -1))
    fcntl.ioctl(os.open(sys.argv[1], os.O_RDWR), GET_LINE, request)
    return REQUEST.unpack(request)[-1]


for text in sys.stdin:
    number, level = map(int, text.split())
    fcntl.ioctl(claim(number), SET_VALUES, struct.pack("=QQ", level, 1))
