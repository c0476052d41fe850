"""The built daemon's own I2C calls against an HD44780 emulator behind a faked node."""

import pytest

from harness.bus import FakeBus

CONFIG = "[display lcd]\nprotocol = hd44780\nport = /dev/i2c-91\ncolumns = 20\nrows = 4\n"


@pytest.fixture
def running(lab):
    bus = FakeBus(lab)
    device = bus.emulators(CONFIG)["lcd"]
    daemon = bus.daemon(CONFIG)
    daemon.wait_online("lcd")
    return daemon, device


def test_text_and_backlight(running):
    daemon, device = running
    assert daemon.command("lcd", text="Crème 21°C\ntwo\nthree\nfour")["status"] == "done"
    assert device.glass() == ["Crème 21°C", "two", "three", "four"]
    daemon.command("lcd", backlight=False)
    assert device.look()["brightness"] == 0


def test_a_lost_nibble_is_healed(running):
    daemon, device = running
    daemon.command("lcd", text="Count 1")
    device.forgive_losses()
    device.fault("to_device", "drop", skip=2)
    daemon.command("lcd", text="Count 2")
    device.wait_glass("Count 2")
