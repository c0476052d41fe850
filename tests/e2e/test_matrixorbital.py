"""The built daemon against Matrix Orbital emulators behind ptys."""

from harness import wait_equal


def start(lab, options, **more):
    config = f"[display lcd]\nprotocol = matrixorbital\nport = {lab.path('tty')}\n{options}"
    device = lab.emulators(config)["lcd"]
    daemon = lab.daemon(config, **more)
    daemon.wait_online("lcd")
    return daemon, device


def test_text_outputs_and_keys(lab, broker, mqtt):
    daemon, device = start(lab, "keys = B:up\n", broker=broker)
    result = daemon.command("lcd", line1="Café 21°C", line4={"bar": 11}, outputs={"2": True})
    assert result["status"] == "done"
    assert device.glass() == ["Café 21°C", "", "", "██▏"]
    assert device.look()["outputs"] == ["2"]

    mqtt.wait_retained("displayd/lcd/availability", "online")
    device.poke(key="up")
    mqtt.wait("displayd/lcd/key", lambda message: message.json["event_type"] == "release")
    assert mqtt.heard("displayd/lcd/key")[0].json["key"] == "up"


def test_the_backpack_is_restored_without_wear(lab):
    daemon, device = start(lab, "model = adafruit\nbaud = 9600\n")
    daemon.command("lcd", text="Hello", brightness=40)
    wait_equal(lambda: device.look()["brightness"], 40)
    device.poke(power=False)
    device.poke(power=True)
    device.wait_glass("Hello")
    assert device.look()["stores"] == 1
