"""Slow and unclean serial lines, and a refused setting, behind ptys. tests/unit has the matrix."""

import pytest

from harness import run_displayd, wait_for

PROTOCOLS = {"superlcd": "", "dca2x16": "line1 = 7seg 4", "bifc": "columns = 4",
             "mca2x16": "line1 = 7seg 4\naddress = 0", "matrixorbital": "", "crystalfontz": ""}


def section(lab, protocol, *lines):
    return "\n".join([f"[display {protocol}]", f"protocol = {protocol}", "sensors = none",
                      f"port = {lab.path(protocol)}", PROTOCOLS[protocol], *lines, ""])


def show(daemon, device, number):
    assert daemon.command(device.name, text=number)["status"] == "done"
    assert device.glass()[0].strip() == number


@pytest.mark.parametrize("quirk", ["delay=0.08", "stray_zero=true"])
def test_every_serial_protocol_works_with_no_option(lab, quirk):
    config = "".join(section(lab, protocol, f"emulator = {quirk}") for protocol in PROTOCOLS)
    devices = lab.emulators(config)
    daemon = lab.daemon(config)
    for protocol in PROTOCOLS:
        devices[protocol].forgive_losses()
        daemon.wait_online(protocol)
        show(daemon, devices[protocol], "1234")


def test_a_latency_of_a_second_is_found_out(lab):
    device = lab.emulators(section(lab, "matrixorbital", "emulator = delay=1"))["matrixorbital"]
    daemon = lab.daemon(section(lab, "matrixorbital"))
    daemon.wait_online("matrixorbital")
    show(daemon, device, "42")
    assert "allowing for that latency" in daemon.log()


def test_a_longer_one_can_be_given(lab):
    config = section(lab, "matrixorbital", "emulator = delay=2", "latency = 2")
    lab.emulators(config)
    daemon = lab.daemon(config)
    daemon.wait_online("matrixorbital")
    assert "offline" not in daemon.log()


def test_the_probe_finds_a_display_behind_a_slow_link(lab):
    device = lab.emulators(section(lab, "superlcd", "emulator = delay=0.3"))["superlcd"]
    device.forgive_losses()
    result = run_displayd("--probe", lab.path("superlcd"), timeout=90)
    assert "protocol = superlcd\n" in result.stdout, result.stderr
    assert "its answers take" in result.stderr


def test_a_refused_setting_that_was_stored_leaves_the_text_alone(lab):
    words = "contrast: the device does not take 100"
    config = section(lab, "crystalfontz", "emulator = refuses=0D01 refusal=CD009575")
    device = lab.emulators(config)["crystalfontz"]
    daemon = lab.daemon(f"[daemon]\nstate_dir = {lab.folder}\n{config}")
    daemon.wait_online("crystalfontz")
    result = daemon.command("crystalfontz", text="Hello", contrast=100)
    assert result["error"]["code"] == "device_error"
    assert words in result["error"]["message"]
    assert device.glass()[0] == "Hello"

    daemon.restart()
    wait_for(lambda: daemon.log().count(words) == 2)
    daemon.wait_shown("crystalfontz", "Hello")
    show(daemon, device, "42")
    assert "offline" not in daemon.log()
