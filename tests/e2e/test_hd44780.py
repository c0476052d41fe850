"""The built daemon's own I2C calls against an HD44780 emulator behind a faked node."""

import pytest

from harness.bus import FakeBus

NODE = "i2c-91"
CONFIG = f"[display lcd]\nprotocol = hd44780\nport = /dev/{NODE}\ncolumns = 20\nrows = 4\n"


def start_on(bus, config):
    daemon, devices = bus.start(config)
    return daemon, devices["lcd"]


@pytest.fixture
def running(lab):
    return start_on(FakeBus(lab), CONFIG)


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


@pytest.mark.parametrize("limit", [61, 32], ids=["CP2112", "smaller"])
def test_an_adapter_that_takes_only_short_writes_is_found_out_once(lab, limit):
    bus = FakeBus(lab)
    bus.set_write_limit(NODE, limit)
    daemon, device = start_on(bus, CONFIG)
    refused = set()
    for letter in "éBC":
        assert daemon.command("lcd", text="\n".join([letter * 20] * 4))["status"] == "done"
        assert device.glass() == [letter * 20] * 4
        refused.add(bus.refused_writes(NODE))
    assert len(refused) == 1 and refused != {0}
    assert "offline" not in daemon.log()


def test_a_fast_bus_gives_each_instruction_an_idle_byte(lab):
    bus = FakeBus(lab)
    bus.set_clock(NODE, 400000)
    daemon, device = start_on(bus, CONFIG)
    assert daemon.command("lcd", text="AA")["status"] == "done"
    assert bytes.fromhex("4D 49 1D 19 19 4D 49 1D 19 19") in device.wire().to_device


@pytest.mark.parametrize("backpack", ["adafruit", "adafruit_plate"])
def test_behind_an_mcp_with_short_writes_and_a_power_cut(lab, backpack):
    bus = FakeBus(lab)
    bus.set_write_limit(NODE, 32)
    daemon, device = start_on(bus, f"{CONFIG}backpack = {backpack}\n")
    lines = ["Crème brûlée at 180°", "two", "three", "the last cell is set"]
    assert daemon.command("lcd", text=lines)["status"] == "done"
    assert device.glass() == lines
    device.poke(power=False)
    device.poke(power=True)
    device.wait_glass(*lines)


def test_the_plate_has_colors_and_keys(lab):
    daemon, device = start_on(FakeBus(lab), f"{CONFIG}backpack = adafruit_plate\n"
                                            "on_press = select:dismiss\n")
    assert daemon.command("lcd", text="Idle", color="#ff20c0")["status"] == "done"
    assert device.look()["details"]["color"] == "FF00FF"
    daemon.command("lcd", notify={"text": "Door", "duration": 600})
    device.wait_glass("Door")
    device.poke(key="select", pressed=True)
    device.wait_glass("Idle")
