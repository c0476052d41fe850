"""The built daemon and a KS480, through its real i2c-dev, spidev and GPIO calls."""

import random
import time

import pytest

from harness import ROOT, TIMEOUT, wait_equal, wait_for
from harness.bus import FakeBus

I2C, SPI = "/dev/i2c-1", "/dev/spidev0.0"
BUZZES = [{"beep": {"frequency": 1000, "duration": 10}},
          {"native": {"command": "buzz", "pins": "both"}}]


def start(lab, port, options="glass = demo", **daemon_options):
    config = f"[display panel]\nprotocol = ks480\nport = {port}\n{options}\n"
    bus = FakeBus(lab)
    device = bus.emulators(config)["panel"]
    daemon = bus.daemon(config, **daemon_options)
    daemon.wait_online("panel")
    return daemon, device


def detail(device, name):
    return device.look()["details"][name]


@pytest.mark.parametrize("port", [I2C, SPI])
def test_text_settings_and_keys_on_a_chip_that_is_often_busy(lab, broker, mqtt, port):
    daemon, device = start(lab, port, "glass = demo\nemulator = busy=0.01", broker=broker)
    result = daemon.command("panel", line1="Hello", line2="-12.5", symbols={"bell": True},
                            leds={"2": True}, contrast=0)
    assert result["status"] == "done"
    look = device.look()
    assert look["glass"][:2] == ["Hello", "  -12.5"]
    assert (look["symbols"], look["leds"], look["details"]["contrast"]) == (["bell"], ["2"], 15)

    mqtt.wait_retained("displayd/panel/availability", "online")
    device.poke(key="4")
    key = mqtt.wait("displayd/panel/key").json
    assert (key["key"], key["event_type"]) == ("4", "press")
    assert device.wire().line_fault is None


def test_a_chip_that_is_slow_to_pull_do_low_gets_its_time(lab):
    daemon, device = start(lab, SPI, "glass = demo\nemulator = select_time=0.003")
    assert daemon.command("panel", text="Hello")["status"] == "done"
    assert device.glass()[0] == "Hello"


def start_behind_a_cp2112(lab, options):
    config = f"[display panel]\nprotocol = ks480\nport = {I2C}\nglass = demo\n{options}\n"
    bus = FakeBus(lab)
    bus.set_write_limit("i2c-1", 61)
    device = bus.emulators(config)["panel"]
    return bus.daemon(config), device


def test_behind_an_adapter_with_short_writes_the_daemon_scrolls(lab):
    daemon, device = start_behind_a_cp2112(lab, "line1 = 14seg 2\nscroll_step = 0.02")
    daemon.wait_online("panel")
    daemon.command("panel", text="A" * 40 + "B" * 40)
    wait_equal(lambda: device.glass()[0], "BB", 10)  # the chip itself would take 20 s
    result = daemon.command("panel", native={"command": "scroll_text", "text": "A" * 100})
    assert "refuses a write of 103 bytes" in result["error"]["message"]
    assert "offline" not in daemon.log()


def test_a_table_that_is_too_long_for_the_adapter_is_named_as_the_cause(lab):
    daemon, _ = start_behind_a_cp2112(lab, "")
    daemon.wait_offline("panel", "which this device needs in one piece")


def test_the_event_pin_brings_keys_between_the_checks(lab):
    daemon, device = start(lab, I2C, "glass = demo\nevent_gpio = gpiochip0:17")
    keys = list("12345") * 10  # the checks alone, one a second, would take too long
    deadline = time.monotonic() + TIMEOUT
    with daemon.http.events() as events:
        for count, key in enumerate(keys, start=1):
            device.poke(key=key, pressed=True)
            wait_equal(lambda: len(events.named("key")), count, deadline - time.monotonic())
        assert [event["key"] for event in events.named("key")] == keys


def test_the_largest_tables_are_loaded_again_after_a_silent_reset(lab):
    tables = random.Random(480)
    lab.path("segments.bin").write_bytes(tables.randbytes(1020))
    lab.path("objects.bin").write_bytes(tables.randbytes(255))
    daemon, device = start(lab, I2C, "segment_table = segments.bin\nobject_table = objects.bin\n"
                                     "line1 = 14seg 8 at 3\nduty = 1/8")
    assert daemon.command("panel", text="Kept")["status"] == "done"
    loads = detail(device, "table_loads")

    daemon.stall()
    device.poke(power=False)
    device.poke(power=True)
    assert device.glass() == [""]
    daemon.resume()
    device.wait_glass("Kept")
    assert detail(device, "table_loads") > loads


@pytest.mark.parametrize("command", BUZZES, ids=["beep", "native"])
def test_the_buzzer_is_off_after_shutdown(lab, command):
    daemon, device = start(lab, SPI)
    daemon.command("panel", text="Stays", **command)
    wait_for(lambda: detail(device, "buzzer"), "the buzzer")
    daemon.stop()
    assert detail(device, "buzzer") == 0
    assert device.glass()[0] == "Stays"


@pytest.mark.parametrize("command", BUZZES, ids=["beep", "native"])
def test_the_buzzer_is_off_after_a_reload_that_takes_its_display_away(lab, command):
    daemon, device = start(lab, SPI)
    daemon.command("panel", **command)
    wait_for(lambda: detail(device, "buzzer"), "the buzzer")
    daemon.reload("")
    wait_for(lambda: "reloaded" in daemon.log(), "the reload")
    assert detail(device, "buzzer") == 0


def test_the_example_config_works(lab):
    config = (ROOT / "config/examples/ks480.conf").read_text()
    daemon = FakeBus(lab).daemon(config)
    daemon.wait_online("panel")
    assert daemon.command("panel", text="Hello")["status"] == "done"
