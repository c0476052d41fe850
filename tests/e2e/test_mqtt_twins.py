"""Daemons that share a node or a display, and others who touch a daemon's retained topics."""

import shutil
import time

import pytest

from harness import wait_equal, wait_for
from mqtt_support import (KITCHEN, ONLINE, retain, retained, settle, start, wait_retained_set,
                          warnings)

HALL = KITCHEN.replace("kitchen", "hall")
OTHER = "[daemon]\nnode = other\n"
CONFIGS = "homeassistant/+/+/+/config"
ANCHOR = "homeassistant/notify/displayd_{}/notify/config"


def cleared(mqtt):
    return [m.topic for m in mqtt.messages if not m.payload and m.retain]


def wait_question(mqtt, display, count=1):
    wait_for(lambda: sum(b"asks" in m.payload for m in mqtt.heard(f"displayd/{display}/owner"))
             >= count, f"a question about {display}")


def wait_verdicts(mqtt):
    """Plants the entity of a display that is gone, at once, for a daemon to remove when it starts.

    Returns a wait for that removal, by which time the daemon has judged the other displays too.
    """
    retain(mqtt, ANCHOR.format("zombie"), mqtt.wait(ANCHOR.format("kitchen")).text)
    return lambda: wait_for(lambda: ANCHOR.format("zombie") in cleared(mqtt))


def harm(mqtt):
    return [topic for topic in cleared(mqtt) if "zombie" not in topic]


def named_node(daemon):
    return [line for line in warnings(daemon) if "node" in line]


@pytest.mark.parametrize("options", ["", "client_id = second", "version = 3.1.1"])
def test_twins_both_work_and_delete_nothing(lab, broker, mqtt, options):
    first = start(lab, broker, mqtt)
    judged = wait_verdicts(mqtt)
    second = lab.daemon(f"{HALL}[mqtt]\n{options}", broker=broker)
    for daemon in first, second:
        daemon.wait_log("give each its own node")
    judged()
    for display in "kitchen", "hall":
        assert mqtt.command(display, text="both")["status"] == "done"
        assert ANCHOR.format(display) in retained(broker, CONFIGS)
    assert harm(mqtt) == []

    mqtt.clear()
    second.kill()
    mqtt.wait(ONLINE, lambda m: m.text == "offline")
    mqtt.wait_retained(ONLINE, "online")
    assert len(named_node(first)) == len(named_node(second)) == 1


def test_twins_whose_unlike_displays_have_one_name_delete_nothing(lab, broker, mqtt):
    first = start(lab, broker, mqtt)
    judged = wait_verdicts(mqtt)
    second = lab.daemon(KITCHEN.replace("superlcd", "crystalfontz").replace("baud = 57600", "")
                        + "[mqtt]\nclient_id = second", broker=broker)
    for daemon in first, second:
        daemon.wait_log("has a display of this name too")
    judged()
    assert harm(mqtt) == []


def test_a_twin_that_is_switched_off_keeps_its_entities(lab, broker, mqtt):
    first = start(lab, broker, mqtt)
    judged = wait_verdicts(mqtt)
    first.stop()
    lab.daemon(HALL, broker=broker)
    judged()
    settle(mqtt, "hall")
    assert harm(mqtt) == []


def test_clones_that_are_alike_in_everything_delete_nothing(lab, broker, mqtt):
    """The same machine, node, client id and state, under the same path."""
    stored = "[daemon]\nstate_dir = card/state\n"
    lab.path("card").mkdir()
    first = start(lab, broker, mqtt, KITCHEN + stored)
    first.command("kitchen", text="cloned")
    wait_for(lab.path("card/state/state.json").exists)
    lab.path("card").rename(lab.path("original"))
    shutil.copytree(lab.path("original"), lab.path("card"))
    judged = wait_verdicts(mqtt)
    lab.daemon(HALL + stored, broker=broker)
    judged()
    wait_question(mqtt, "kitchen")
    for display in "kitchen", "hall":
        settle(mqtt, display)
    assert harm(mqtt) == []
    assert len({mqtt.wait(f"displayd/{display}/owner").json["installation"]
                for display in ("kitchen", "hall")}) == 1


