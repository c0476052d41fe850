"""The I2C, SPI and GPIO link: what goes wrong on a bus, and that nothing else waits for it."""

import errno
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import wait_for
from harness.bus import FakeBus


def section(name, node):
    return f"[display {name}]\nprotocol = ks480\nglass = demo\nport = /dev/{node}\n"


NODE = "i2c-1"
PANEL, OTHER = section("panel", NODE), section("other", "spidev0.1")
UPLOAD_TIME = 1020 * 9 / 25000


@pytest.fixture
def bus(lab):
    return FakeBus(lab)


def start(bus, config):
    daemon, devices = bus.start(config)
    assert daemon.command("panel", text="Kept")["status"] == "done"
    return daemon, devices


def test_a_transfer_that_does_not_return_delays_nothing_else(bus):
    daemon, devices = start(bus, PANEL + OTHER)
    with bus.fault(NODE, "hung"):
        bus.wait_hanging(NODE)
        assert daemon.command("other", text="Free")["status"] == "done"
        assert devices["other"].glass()[0] == "Free"
        daemon.wait_offline("panel", "stuck")
        assert daemon.command("panel", text="Later")["status"] == "pending"
    devices["panel"].wait_glass("Later")


def test_a_table_upload_takes_its_time_on_its_own_bus_only(bus):
    daemon, devices = start(bus, PANEL + OTHER)
    upload = {"command": "segment_table", "data": "00" * 1020}

    def is_overtaken(pool):
        """On a busy machine the test itself may be too slow for that, so it tries again."""
        devices["panel"].wire(clear=True)
        began = time.monotonic()
        uploading = pool.submit(daemon.command, "panel", native=upload)
        wait_for(lambda: len(devices["panel"].wire().to_device) > 1020, "the upload to begin")
        assert daemon.command("other", text=f"{began % 1000:.2f}")["status"] == "done"
        overtaken = time.monotonic() < began + UPLOAD_TIME
        assert uploading.result()["status"] == "done"
        assert time.monotonic() > began + UPLOAD_TIME
        return overtaken

    with ThreadPoolExecutor() as pool:
        wait_for(lambda: is_overtaken(pool), "a command to be done during an upload")


def test_a_bus_that_is_held_low_is_reported_and_recovers(bus):
    daemon, _ = start(bus, PANEL)
    with bus.fault(NODE, "stuck"):
        daemon.wait_offline("panel", "the bus is stuck; check the wiring")
    daemon.wait_online("panel")


def test_shutdown_does_not_wait_for_a_hung_bus(bus):
    daemon, _ = start(bus, PANEL)
    with bus.fault(NODE, "hung"):
        bus.wait_hanging(NODE)
        daemon.stop()
    assert "stopped" in daemon.log()


def test_each_drivers_way_to_say_nack_is_a_device_that_does_not_answer(bus):
    errors = [errno.ENXIO, errno.EREMOTEIO, errno.EIO]
    config = "".join(section(f"on{error}", f"i2c-{error}") for error in errors)
    devices = bus.emulators(config)
    for error in errors:
        bus.set_nack_error(f"i2c-{error}", error)
        devices[f"on{error}"].poke(power=False)
    daemon = bus.daemon(config)
    for error in errors:
        daemon.wait_offline(f"on{error}", f"no answer on /dev/i2c-{error} at address 0x65")


def test_an_unplugged_bus_comes_back(bus):
    daemon, devices = start(bus, PANEL + "event_gpio = 0:4\n")
    device = devices["panel"]
    device.unplug()
    daemon.wait_offline("panel", f"/dev/{NODE}")
    assert daemon.command("panel", text="Back")["status"] == "pending"
    device.replug()
    device.wait_glass("Back")


def test_only_a_clock_that_is_too_fast_is_warned_of(bus):
    bus.set_clock(NODE, 25000)
    bus.set_clock("i2c-2", 100000)
    daemon, _ = start(bus, PANEL + section("hurried", "i2c-2"))
    assert "/dev/i2c-2 runs at 100000 Hz" in daemon.log()
    assert daemon.log().count("dtparam=i2c_arm_baudrate=25000") == 1


def test_a_clock_that_is_too_slow_is_warned_of(bus):
    bus.set_clock(NODE, 5000)
    daemon, _ = start(bus, PANEL)
    assert "runs at 5000 Hz, but this device takes at least 10000 Hz" in daemon.log()


def test_a_device_that_is_taken_says_by_what(bus):
    bus.emulators(PANEL)
    with bus.fault(NODE, "claimed"):
        first = bus.daemon(PANEL)
        first.wait_offline("panel", "a kernel driver owns this address")
    first.wait_online("panel")
    second = bus.daemon(PANEL)
    second.wait_offline("panel", "in use by another")
    first.stop()
    second.wait_online("panel")


@pytest.mark.parametrize("pin, reason", [
    ("gpiochip0:18", "no such line"),
    ("/dev/gpiochip3:17", "/dev/gpiochip3"),
])
def test_a_wrong_event_pin_is_named(bus, pin, reason):
    bus.emulators(PANEL + "event_gpio = gpiochip0:17\n")
    daemon = bus.daemon(PANEL + f"event_gpio = {pin}\n")
    assert f"event_gpio {pin}: " in daemon.wait_offline("panel", reason)
