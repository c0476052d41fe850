"""The built daemon and OLEDs, through its real i2c-dev, spidev and GPIO calls."""

import pytest

from harness import wait_equal
from harness.bus import FakeBus
from harness.dots import read_lines

NODE = "i2c-91"
I2C = f"port = /dev/{NODE}\n"
SPI = "port = /dev/spidev9.0\ndc_gpio = gpiochip0:24\n"
RESET = "reset_gpio = 0:25\nemulator = needs_reset=true\n"


def section(protocol, options, name="oled"):
    return f"[display {name}]\nprotocol = {protocol}\n{options}"


def assert_draws(daemon, device, *lines):
    assert daemon.command(device.name, text=list(lines))["status"] == "done"
    assert read_lines(device.look())[:len(lines)] == list(lines)


@pytest.mark.parametrize("protocol, options", [
    ("ssd1306", I2C), ("sh1106", I2C + RESET + "rotation = 90\n"),
    ("ssd1306", SPI + RESET + "width = 72\nheight = 40\n"), ("sh1106", SPI)],
    ids=["I2C", "I2C with reset, turned", "SPI with reset, small", "SPI"])
def test_text_and_brightness(lab, protocol, options):
    daemon, devices = FakeBus(lab).start(section(protocol, options))
    assert_draws(daemon, devices["oled"], "Hello", "21.5 kW")
    daemon.command("oled", brightness=30)
    assert devices["oled"].look()["brightness"] == 30
    assert devices["oled"].wire().misframed == 0


def test_two_on_one_spi_bus_have_their_own_pins(lab):
    daemon, devices = FakeBus(lab).start(
        section("ssd1306", SPI + RESET, "left")
        + section("sh1106", "port = /dev/spidev9.1\ndc_gpio = 0:23\n", "right"))
    assert_draws(daemon, devices["left"], "Left")
    assert_draws(daemon, devices["right"], "Right")
    assert read_lines(devices["left"].look())[0] == "Left"


def test_a_moment_without_power_is_healed(lab):
    daemon, devices = FakeBus(lab).start(section("ssd1306", I2C + RESET + "refresh = 0\n"))
    device = devices["oled"]
    assert_draws(daemon, device, "Still here")
    device.poke(power=False)
    device.poke(power=True)
    wait_equal(lambda: read_lines(device.look())[0], "Still here")


@pytest.mark.parametrize("limit", [61, 16], ids=["CP2112", "smaller than the modes"])
def test_an_adapter_that_takes_only_short_writes(lab, limit):
    bus = FakeBus(lab)
    bus.set_write_limit(NODE, limit)
    daemon, devices = bus.start(section("ssd1306", I2C))
    refused = bus.refused_writes(NODE)
    assert_draws(daemon, devices["oled"], "A line of full width", "and another")
    assert bus.refused_writes(NODE) == refused > 0
    assert "offline" not in daemon.log()


@pytest.mark.parametrize("line, reason", [("0:23", "no such line"), ("0:24", "in use")])
def test_a_wrong_output_is_named(lab, line, reason):
    bus = FakeBus(lab)
    bus.emulators(section("ssd1306", SPI))
    daemon = bus.daemon(section("ssd1306", SPI + f"reset_gpio = {line}\n"))
    assert f"reset_gpio {line}: " in daemon.wait_offline("oled", reason)


@pytest.mark.parametrize("rotation", [0, 90])
def test_text_is_whole_wherever_the_shift_puts_it(lab, rotation):
    daemon = lab.daemon(section("ssd1306", f"port = emulator\nshift = 0.1\nrotation = {rotation}"))
    daemon.wait_online("oled")
    daemon.command("oled", text="Moving")
    seen = set()

    def count_readable_places():
        look = daemon.http.get("/api/v1/displays/oled/emulator").json
        if read_lines(look)[0] == "Moving":
            seen.add(look["dots"]["hex"])
        return len(seen)

    wait_equal(count_readable_places, 3 * 3)
