"""A retained command applies its state once, and its actions only when it comes live."""

import contextlib

import pytest

from harness import wait_for
from mqtt_support import KITCHEN, ONLINE, REFUSE, Relay, retain, settle, start

SET = "displayd/kitchen/set"
RESULT = "displayd/kitchen/result"
STORED = KITCHEN + "[daemon]\nstate_dir = state\n"


@pytest.fixture(params=[None, REFUSE], ids=["mqtt5", "mqtt311"])
def relay(request, broker):
    with contextlib.closing(Relay(broker, request.param)) as relay:
        yield relay


@contextlib.contextmanager
def away(mqtt, leave, come_back):
    """Afterwards, the daemon has been given the replays."""
    leave()
    mqtt.wait_retained(ONLINE, "offline")
    yield
    mqtt.clear()
    come_back()
    mqtt.wait_retained("displayd/kitchen/availability", "online")
    settle(mqtt)


def disconnected(relay, mqtt):
    return away(mqtt, relay.cut, lambda: setattr(relay, "open", True))


def replayed(mqtt):
    """How many commands had a result since the return, `settle` aside."""
    return len(mqtt.heard(RESULT)) - 1


def test_a_replay_applies_its_state_and_not_its_actions(lab, relay, mqtt):
    retain(mqtt, SET, {"id": "old", "text": "state", "notify": {"text": "act", "duration": 0}})
    retain(mqtt, f"{SET}/notify", "ring")
    retain(mqtt, f"{SET}/outputs/2", "ON")
    daemon = start(lab, relay, mqtt)
    settle(mqtt)
    daemon.wait_shown("kitchen", "state")
    assert daemon.state("kitchen")["settings"]["outputs"]["2"] is True
    assert mqtt.wait(RESULT, lambda m: m.json.get("id") == "old").json["status"] != "error"

    daemon.command("kitchen", text="newer")
    with disconnected(relay, mqtt):
        pass
    assert replayed(mqtt) == 0
    assert daemon.state("kitchen")["shown"] == ["newer", ""]


def test_one_that_comes_live_acts_once(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    retain(mqtt, SET, {"text": "old", "notify": {"text": "ring", "duration": 0}})
    daemon.wait_shown("kitchen", "ring")
    assert mqtt.command("kitchen", text="newer", dismiss=True)["status"] == "done"
    assert len(mqtt.heard(RESULT)) == 2
    with disconnected(relay, mqtt):
        pass
    assert replayed(mqtt) == 0
    assert daemon.state("kitchen")["shown"] == ["newer", ""]


def test_it_is_remembered_through_a_flood_on_its_own_topic(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    retain(mqtt, f"{SET}/text", "old")
    for number in range(300):
        mqtt.publish(f"{SET}/text", number)
    daemon.wait_shown("kitchen", "299")
    if "3.1.1" in daemon.log():
        wait_for(lambda: relay.delivered.count(b"set/textold") >= 2, "the survey")
    with disconnected(relay, mqtt):
        pass
    assert replayed(mqtt) == 0
    assert daemon.state("kitchen")["shown"] == ["299", ""]


def test_one_that_came_meanwhile_is_applied(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    for text in ("first", "second", "first"):
        with disconnected(relay, mqtt):
            retain(mqtt, f"{SET}/text", text)
        daemon.wait_shown("kitchen", text)


def test_newer_state_outlasts_a_restart(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt, STORED)
    retain(mqtt, f"{SET}/line1", "old")
    daemon.wait_shown("kitchen", "old")
    daemon.command("kitchen", line1="newer")
    with away(mqtt, daemon.stop, daemon.start):
        retain(mqtt, f"{SET}/line2", "meanwhile")
    daemon.wait_shown("kitchen", "newer", "meanwhile")


def test_without_stored_state_a_restart_applies_it_again(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    retain(mqtt, f"{SET}/text", "kept by the broker")
    daemon.wait_shown("kitchen", "kept by the broker")
    with away(mqtt, daemon.stop, daemon.start):
        pass
    daemon.wait_shown("kitchen", "kept by the broker")


def test_a_changed_section_does_not_bring_it_back(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    retain(mqtt, f"{SET}/text", "old")
    daemon.wait_shown("kitchen", "old")
    daemon.command("kitchen", text="newer")
    daemon.reload(KITCHEN.replace("none", "temperature"))
    mqtt.wait("displayd/kitchen/sensor/temperature")
    settle(mqtt)
    daemon.wait_shown("kitchen", "newer")


def test_clearing_it_does_no_harm_and_forgets_it(lab, relay, mqtt):
    daemon = start(lab, relay, mqtt)
    topic = SET if "3.1.1" in daemon.log() else f"{SET}/text"
    with disconnected(relay, mqtt):
        retain(mqtt, topic, "stays")
        retain(mqtt, f"{SET}/dismiss", "true")
    daemon.wait_shown("kitchen", "stays")
    retain(mqtt, topic, "")
    retain(mqtt, f"{SET}/dismiss", "")
    settle(mqtt)
    assert len(mqtt.heard(RESULT)) == 4, "two replays, and settling twice"
    assert daemon.state("kitchen")["shown"] == ["stays", ""]

    mqtt.publish(f"{SET}/text", "")
    daemon.wait_shown("kitchen")
    if "3.1.1" in daemon.log():
        retain(mqtt, f"{SET}/power", "true")
        wait_for(lambda: relay.delivered.count(b"set/powertrue") >= 2, "the survey")
    with disconnected(relay, mqtt):
        retain(mqtt, topic, "stays")
    daemon.wait_shown("kitchen", "stays")
