"""An outside check on our reading of the OLEDs: luma.oled draws on our emulator."""

import random
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from harness import wait_equal
from harness.bus import FakeBus
from harness.dots import picture
from harness.process import environment
from harness.waiting import TIMEOUT

PROGRAM = Path(__file__).with_name("luma_oled.py")


@pytest.mark.parametrize("chip, width, height, turns", [
    ("ssd1306", 128, 64, 0), ("ssd1306", 128, 32, 1), ("ssd1306", 64, 48, 2),
    ("ssd1306", 64, 32, 3), ("ssd1309", 128, 64, 0), ("sh1106", 128, 64, 0)])
def test_every_dot_is_where_luma_put_it(lab, chip, width, height, turns):
    bus = FakeBus(lab)
    device = bus.emulators(f"""
        [display oled]
        protocol = {"sh1106" if chip == "sh1106" else "ssd1306"}
        port = /dev/i2c-91
        width = {width}
        height = {height}
        rotation = {90 * turns}
        emulator = chip={chip}
    """)["oled"]
    size = (height, width) if turns % 2 else (width, height)
    image = Image.frombytes("1", size, random.Random(1).randbytes(width * height // 8))
    image.save(lab.path("image.png"))

    arguments = [PROGRAM, chip, width, height, turns, 91, lab.path("image.png")]
    subprocess.run([sys.executable, *map(str, arguments)], env=environment(bus.env, ["bus"]),
                   check=True, timeout=TIMEOUT)
    wait_equal(lambda: device.look()["brightness"], 40)
    assert picture(device.look()).tobytes() == image.tobytes()
