"""The built daemon against a Crystalfontz emulator behind a pty."""

import pytest

from home_assistant import HomeAssistant


@pytest.fixture
def config(lab):
    return f"[display lcd]\nprotocol = crystalfontz\nport = {lab.path('tty')}\n"


def test_text_leds_keys_and_temperature(lab, broker, mqtt, config):
    device = lab.emulators(config)["lcd"]
    device.poke(sensor="temperature", value=-3.5)
    daemon = lab.daemon(config, broker=broker)
    daemon.wait_online("lcd")
    assert daemon.command("lcd", text="Łódź [21°C]", leds={"red1": True})["status"] == "done"
    assert device.glass()[0] == "Łódź [21°C]"
    assert device.look()["leds"] == ["red1"]

    mqtt.wait_retained("displayd/lcd/sensor/temperature", "-3.5")
    device.poke(key="enter")
    mqtt.wait("displayd/lcd/key", lambda message: message.json["event_type"] == "release")


def test_a_damaged_packet_is_sent_again(lab, config):
    device = lab.emulators(config)["lcd"]
    daemon = lab.daemon(config)
    daemon.wait_online("lcd")
    device.forgive_losses()
    device.fault("to_device", "corrupt", skip=5, mask=0x01)
    daemon.command("lcd", text="Intact")
    device.wait_glass("Intact")
    assert device.look()["lost_bytes"] > 0


def test_a_fan_reaches_home_assistant_and_the_metrics(lab, broker, mqtt, config):
    config += "sensors = fan2:1\n"
    lab.emulators(config)["lcd"].poke(sensor="fan2", value=1800)
    daemon = lab.daemon(config, broker=broker)
    fan = HomeAssistant(mqtt).wait_device("lcd", "fan2")["fan2"]
    fan.wait_state(1800)
    assert fan.config["unit_of_measurement"] == "rpm"
    assert 'sensor_value{display="lcd",sensor="fan2"} 1800' in daemon.http.get("/metrics").text
