"""[screen] sections: screens that follow a topic."""

import contextlib

import pytest

from harness import wait_equal
from mqtt_support import KITCHEN, REFUSE, Relay, feed, screens, settle, start


def test_a_screen_follows_its_topic(lab, broker, mqtt):
    mqtt.publish("zigbee/garden", {"temperature": 21.46, "wind": [3, 7]}, retain=True)
    daemon = start(lab, broker, mqtt, KITCHEN + feed(
        "outdoor", "zigbee/+", r"Garden {temperature:.1}C\nGusts {wind.1}",
        "priority = 3\ndwell = 7\nttl = 900"))
    daemon.wait_shown("kitchen", "Garden 21.5C", "Gusts 7")
    assert (screens(daemon)["outdoor"]["priority"], screens(daemon)["outdoor"]["dwell"]) == (3, 7)

    mqtt.publish("zigbee/shed", {"temperature": "unavailable"})
    daemon.wait_shown("kitchen", "Garden --C", "Gusts --")
    assert not mqtt.heard("displayd/kitchen/result")


def test_a_payload_stays_text(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + feed("echo", "words", "{}"))
    for payload in ('{"power": false}', '", "power": "off', "{temperature} %s"):
        mqtt.publish("words", payload)
        daemon.wait_shown("kitchen", payload)
    assert daemon.state("kitchen")["settings"]["power"] is True


def test_a_payload_that_is_too_long_is_logged_once_and_changes_nothing(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + feed("echo", "words", "{}"))
    for payload in ("kept", "x" * 70000, "x" * 70000, "x" * 2000, "x" * 2000):
        mqtt.publish("words", payload)
    settle(mqtt)
    daemon.wait_shown("kitchen", "kept")
    assert daemon.log().count("[screen echo] cannot show a message from words") == 2


def test_feeds_share_a_topic_and_leave_with_their_screens(lab, broker, mqtt):
    first, second = feed("first", "air", "T {t}", "priority = 1"), feed("second", "air", "H {h}")
    mqtt.publish("air", {"t": 20, "h": 55}, retain=True)
    daemon = start(lab, broker, mqtt, KITCHEN + first + second)
    daemon.command("kitchen", screen="own", text="mine", priority=-1)
    daemon.wait_shown("kitchen", "T 20")

    daemon.reload(KITCHEN + second)
    daemon.wait_shown("kitchen", "H 55")
    assert set(screens(daemon)) == {"second", "own"}
    mqtt.publish("air", {"h": 56}, retain=True)
    daemon.wait_shown("kitchen", "H 56")

    daemon.reload(KITCHEN + second.replace("H {h}", "Humidity {h}"))
    daemon.wait_shown("kitchen", "Humidity 56")


def test_a_feed_that_left_while_the_daemon_was_down_takes_its_screen(lab, broker, mqtt):
    stored = KITCHEN + "[daemon]\nstate_dir = state\n"
    daemon = start(lab, broker, mqtt, stored + feed("fed", "air", "{}"))
    daemon.command("kitchen", screen="own", text="mine", priority=-1)
    mqtt.publish("air", "fresh")
    daemon.wait_shown("kitchen", "fresh")
    daemon.configure(stored)
    daemon.restart()
    wait_equal(lambda: set(screens(daemon)), {"own"})


@pytest.mark.parametrize("answer", [None, REFUSE], ids=["mqtt5", "mqtt311"])
def test_a_feed_that_overlaps_the_daemons_own_topics_disturbs_nothing(lab, broker, mqtt, answer):
    mqtt.publish("displayd/elsewhere/sensor/light", "40", retain=True)
    config = (KITCHEN + feed("last", "displayd/+/set/#", "{id}")
              + feed("light", "displayd/+/sensor/light", "Light {}", "priority = 1"))
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt, config)
        daemon.wait_shown("kitchen", "Light 40")
        settle(mqtt)
        settle(mqtt)
        assert len(mqtt.heard("displayd/kitchen/result")) == 2
        assert mqtt.latest("displayd/elsewhere/sensor/light").text == "40"
