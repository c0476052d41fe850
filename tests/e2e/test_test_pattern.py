"""The action `test` on each front end. tests/unit has its pictures, and what they reveal."""

from harness import wait_equal
from mqtt_support import retain

CONFIG = """
    [daemon]
    state_dir = state
    [display lcd]
    protocol = hd44780
    port = emulator
"""
NUMBERS = ["1/2", "2/2"]


def glass(daemon):
    return daemon.http.get("/api/v1/displays/lcd/emulator").json["glass"]


def test_a_topic_starts_it_and_a_route_ends_it(lab, broker, mqtt):
    daemon = lab.daemon(CONFIG, broker=broker)
    mqtt.wait_retained("displayd/lcd/availability", "online")
    assert "test" in daemon.state("lcd")["capabilities"]["commands"]
    mqtt.command("lcd", text="Hello")
    mqtt.publish("displayd/lcd/set/test", "")
    result = mqtt.wait("displayd/lcd/result", lambda message: "data" in message.json)
    assert result.json == {"status": "done", "data": {"duration": 10}}
    mqtt.wait("displayd/lcd/state", lambda message: message.json["shown"] == NUMBERS)
    wait_equal(lambda: glass(daemon), ["123456789012345"] * 2)

    assert daemon.http.post("/api/v1/displays/lcd/test", "false").json["status"] == "done"
    assert glass(daemon) == ["Hello", ""]


def test_it_is_neither_replayed_nor_stored(lab, broker, mqtt):
    retain(mqtt, "displayd/lcd/set", {"id": "old", "text": "Hello", "test": True})
    daemon = lab.daemon(CONFIG, broker=broker)
    result = mqtt.wait("displayd/lcd/result", lambda message: message.json.get("id") == "old")
    assert result.json["status"] == "skipped"
    daemon.wait_online("lcd")
    assert daemon.command("lcd", line2="there")["status"] == "done"
    assert glass(daemon) == ["Hello", "there"]

    daemon.command("lcd", test=True)
    daemon.restart()
    daemon.wait_online("lcd")
    assert glass(daemon) == ["Hello", "there"]
