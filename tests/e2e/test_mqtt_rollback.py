"""A broker that comes back with older retained messages, and replays that are not news."""

import json
from datetime import datetime

import pytest

from harness import wait_equal, wait_for
from mqtt_support import KITCHEN, feed, retain, screens, settle, start

SET = "displayd/kitchen/set"
OUTPUT = f"{SET}/outputs/1"
RESULT = "displayd/kitchen/result"
AVAILABILITY = "displayd/kitchen/availability"
SENSOR = feed("air", "air", "Air {}", "ttl = 1")


@pytest.fixture
def broker(lab):
    return lab.broker("persistence true")


@pytest.fixture(params=["5", "3.1.1"])
def config(request):
    return f"{KITCHEN}[daemon]\nstate_dir = state\n[mqtt]\nversion = {request.param}\n"


def wait_output(daemon, on):
    wait_equal(lambda: daemon.state("kitchen")["settings"]["outputs"]["1"], on)


def wait_back(mqtt):
    """Until the daemon has judged the replays: only then does it publish its state."""
    mqtt.wait("displayd/kitchen/state")
    mqtt.wait_retained(AVAILABILITY, "online")
    settle(mqtt)


def crash(broker, mqtt, daemon, meanwhile=lambda: None):
    """The daemon returns last, to the broker's last save and what `meanwhile` has added."""
    daemon.stall()
    connections = mqtt.connections
    broker.kill()
    broker.start()
    mqtt.wait_connections(connections + 1)
    meanwhile()
    retain(mqtt, "barrier", "")
    mqtt.clear()
    daemon.resume()
    wait_back(mqtt)


def restart(mqtt, daemon):
    daemon.stop()
    mqtt.wait_retained("displayd/daemon/test/availability", "offline")
    mqtt.clear()
    daemon.start()
    wait_back(mqtt)


@pytest.mark.parametrize("saved", ["before_the_start", "while_it_runs"])
def test_an_older_retained_command_does_not_undo_a_newer(lab, broker, mqtt, config, saved):
    if saved == "while_it_runs":
        daemon = start(lab, broker, mqtt, config)
    retain(mqtt, OUTPUT, "ON")
    broker.save()
    if saved == "before_the_start":
        daemon = start(lab, broker, mqtt, config)
    wait_output(daemon, True)
    retain(mqtt, OUTPUT, "OFF")
    wait_output(daemon, False)
    assert mqtt.command("kitchen", text="shown")["status"] == "done"
    for disturb in (lambda: crash(broker, mqtt, daemon), lambda: restart(mqtt, daemon)) * 2:
        disturb()
        assert len(mqtt.heard(RESULT)) == 1
        wait_output(daemon, False)
    assert daemon.log().count("ignored a retained command that is older") == 1


def test_however_many_have_come_since(lab, broker, mqtt, config):
    daemon = start(lab, broker, mqtt, config)
    retain(mqtt, f"{SET}/text", "saved")
    broker.save()
    for number in range(400):
        mqtt.publish(f"{SET}/text", number, retain=True)
    daemon.wait_shown("kitchen", "399")
    crash(broker, mqtt, daemon)
    assert daemon.state("kitchen")["shown"] == ["399", ""]


def test_even_if_the_daemon_never_saw_the_older(lab, broker, mqtt, config):
    daemon = start(lab, broker, mqtt, config)
    daemon.stop()
    retain(mqtt, f"{SET}/text", "saved")
    broker.save()
    retain(mqtt, f"{SET}/text", "newer")
    daemon.start()
    daemon.wait_shown("kitchen", "newer")
    crash(broker, mqtt, daemon)
    assert daemon.state("kitchen")["shown"] == ["newer", ""]


def test_what_is_retained_after_the_rollback_is_news(lab, broker, mqtt, config):
    daemon = start(lab, broker, mqtt, config)
    retain(mqtt, f"{SET}/text", "saved")
    broker.save()
    retain(mqtt, f"{SET}/text", "lost")
    daemon.wait_shown("kitchen", "lost")
    crash(broker, mqtt, daemon, lambda: retain(mqtt, f"{SET}/text", "newest"))
    daemon.wait_shown("kitchen", "newest")


def test_a_save_from_before_the_first_start_can_come_back_twice(lab, broker, mqtt, config):
    retain(mqtt, f"{SET}/text", "saved")
    broker.save()
    daemon = start(lab, broker, mqtt, config)
    crash(broker, mqtt, daemon, lambda: retain(mqtt, f"{SET}/text", "newer"))
    daemon.wait_shown("kitchen", "newer")
    crash(broker, mqtt, daemon)
    assert len(mqtt.heard(RESULT)) == 1
    assert daemon.state("kitchen")["shown"] == ["newer", ""]


