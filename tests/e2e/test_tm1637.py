"""A TM1637 behind a faked GPIO chip: the emulator gets nothing but the edges of two lines."""

import subprocess
import sys
from pathlib import Path

import pytest

from harness import TIMEOUT, run_displayd, wait_for
from harness.bus import FakeBus
from harness.process import environment

HERE = Path(__file__).parent
NODE = "gpiochip91"
CLK, DIO = 23, 24


def section(*lines, name="digits", clk=CLK, dio=DIO):
    return "\n".join([f"[display {name}]", "protocol = tm1637", f"port = /dev/{NODE}",
                      f"clk = {clk}", f"dio = {dio}", *lines, ""])


def wait_error(daemon, words):
    wait_for(lambda: words in (daemon.state("digits").get("error") or ""), repr(words))


def play(bus, levels):
    subprocess.run([sys.executable, HERE / "gpio_player.py", f"/dev/{NODE}"], input=levels,
                   text=True, env=environment(bus.env, ["bus"]), check=True, timeout=TIMEOUT)


def levels_of(*bits):
    """A start and these clocks, after which CLK is low and DIO let go."""
    return (f"{DIO} 0\n" + "".join(f"{CLK} 0\n{DIO} {bit}\n{CLK} 1\n" for bit in bits)
            + f"{CLK} 0\n{DIO} 1\n")


def test_the_workers_edges_are_the_bytes_of_the_data_sheet(lab):
    daemon, devices = FakeBus(lab).start(section("colon = true", "refresh = 0"))
    device = devices["digits"]
    daemon.command("digits", text="")
    device.wire(clear=True)
    assert daemon.command("digits", text="12:34", brightness=50)["status"] == "done"
    assert bytes.fromhex("40 C0 06 DB 4F 66 8B") in device.wire().to_device
    assert device.glass() == ["12:34"]

    device.fault("to_host", "corrupt", mask=0x0A)
    result = daemon.command("digits", native={"command": "read_keys"})
    assert result["data"] == {"code": 0xF5, "pressed": True}


def test_two_on_one_chip_and_no_edge_before_the_last_has_settled(lab):
    daemon, devices = FakeBus(lab).start(
        section("baud = 500") + section("columns = 6", name="six", clk=5, dio=6))
    daemon.command("digits", text="-1.25")
    daemon.command("six", text="123.456")
    assert (devices["digits"].glass(), devices["six"].glass()) == (["-1.25"], ["123.456"])
    assert devices["digits"].wire().line_fault is None


def test_the_emulator_minds_a_hurried_edge(lab):
    bus = FakeBus(lab)
    device = bus.emulators(section("baud = 200"))["digits"]
    device.forgive_losses()
    bus.daemon(section("baud = 250000"))
    wait_for(lambda: "settled" in (device.wire().line_fault or ""), "an edge to come too soon")


def test_the_emulator_minds_a_byte_that_is_cut_short(lab):
    bus = FakeBus(lab)
    device = bus.emulators(section("baud = 250000"))["digits"]
    device.forgive_losses()
    play(bus, levels_of(1, 1, 1) + f"{DIO} 0\n{CLK} 1\n{DIO} 1\n")
    assert "inside a byte" in device.look()["first_loss"]


def test_a_module_that_is_missing_or_shorted_is_offline_and_comes_back(lab):
    bus = FakeBus(lab)
    daemon, devices = bus.start(section())
    device = devices["digits"]
    device.forgive_losses()
    device.poke(power=False)
    daemon.command("digits", text="1234")
    wait_error(daemon, f"no answer on /dev/{NODE}")
    device.poke(power=True)
    device.wait_glass("1234")

    with bus.fault(f"{NODE}.{DIO}", "low"):
        daemon.command("digits", text="5678")
        wait_error(daemon, "the bus is stuck")
    device.wait_glass("5678")


def test_a_chip_that_was_left_acknowledging_is_clocked_free(lab):
    bus = FakeBus(lab)
    config = section("baud = 250000")
    device = bus.emulators(config)["digits"]
    play(bus, levels_of(0, 0, 0, 0, 0, 0, 1, 0))
    daemon = bus.daemon(config)
    daemon.wait_online("digits")
    assert daemon.command("digits", text="1234")["status"] == "done"
    assert device.glass() == ["1234"] and "offline" not in daemon.log()


def test_the_loop_goes_on_while_an_edge_hangs(lab):
    bus = FakeBus(lab)
    bus.emulators(section())["digits"].forgive_losses()
    daemon = bus.daemon(section() + "[display other]\nprotocol = bifc\nport = emulator\n")
    daemon.wait_online("digits", "other")
    with bus.fault(NODE, "hung"):
        bus.wait_hanging(NODE)
        assert daemon.command("other", text="1234")["status"] == "done"


def test_a_line_that_is_taken_is_named(lab):
    bus = FakeBus(lab)
    bus.start(section())
    wait_error(bus.daemon(section(clk=DIO, dio=CLK)), f"clk /dev/{NODE}:{DIO}: the line is in use")


def test_a_probe_touches_no_line_and_offers_a_section_that_works(lab):
    bus = FakeBus(lab)
    device = bus.emulators(section())["digits"]
    with bus.fault(NODE, "hung"):
        result = run_displayd("--probe", f"/dev/{NODE}", env=bus.env, preload=["bus"])
    assert (result.returncode, result.stdout) == (1, "")
    assert "no line was touched" in result.stderr

    daemon = bus.daemon(result.stderr.split("\n\n")[1])
    daemon.wait_online("tm1637")
    daemon.command("tm1637", text="1234")
    assert device.glass() == ["1234"]


@pytest.mark.parametrize("options, text, seen", [("", "3.142", "3.142"),
                                                 ("colon = true", "09.57", "09:57")])
def test_the_npm_driver_draws(lab, options, text, seen):
    bus = FakeBus(lab)
    device = bus.emulators(section("baud = 250000", options))["digits"]
    play(bus, subprocess.check_output(["node", HERE / "tm1637_levels.js", str(CLK), str(DIO), text],
                                      text=True, timeout=TIMEOUT))
    look = device.look()
    assert (look["glass"], look["details"]["duty"]) == ([seen], 1 / 16)
