"""Each topic, in and out."""

import json
import re

import pytest

from harness import wait_equal, wait_for
from mqtt_support import KITCHEN, ONLINE, retained, settle, start, wait_retained_set

RESULT = "displayd/kitchen/result"
HALL = KITCHEN.replace("kitchen", "hall")


def answer(mqtt, leaf, payload):
    mqtt.clear()
    mqtt.publish(f"displayd/kitchen/{leaf}", payload)
    return mqtt.wait(RESULT).json


def test_commands_reach_a_device_behind_a_pty_and_readings_come_back(lab, broker, mqtt):
    config = f"""
        [display kitchen]
        protocol = superlcd
        port = {lab.path("tty")}
        keys = pin0:low
        sensors = temperature:0.2 pin1:0.2
    """
    device = lab.emulators(config)["kitchen"]
    start(lab, broker, mqtt, config)

    for leaf, payload, glass in [
        ("set", '{"line1": "One", "line2": "Two"}', ["One", "Two"]),
        ("set", "plain words", ["plain words"]),
        ("set", "21.50", ["21.50"]),
        ("set/text", '{"a": 1}', ['{"a": 1}']),
        ("set/line2", "Küche".encode("latin-1"), ['{"a": 1}', "Kuche"]),
        ("set/text", "", []),
    ]:
        assert answer(mqtt, leaf, payload)["status"] == "done"
        device.wait_glass(*glass)
    assert answer(mqtt, "set/outputs/2", "ON")["status"] == "done"
    assert device.look()["outputs"] == ["2"]
    assert not mqtt.latest(RESULT).retain
    assert mqtt.wait("displayd/kitchen/state", lambda m: m.json["settings"]["outputs"]["2"]).retain

    device.poke(sensor="temperature", value=30)
    reading = mqtt.wait("displayd/kitchen/sensor/temperature", lambda m: float(m.text) == 30)
    assert reading.retain
    assert retained(broker)["displayd/kitchen/sensor/pin1"] in ("ON", "OFF")

    device.poke(key="pin0", pressed=True)
    press = mqtt.wait("displayd/kitchen/key")
    assert (press.json["key"], press.json["event_type"], press.retain) == ("pin0", "press", False)
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", press.json["time"])

    device.unplug()
    mqtt.wait_retained("displayd/kitchen/availability", "offline")
    device.forgive_losses()


def test_bad_commands_get_their_error(lab, broker, mqtt):
    start(lab, broker, mqtt)
    for leaf, payload, code in [("set", "{'text': 'hi'}", "invalid_json"),
                                ("set/txet", "hi", "invalid_command"),
                                ("set/", "hi", "invalid_command"),
                                ("set/text/more", "hi", "invalid_command")]:
        assert answer(mqtt, leaf, payload)["error"]["code"] == code, leaf