def test_an_earlier_value_is_news_to_a_broker_that_has_lost_nothing(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + "[daemon]\nstate_dir = state\n")
    for payload in "ON", "OFF":
        retain(mqtt, OUTPUT, payload)
        wait_output(daemon, payload == "ON")
    daemon.stop()
    retain(mqtt, OUTPUT, "ON")
    daemon.start()
    wait_output(daemon, True)


def fnv(data):
    value = 0xCBF29CE484222325
    for byte in data.encode():
        value = (value ^ byte) * 0x100000001B3 % 2 ** 64
    return value


def test_the_ledger_of_the_first_release_is_understood(lab, broker, mqtt, config):
    """It has a topic's retained command under the topic's hash, and one in doubt under 0 to 15."""
    ledger = []
    for key, topic in (fnv(f"{SET}/line1"), f"{SET}/line1"), (3, f"{SET}/line2"):
        ledger.append(f"{key:x}:{fnv(topic) ^ fnv('old'):x}")
        retain(mqtt, topic, "old")
    retain(mqtt, OUTPUT, "ON")
    lab.path("state").mkdir()
    lab.path("state/state.json").write_text(json.dumps({"version": 1, "displays": {"kitchen": {
        "settings": {}, "screens": [{"screen": "main", "text": "newer"}], "ledger": ledger}}}))
    daemon = start(lab, broker, mqtt, config)
    wait_output(daemon, True)
    restart(mqtt, daemon)
    daemon.wait_shown("kitchen", "newer")


def test_a_replay_whose_actions_are_dropped_says_so(lab, broker, mqtt):
    retain(mqtt, SET, {"id": "mixed", "text": "state", "read": "temperature"})
    retain(mqtt, f"{SET}/notify", "ring")
    retain(mqtt, f"{SET}/dismiss", "true")
    retain(mqtt, f"{SET}/power", "true")
    daemon = start(lab, broker, mqtt)
    daemon.wait_shown("kitchen", "state")
    wait_equal(lambda: len(mqtt.heard(RESULT)), 4)
    skipped = [m.json for m in mqtt.heard(RESULT) if m.json["status"] == "skipped"]
    assert len(skipped) == 3 and "mixed" in [result.get("id") for result in skipped]
    assert all("actions were not run" in result["warnings"][0] for result in skipped)
    metrics = daemon.http.get("/metrics").text
    for status, count in ("skipped", 3), ("done", 1):
        assert f'commands_total{{display="kitchen",status="{status}"}} {count}\n' in metrics


def wait_expiry(daemon, text):
    wait_for(lambda: screens(daemon).get("air", {}).get("text") == text)
    wait_equal(lambda: screens(daemon), {})


def test_a_dead_sensors_screen_stays_expired(lab, broker, mqtt, config):
    daemon = start(lab, broker, mqtt, config + SENSOR)
    retain(mqtt, "air", "20")
    broker.save()
    retain(mqtt, "air", "21")
    wait_expiry(daemon, "Air 21")
    for disturb in (lambda: restart(mqtt, daemon), lambda: crash(broker, mqtt, daemon)) * 2:
        disturb()
        assert screens(daemon) == {}

    retain(mqtt, "air", "20")
    wait_expiry(daemon, "Air 20")
    crash(broker, mqtt, daemon, lambda: retain(mqtt, "air", "22"))
    wait_for(lambda: "Air 22" in str([m.text for m in mqtt.heard("displayd/kitchen/state")]))


def test_so_it_does_among_hundreds_of_topics(lab, broker, mqtt, config):
    daemon = start(lab, broker, mqtt, config + feed("air", "air/+", "Air {}", "ttl = 1"))
    for number in range(300):
        mqtt.publish(f"air/{number}", number, retain=True)
    wait_expiry(daemon, "Air 299")
    restart(mqtt, daemon)
    assert screens(daemon) == {}


def test_a_replay_does_not_put_off_the_expiry(lab, broker, mqtt, config):
    retain(mqtt, "air", "20")
    daemon = start(lab, broker, mqtt, config + SENSOR.replace("ttl = 1", "ttl = 900"))
    daemon.wait_shown("kitchen", "Air 20")
    expires = screens(daemon)["air"]["expires"]
    broker.save()
    crash(broker, mqtt, daemon)
    assert abs(seconds(screens(daemon)["air"]["expires"]) - seconds(expires)) < 0.005


def seconds(time):
    return datetime.fromisoformat(time.replace("Z", "+00:00")).timestamp()


def test_a_section_that_changes_or_returns_shows_the_retained_message(lab, broker, mqtt, config):
    lasting = feed("air", "air", "Air {}")
    retain(mqtt, "air", "20")
    daemon = start(lab, broker, mqtt, config + lasting)
    daemon.wait_shown("kitchen", "Air 20")
    daemon.reload(config)
    daemon.wait_shown("kitchen")
    daemon.reload(config + lasting)
    daemon.wait_shown("kitchen", "Air 20")
    daemon.configure(config + lasting.replace("Air", "Outside"))
    daemon.restart()
    daemon.wait_shown("kitchen", "Outside 20")