def test_a_twin_that_takes_a_display_just_as_it_is_cleared_keeps_it(lab, broker, mqtt):
    first = start(lab, broker, mqtt, KITCHEN + HALL)
    mqtt.wait(ANCHOR.format("hall"))
    twin = lab.daemon("[mqtt]\nclient_id = twin", broker=broker)
    twin.wait_log("give each its own node")
    first.reload(KITCHEN)
    wait_for(lambda: "displayd/hall/owner" in cleared(mqtt))
    settle(mqtt)
    settle(mqtt)
    mqtt.clear()
    twin.reload(HALL + "[mqtt]\nclient_id = twin")
    mqtt.wait(ANCHOR.format("hall"))
    settle(mqtt)
    assert cleared(mqtt) == []


def test_twins_on_a_broker_that_says_why_it_evicts(lab):
    broker = lab.mock_broker()
    mqtt = lab.mqtt(broker)
    daemons = [start(lab, broker, mqtt), lab.daemon(HALL, broker=broker)]
    for daemon in daemons:
        daemon.wait_log("give each its own node")
    mqtt.wait_retained("displayd/hall/availability", "online")
    for display in "kitchen", "hall":
        settle(mqtt, display)
    assert len(set(broker.names)) == 2


def assert_served_by_other(broker):
    def facts():
        topics = retained(broker)
        entities = [text for topic, text in topics.items() if "displayd_hall" in topic]
        return (topics.get("displayd/hall/availability"), "displayd/hall/state" in topics,
                {"displayd/daemon/other/availability" in text for text in entities})
    wait_equal(facts, ("online", True, {True}))


@pytest.mark.parametrize("change", ["reload", "restart", "stop"])
def test_a_display_that_is_set_up_elsewhere_and_then_removed(lab, broker, mqtt, change):
    first = start(lab, broker, mqtt, KITCHEN + HALL)
    judged = wait_verdicts(mqtt)
    second = lab.daemon(HALL + OTHER, broker=broker)
    for daemon in first, second:
        daemon.wait_log("has a display of this name too")
    first.configure(KITCHEN)
    getattr(first, change)()
    if change == "reload":
        wait_question(mqtt, "hall")
        first.restart()
    if change != "stop":
        judged()
    assert_served_by_other(broker)
    assert harm(mqtt) == []
    assert mqtt.command("hall", text="moved")["status"] == "done"


def test_the_daemon_that_reaches_the_device_has_the_say(lab, broker, mqtt):
    lab.daemon(HALL + OTHER, broker=broker)
    mqtt.wait_retained("displayd/hall/availability", "online")
    first = start(lab, broker, mqtt, KITCHEN + HALL.replace("emulator", str(lab.path("gone"))))
    first.wait_log("has a display of this name too")
    assert_served_by_other(broker)


@pytest.mark.parametrize("topic", [ONLINE, "displayd/kitchen/availability",
                                   "displayd/kitchen/owner", ANCHOR.format("kitchen")])
def test_a_topic_that_another_clears_is_repaired(lab, broker, mqtt, topic):
    start(lab, broker, mqtt)
    mqtt.wait(ANCHOR.format("kitchen"))
    settle(mqtt)
    topics = set(retained(broker))
    retain(mqtt, topic, "")
    wait_retained_set(broker, "#", topics)


def test_repairs_come_at_a_bounded_rate(lab, broker, mqtt):
    topic = "displayd/kitchen/availability"
    start(lab, broker, mqtt)
    settle(mqtt)
    began = time.monotonic()
    for _ in range(4):
        mqtt.clear()
        retain(mqtt, topic, "offline")
        mqtt.wait(topic, lambda m: m.text == "online")
    assert time.monotonic() - began >= 3
