"""The built daemon's own SPI calls, and luma.led_matrix's, on an emulated chain of MAX7219s."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from harness import TIMEOUT, run_displayd, wait_for
from harness.bus import FakeBus
from harness.process import environment

NODE = "spidev91.0"
SECTION = f"[display leds]\nprotocol = max7219\nport = /dev/{NODE}\n"
MIXED = SECTION + "line1 = matrix 32\nline2 = 7seg 8\n"
CHIPS, REGISTERS = 5, 13


def test_a_frame_is_one_system_call(lab):
    bus = FakeBus(lab)
    daemon, devices = bus.start(MIXED + "refresh = 0\nbaud = 10000000\n")
    daemon.command("leds", text="0")
    bus.take_spi_calls(NODE)
    assert daemon.command("leds", text="Hi 42\n1234567.8", brightness=40)["status"] == "done"
    assert bus.take_spi_calls(NODE) == 1
    look = devices["leds"].look()
    assert (look["glass"], look["brightness"]) == (["Hi 42", "1234567.8"], 41)


def test_repaints_are_not_seen_and_heal_a_power_cut(lab):
    daemon, devices = FakeBus(lab).start(MIXED + "refresh = 0.2\nemulator = wakes=lit\n")
    device = devices["leds"]
    daemon.command("leds", text="Hi 42\n12345678")
    device.changes()
    device.wire(clear=True)
    wait_for(lambda: len(device.wire().to_device) >= 3 * REGISTERS * CHIPS * 2, "three repaints")
    assert device.changes() == []

    device.forgive_losses()
    device.poke(power=False)
    device.poke(power=True)
    device.wait_glass("Hi 42", "12345678")


def test_a_probe_offers_the_section(lab):
    bus = FakeBus(lab)
    bus.emulators(MIXED)["leds"].forgive_losses()
    result = run_displayd("--probe", f"/dev/{NODE}", env=bus.env, preload=["bus"])
    assert (result.returncode, result.stdout) == (1, "")
    assert f"protocol = max7219\nport = /dev/{NODE}\nline1 = matrix 32 ;" in result.stderr
    assert "A display that cannot answer needs one of the sections above" in result.stderr


def look_after_luma(lab, options, *arguments):
    bus = FakeBus(lab)
    device = bus.emulators(f"{SECTION}{options}\nemulator = wakes=lit shared_bus=true")["leds"]
    subprocess.run([sys.executable, Path(__file__).with_name("luma_max7219.py"), *arguments],
                   env=environment(bus.env, ["bus"]), check=True, timeout=TIMEOUT)
    return device.look()


def test_luma_writes_on_two_boards_of_digits(lab):
    look = look_after_luma(lab, "line1 = 7seg 16", "7seg", "2", "012345.6789-HELP4.")
    assert (look["glass"], look["brightness"]) == (["012345.6789-HELP4."], 48)


# luma has the input on the left, and turns blocks anticlockwise.
@pytest.mark.parametrize("ours, lumas, lines", [
    ("rotation = 180", {"block_orientation": -90}, 1),
    ("rotation = 180", {"block_orientation": -90}, 2),
    ("rotation = 0", {"block_orientation": -90, "rotate": 2}, 1),
    ("rotation = 0\nreverse_chain = true", {"block_orientation": 90}, 1),
    ("rotation = 90\nreverse_chain = true", {"block_orientation": 0}, 1),
    ("rotation = 270", {"block_orientation": 180}, 1),
    ("module = generic\nrotation = 180", {"block_orientation": 0}, 1),
])
def test_every_dot_is_where_luma_put_it(lab, ours, lumas, lines):
    image = Image.frombytes("1", (32, 8 * lines), random.Random(1).randbytes(32 * lines))
    image.save(lab.path("image.png"))
    options = "".join(f"line{line + 1} = matrix 32\n" for line in range(lines)) + ours
    look = look_after_luma(lab, options, "matrix", lab.path("image.png"), json.dumps(lumas))
    assert look["patterns"] == [
        [sum(1 << y for y in range(8) if image.getpixel((x, 8 * line + y))) for x in range(32)]
        for line in range(lines)]