def test_payload_limits(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    largest = '{"text": "fits"}'.ljust(65536)
    assert answer(mqtt, "set", largest)["status"] == "done"
    assert answer(mqtt, "set", largest + " ")["error"]["code"] == "too_large"
    assert answer(mqtt, "set", "x" * 1_000_000)["error"]["code"] == "too_large"

    mqtt.clear()
    mqtt.publish("displayd/kitchen/set", "x" * 1_100_000)
    settle(mqtt)
    assert len(mqtt.heard(RESULT)) == 1, "the broker keeps a huge packet from the daemon"
    assert daemon.log().count("connected to") == 1


def test_response_topic_and_correlation_data(lab, broker, mqtt):
    start(lab, broker, mqtt)
    mqtt.publish("displayd/kitchen/set", {"id": 7, "text": "Hi"}, ResponseTopic="replies/me",
                 CorrelationData=b"\x00\xffone")
    for topic in ("replies/me", RESULT):
        result = mqtt.wait(topic)
        assert result.json == {"id": 7, "status": "done"}
        assert result.properties.CorrelationData == b"\x00\xffone"

    mqtt.clear()
    mqtt.publish("displayd/kitchen/set/text", "Once", ResponseTopic=RESULT)
    mqtt.wait(RESULT)
    settle(mqtt)
    assert len(mqtt.heard(RESULT)) == 2


def test_a_response_topic_cannot_turn_a_result_into_something_else(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + "[screen fed]\ndisplay = kitchen\ntopic = fed/+")
    for number, topic in enumerate(["displayd/kitchen/set", "displayd/kitchen/set/text",
                                    "displayd/hall/set/notify", "displayd/kitchen/availability",
                                    "fed/x", "homeassistant/status", "deep/" * 100]):
        identity = f"loop{number}"
        mqtt.publish("displayd/kitchen/set", {"id": identity, "text": "Hi"}, ResponseTopic=topic)
        mqtt.wait(RESULT, lambda m: m.json.get("id") == identity)
    settle(mqtt)
    results = [m for m in mqtt.messages if b"loop" in m.payload and b"status" in m.payload]
    assert [m.topic for m in results] == [RESULT] * 7
    assert daemon.state("kitchen")["shown"] == ["Hi", ""]
    assert daemon.log().count("response topic") == 1
    assert daemon.log().count("connected to") == 1


@pytest.mark.parametrize("qos", [0, 1])
def test_each_of_5000_commands_in_a_burst_gets_its_result(lab, qos):
    broker = lab.broker("max_queued_messages 1000")  # as Mosquitto comes
    mqtt = lab.mqtt(broker, topics=[RESULT, "displayd/kitchen/availability"])
    daemon = start(lab, broker, mqtt)
    daemon.stall()
    for number in range(5000):
        sent = mqtt.publish("displayd/kitchen/set", {"id": number, "text": f"n{number}"}, qos=qos)
    wait_for(sent.is_published)
    daemon.resume()
    wait_equal(lambda: len(mqtt.heard(RESULT)), 5000)
    results = {m.json["id"]: m.json["status"] for m in mqtt.heard(RESULT)}
    assert sorted(results) == list(range(5000))
    assert set(results.values()) == {"done", "superseded"} and results[4999] == "done"
    daemon.wait_shown("kitchen", "n4999")


def test_daemons_share_a_prefix_and_each_answers_for_its_own(lab, broker, mqtt):
    first = start(lab, broker, mqtt)
    second = lab.daemon(HALL + "[daemon]\nnode = other", broker=broker)
    mqtt.wait_retained("displayd/hall/availability", "online")
    mqtt.publish("displayd/nobody/set/text", "lost")
    assert mqtt.command("kitchen", text="first")["status"] == "done"
    assert mqtt.command("hall", text="second")["status"] == "done"
    assert [m.topic for m in mqtt.heard("displayd/+/result")] == [RESULT, "displayd/hall/result"]
    first.wait_shown("kitchen", "first")
    second.wait_shown("hall", "second")


def test_a_stop_and_a_crash_both_end_in_offline(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    mqtt.wait_retained(ONLINE, "online")
    daemon.stop()
    topics = retained(broker)
    assert topics[ONLINE] == topics["displayd/kitchen/availability"] == "offline"
    broker.wait_log("Client displayd-test disconnected.")

    daemon.start()
    mqtt.wait_retained(ONLINE, "online")
    daemon.kill()
    mqtt.wait_retained(ONLINE, "offline")


def test_displays_come_and_go_at_reloads(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    daemon.reload(KITCHEN + HALL.replace("none", "temperature analog0"))
    mqtt.wait("displayd/hall/sensor/temperature")
    mqtt.wait("displayd/hall/sensor/analog0")
    assert mqtt.command("hall", text="new")["status"] == "done"

    daemon.reload(KITCHEN + HALL.replace("none", "temperature"))
    wait_retained_set(broker, "displayd/hall/sensor/+", {"displayd/hall/sensor/temperature"})
    daemon.wait_online("hall")
    assert mqtt.command("hall", text="changed")["status"] == "done"

    daemon.reload(KITCHEN)
    wait_retained_set(broker, "displayd/hall/#", set())
    mqtt.clear()
    mqtt.publish("displayd/hall/set/text", "gone")
    settle(mqtt)
    assert not mqtt.heard("displayd/hall/result")
    assert daemon.log().count("connected to") == 1


def test_a_reload_moves_to_another_prefix_and_leaves_nothing_behind(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    mqtt.wait("homeassistant/#")
    daemon.reload(KITCHEN + "[mqtt]\nprefix = home/signs")
    mqtt.wait_retained("home/signs/kitchen/availability", "online")
    assert mqtt.command("kitchen", prefix="home/signs", text="moved")["status"] == "done"
    assert retained(broker, "displayd/#") == {ONLINE: "offline"}
    configs = wait_for(lambda: retained(broker, "homeassistant/#"))
    assert all(json.loads(config)["availability"][0]["topic"].startswith("home/signs/")
               for config in configs.values())


def test_a_reload_turns_mqtt_off_and_on(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    daemon.broker = None
    daemon.reload(KITCHEN)
    mqtt.wait_retained(ONLINE, "offline")
    assert daemon.command("kitchen", text="meanwhile")["status"] == "done"
    daemon.broker = broker
    daemon.reload(KITCHEN)
    mqtt.wait("displayd/kitchen/state", lambda m: m.json["shown"][0] == "meanwhile")
    settle(mqtt)
