"""The built daemon drives an emulated Super LCD behind a pty."""

import pytest

from harness import wait_equal, wait_for
from home_assistant import HomeAssistant


def start(lab, lines="", broker=None):
    config = f"[display lcd]\nprotocol = superlcd\nport = {lab.path('tty')}\n{lines}\n"
    device = lab.emulators(config)["lcd"]
    daemon = lab.daemon(config, broker=broker)
    daemon.wait_online("lcd")
    return daemon, device


@pytest.mark.parametrize("baud", [9600, 57600])
def test_text_graphs_and_outputs(lab, baud):
    daemon, device = start(lab, f"baud = {baud}")
    assert daemon.command("lcd", text="Küche → 21\nÿ is text")["status"] == "done"
    assert device.glass() == ["Kuche → 21", "y is text"]

    graphs = {"graphs": [{"channel": 0, "suffix": "percent"}]}
    assert daemon.command("lcd", line2=graphs, outputs={"5": True})["status"] == "done"
    look = device.look()
    assert (look["glass"][0], look["details"]["mode"], look["outputs"]) == ("Kuche → 21", 5, ["5"])
    assert device.wire().misframed == 0


def test_readings_and_keys_reach_mqtt(lab, broker, mqtt):
    _, device = start(lab, "keys = pin0:low\nsensors = temperature:0.1 analog1:0.1", broker)
    device.poke(sensor="temperature", value=-0.5)
    device.poke(sensor="analog1", value=1.246)
    mqtt.wait_retained("displayd/lcd/sensor/temperature", "-0.5")
    mqtt.wait_retained("displayd/lcd/sensor/analog1", "1.246")

    def events():
        return [(message.json["key"], message.json["event_type"])
                for message in mqtt.heard("displayd/lcd/key")]

    device.poke(key="pin0", pressed=True)
    wait_for(lambda: ("pin0", "press") in events(), "the press")
    device.poke(key="pin0", pressed=False)
    wait_for(lambda: ("pin0", "release") in events(), "the release")


def test_state_returns_after_a_power_cut(lab):
    daemon, device = start(lab, "keys = pin0:low")
    daemon.command("lcd", text="Back again", outputs={"7": True})
    device.forgive_losses()
    device.poke(power=False)
    daemon.wait_offline("lcd")
    device.poke(power=True)
    device.wait_glass("Back again")
    wait_equal(lambda: device.look()["outputs"], ["7"])


@pytest.mark.parametrize("option, pins, enabled", [("", "01234567", False),
                                                   ("outputs = 2 5", "25", True)])
def test_home_assistant_starts_with_the_listed_outputs_only(lab, broker, mqtt, option, pins,
                                                            enabled):
    start(lab, option, broker)
    entities = HomeAssistant(mqtt).wait_device("lcd")
    assert {name: entity.config.get("enabled_by_default", True)
            for name, entity in entities.items() if name.startswith("output")} == {
        f"output_{pin}": enabled for pin in pins}


def test_a_pin_that_was_let_go_is_still_an_input_after_a_restart(lab, broker, mqtt):
    daemon, device = start(lab, f"[daemon]\nstate_dir = {lab.path('state')}", broker)
    daemon.command("lcd", outputs={"1": False, "2": True, "3": True})
    assert daemon.http.post("/api/v1/displays/lcd/outputs/2", "null").status == 200
    mqtt.publish("displayd/lcd/set/outputs/1", "null")
    wait_equal(lambda: device.look()["details"]["inputs"], 0xF7)

    daemon.restart()
    daemon.wait_online("lcd")
    outputs = daemon.state("lcd")["settings"]["outputs"]
    assert [outputs[pin] for pin in "0123"] == [False, None, None, True]
    assert device.look()["details"]["inputs"] == 0xF7
