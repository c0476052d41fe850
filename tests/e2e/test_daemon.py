"""The program as a whole: its command line, all protocols at once, and its stored state."""

import json

import pytest

from harness import ROOT, run_displayd, wait_for
from harness.bus import FakeBus

PAGES = list((ROOT / "docs/devices").glob("*.md"))  # one for each protocol
LCD = "[display lcd]\nprotocol = superlcd\nport = emulator\n"


@pytest.mark.parametrize("args, status, text", [
    (["--help"], 0, "--probe PORT"),
    (["--version"], 0, "displayd 0."),
    (["--check", "--demo"], 0, f"is valid: {len(PAGES)} displays"),
    (["--nonsense"], 2, "--help"),
    (["my.conf"], 2, "a config is named with -c"),
    (["--check", "--list-ports"], 2, "only one of"),
    (["-c", "/no/such.conf"], 78, "/no/such.conf: cannot read the config"),
])
def test_exit_status(args, status, text):
    result = run_displayd(*args)
    assert result.returncode == status
    assert text in (result.stderr if status else result.stdout)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_check_reads_what_editors_save(lab, encoding):
    path = lab.path("my.conf")
    path.write_text("; Küche\n" + LCD, encoding=encoding, newline="\r\n")
    assert run_displayd("--check", "-c", path).returncode == 0
    path.write_text("; Küche\n" + LCD + "bäud = 9600\n", encoding=encoding, newline="\r\n")
    result = run_displayd("--check", "-c", path)
    assert result.returncode == 78
    assert f'{path}:5: unknown key "bäud"; did you mean "baud"?' in result.stderr


def test_verbose_logs_the_bytes(lab):
    lab.daemon(LCD, args=["-v"]).wait_log("lcd: sent FF 04 0A F3")


def test_five_makers_at_once_behind_real_ports(lab, broker, mqtt):
    bus = FakeBus(lab)
    config = "".join(f"[display {name}]\nprotocol = {name}\nport = {lab.path(name)}\n"
                     for name in ["superlcd", "dca2x16", "mca2x16", "bifc"])
    config += "[display ks480]\nprotocol = ks480\nport = /dev/i2c-1\nglass = demo\n"
    emulators = bus.emulators(config)
    daemon = bus.daemon(config, broker=broker)
    daemon.wait_online(*emulators.devices)
    for name, device in emulators.devices.items():
        assert mqtt.command(name, text="-5.2", brightness=50)["status"] == "done"
        wait_for(lambda: device.glass()[0].strip() == "-5.2", name)

    emulators["mca2x16"].poke(sensor="light", value=100)
    emulators["dca2x16"].poke(sensor="input_voltage", value=12.03)
    emulators["ks480"].poke(key="3")
    assert mqtt.command("mca2x16", read="light")["data"] == {"value": 100}
    assert mqtt.command("dca2x16", read="input_voltage")["data"] == {"value": 12.03}
    mqtt.wait_retained("displayd/mca2x16/sensor/light", "100")
    mqtt.wait_retained("displayd/dca2x16/sensor/input_voltage", "12.03")
    assert mqtt.wait("displayd/ks480/key").json["key"] == "3"


def test_state_outlasts_a_stop_and_a_kill(lab):
    daemon = lab.daemon("[daemon]\nstate_dir = not/there/yet\n" + LCD)
    daemon.command("lcd", text="first", outputs={"1": True})
    daemon.restart()
    daemon.wait_shown("lcd", "first")

    daemon.command("lcd", line2="second")
    stored = lab.path("not/there/yet/state.json")
    wait_for(lambda: "second" in stored.read_text(), "the state to be written")
    assert json.loads(stored.read_text())["version"] == 1
    daemon.kill()
    daemon.start()
    daemon.wait_shown("lcd", "first", "second")
    assert daemon.state("lcd")["settings"]["outputs"]["1"] is True
