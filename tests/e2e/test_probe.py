"""--probe against emulators behind real ports. tests/unit/probe has the whole matrix."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import DISPLAYD, free_port, run_displayd
from harness.bus import FakeBus


def section(protocol, port, *lines, name="real"):
    return "\n".join([f"[display {name}]", f"protocol = {protocol}", f"port = {port}", *lines, ""])


def probe(port, devices, **options):
    """Each device hears the other protocols' greetings, which it may lose but must not store."""
    result = run_displayd("--probe", port, timeout=90, **options)
    for device in devices.devices.values():
        device.forgive_losses()
        assert device.look()["stores"] == 0
    return result


def assert_passes_check(lab, result):
    assert result.returncode == 0, result.stderr
    lab.path("pasted.conf").write_text(result.stdout)
    assert run_displayd("--check", "-c", lab.path("pasted.conf")).returncode == 0


def assert_fails(result, *phrases):
    assert (result.returncode, result.stdout) == (1, "")
    for phrase in phrases:
        assert phrase in result.stderr


def test_from_a_plugged_in_display_to_text(lab):
    port = lab.path("tty")
    devices = lab.emulators(section("superlcd", port, "baud = 57600"))
    result = probe(os.path.relpath(port), devices)
    assert_passes_check(lab, result)
    assert "superlcd at 9600 baud: no answer\n" in result.stderr
    assert "\nport = /" in result.stdout

    daemon = lab.daemon(result.stdout)
    daemon.wait_online("superlcd")
    advice = result.stdout.splitlines()[-1].removeprefix("; ")
    subprocess.run(advice.replace("http://127.0.0.1:8470", daemon.http.url("")).split(), check=True)
    devices["real"].wait_glass("1/2", "2/2")
    daemon.command("superlcd", test=False)
    assert daemon.command("superlcd", text="Hello")["status"] == "done"
    devices["real"].wait_glass("Hello")
    assert_fails(probe(port, devices), "in use", "sudo systemctl stop displayd")


def test_behind_a_server(lab):
    port = f"tcp://127.0.0.1:{free_port()}"
    result = probe(port, lab.emulators(section("dca2x16", port, "line1 = 7seg 4")))
    assert_passes_check(lab, result)
    assert f"protocol = dca2x16\nport = {port}\n" in result.stdout


def test_slaves_on_a_bus_that_echoes_and_a_backpack_that_cannot_answer(lab):
    """Each takes the whole sequence, so they run side by side."""
    bus, mute = lab.path("bus"), lab.path("mute")
    slaves = lab.emulators("".join(
        section("mca2x16", bus, f"address = {address}", "echo = true", "line1 = 7seg 3",
                name=f"slave{address}") for address in (3, 200)))
    backpack = lab.emulators(section("matrixorbital", mute, "model = adafruit", "baud = 9600"))
    with ThreadPoolExecutor() as pool:
        found, silence = pool.map(probe, (bus, mute), (slaves, backpack))

    assert_passes_check(lab, found)
    assert found.stdout.count("[display ") == 2
    for address in (3, 200):
        assert f"baud = 9600\naddress = {address}\necho = true\n" in found.stdout
    assert_fails(silence, "nothing answered", "Adafruit backpack")


@pytest.mark.parametrize("protocol, node, option, expected", [
    ("hd44780", "/dev/i2c-1", "address = 0x3F", "address = 0x3F"),
    ("hd44780", "/dev/i2c-1", "backpack = adafruit_plate", "backpack = adafruit_plate"),
    ("ht16k33", "/dev/i2c-1", "address = 0x72", "address = 0x72"),
    ("ks480", "/dev/spidev0.0", "glass = demo", "segment_table"),
])
def test_on_a_faked_bus(lab, protocol, node, option, expected):
    bus = FakeBus(lab)
    devices = bus.emulators(section(protocol, node, option))
    result = probe(node, devices, env=bus.env, preload=["bus"])
    assert_passes_check(lab, result)
    assert result.stdout.count("[display ") == 1
    assert f"protocol = {protocol}\n" in result.stdout and expected in result.stdout


def test_a_port_that_cannot_be_had(lab):
    lab.path("file").touch()
    for port, reason in [(lab.path("missing"), "no such device"),
                         (lab.path("i2c-7"), "is I2C switched on"),
                         (lab.path("file"), "not a serial port"),
                         (f"tcp://127.0.0.1:{free_port()}", "cannot connect"),
                         ("ttyUSB0", "give a serial port such as")]:
        assert_fails(run_displayd("--probe", port), reason)


def test_a_port_that_is_not_permitted(lab):
    port = lab.path("tty")
    lab.emulators(section("bifc", port))
    port.chmod(0)
    as_anyone = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    result = subprocess.run([*as_anyone, DISPLAYD, "--probe", port], capture_output=True, text=True)
    assert_fails(result, "permission denied")
