"""One worker serves a whole bus, and polls by itself."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import wait_equal, wait_for
from harness.bus import FakeBus
from harness.dots import read_lines

I2C, SPI = "i2c-1", "spidev0.0"
STATUS_START = b"\x04\x00"  # the version, and no key


def ks480(name, node, more=""):
    return f"[display {name}]\nprotocol = ks480\nglass = demo\nport = /dev/{node}\n{more}\n"


def lcd(name, address):
    return f"[display {name}]\nprotocol = hd44780\nport = /dev/{I2C}\naddress = {address}\n"


@pytest.fixture
def bus(lab):
    return FakeBus(lab)


def workers(daemon):
    return Path(f"/proc/{daemon.pid}/task/{daemon.pid}/children").read_text().split()


def wake_ups(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(r"^voluntary_ctxt_switches:\s+(\d+)", status, re.MULTILINE)[1])


def polls(device):
    return device.wire().to_host.count(STATUS_START)


def wait_polls(device, count):
    goal = polls(device) + count
    wait_for(lambda: polls(device) >= goal, f"{count} polls")


def test_two_chips_on_one_spi_bus_are_never_selected_at_once(bus):
    daemon, devices = bus.start(ks480("left", SPI) + ks480("right", "spidev0.1", "baud = 12500"))
    for count in range(10):
        for name in "left", "right":
            assert daemon.command(name, text=f"{name} {count}")["status"] == "done"
    for name, device in devices.devices.items():
        assert device.wire().line_fault is None
        assert device.glass()[0] == f"{name} 9"


def test_a_bus_has_one_worker_for_its_displays_and_their_pins(bus):
    on_i2c = ks480("panel", I2C, "event_gpio = 0:4") + lcd("hall", 0x27) + lcd("shed", 0x3F)
    daemon, _ = bus.start(on_i2c + ks480("left", SPI) + ks480("right", "spidev0.1"))
    assert len(workers(daemon)) == 2


def test_a_reload_leaves_a_neighbour_alone_and_the_last_takes_the_worker_along(bus):
    daemon, devices = bus.start(lcd("hall", 0x27) + lcd("shed", 0x3F))
    before = workers(daemon)
    daemon.reload(lcd("hall", 0x27) + lcd("barn", 0x3F))
    wait_for(lambda: "reloaded" in daemon.log(), "the reload")
    daemon.wait_online("barn")
    assert daemon.command("barn", text="New")["status"] == "done"
    assert devices["shed"].glass()[0] == "New"
    assert workers(daemon) == before and "offline" not in daemon.log()
    daemon.reload("")
    wait_equal(lambda: workers(daemon), [])


def test_a_device_that_is_busy_or_gone_leaves_the_bus_to_the_others(bus):
    daemon, devices = bus.start(ks480("panel", I2C, "emulator = busy=0.1") + lcd("hall", 0x27))
    for power in True, False:
        devices["panel"].poke(power=power)
        for count in range(20):
            assert daemon.command("hall", text=count)["status"] == "done"
    daemon.wait_offline("panel", "no answer")
    assert "hall: offline" not in daemon.log()


def test_a_neighbour_is_drawn_between_the_bands_of_a_long_frame(bus):
    daemon, devices = bus.start(f"[display oled]\nprotocol = ssd1306\nport = /dev/{I2C}\n"
                                f"[display leds]\nprotocol = ht16k33\nport = /dev/{I2C}\n")
    oled, lines = devices["oled"], ["8" * 21] * 5
    assert daemon.command("oled", text="")["status"] == "done"
    oled.set_i2c_clock(1800)  # the frame outlasts what one transfer is allowed
    oled.wire(clear=True)
    with ThreadPoolExecutor() as pool:
        frame = pool.submit(daemon.command, "oled", text=lines)
        wait_for(lambda: len(oled.wire().to_device) > 100, "the first band")
        assert daemon.command("leds", text="12")["status"] == "done"
        assert len(oled.wire().to_device) < 7 * 125
        assert frame.result()["status"] == "done"
    assert read_lines(oled.look()) == lines and "offline" not in daemon.log()


def test_a_device_that_holds_the_bus_has_to_rest(bus):
    daemon, _ = bus.start(lcd("hall", 0x27) + lcd("shed", 0x3F))
    with bus.fault(I2C, "slow.3F"):
        assert daemon.command("shed", text="Later")["status"] == "pending"
        assert "the bus is stuck" in daemon.state("shed")["error"]
        stuck_at = time.monotonic()
        assert daemon.command("hall", text="Free")["status"] == "done"
    daemon.wait_shown("shed", "Later")
    assert time.monotonic() > stuck_at + 2  # without a rest it is tried again after 0.1 s
    assert "hall: offline" not in daemon.log()


def test_all_displays_on_a_hung_bus_say_so_and_come_back(bus):
    daemon, devices = bus.start(ks480("panel", I2C) + lcd("hall", 0x27))
    with bus.fault(I2C, "hung"):
        bus.wait_hanging(I2C)
        assert daemon.command("hall", text="Later")["status"] == "pending"
        daemon.wait_offline("panel", "stuck")
    devices["hall"].wait_glass("Later")
    daemon.wait_online("panel")


# The faked kernel sleeps once for each transfer of a poll, which is none of the worker's doing.
@pytest.mark.parametrize("node, transfers", [(I2C, 1), (SPI, 3)])
def test_at_idle_the_loop_sleeps_and_the_worker_wakes_once_a_poll(bus, node, transfers):
    config = ks480("panel", node)
    device = bus.emulators(config)["panel"]
    daemon = bus.daemon(config)
    wait_for(lambda: "panel: online" in daemon.log(), "the display")
    wait_polls(device, 5)
    [worker] = workers(daemon)

    def counts():
        return time.monotonic(), polls(device), wake_ups(daemon.pid), wake_ups(worker)

    before = counts()
    wait_polls(device, 70)
    seconds, polled, loop, working = (now - then for now, then in zip(counts(), before))
    print(f"{seconds:.1f} s, {polled} polls; wake-ups: loop {loop}, worker {working}")
    assert loop <= 2 * seconds
    assert working <= (transfers + 1.25) * polled


@pytest.mark.parametrize("node", [I2C, SPI])
def test_no_key_press_is_lost_between_polls_and_frames(bus, node):
    daemon, devices = bus.start(ks480("panel", node))
    keys = list("1122334455") * 2
    with daemon.http.events() as events:
        for count, key in enumerate(keys, start=1):
            devices["panel"].poke(key=key, pressed=True)
            assert daemon.command("panel", text=count)["status"] == "done"
            wait_equal(lambda: len(events.named("key")), count)
        assert [event["key"] for event in events.named("key")] == keys


def test_a_flood_that_keeps_a_chip_busy_lets_its_polls_through(bus):
    options = "emulator = busy=0.02\nscroll_step = 0.02\nline1 = 14seg 4 reversed"
    daemon, devices = bus.start(ks480("panel", I2C, options))
    device = devices["panel"]
    assert daemon.command("panel", text="Start" + "abcdefg" * 100)["status"] == "done"
    wait_for(lambda: device.glass()[0].islower(), "the text to move")
    device.wire(clear=True)
    wait_for(lambda: len(device.wire().to_device) > 300, "some 50 commands")
    assert polls(device) >= 5


@pytest.mark.parametrize("options", ["protocol = ht16k33\nkeys = up:0:1",
                                     "protocol = hd44780\nbackpack = adafruit_plate"])
def test_the_loop_sleeps_while_a_backpacks_keys_are_polled(bus, options):
    config = f"[display keys]\nport = /dev/{I2C}\n{options}\n"
    device = bus.emulators(config)["keys"]
    daemon = bus.daemon(config)
    wait_for(lambda: "keys: online" in daemon.log(), "the display")

    def wait_sent(count):
        device.wire(clear=True)
        wait_for(lambda: len(device.wire().to_device) >= count, f"{count} polls")

    wait_sent(5)
    start, before = time.monotonic(), wake_ups(daemon.pid)
    wait_sent(130)
    seconds, loop = time.monotonic() - start, wake_ups(daemon.pid) - before
    print(f"{seconds:.1f} s; wake-ups of the loop: {loop}")
    assert loop <= 2 * seconds
