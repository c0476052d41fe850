"""`show`, `color`, sleep and the events of notifications, over MQTT and HTTP."""

import json

import pytest

from harness import wait_equal, wait_for
from home_assistant import HomeAssistant
from http_lab import refusal
from mqtt_support import KITCHEN, ONLINE, retained, settle, start

SET = "displayd/kitchen/set"
EVENTS = "displayd/kitchen/notification"
PATH = "/api/v1/displays/kitchen"
STORED = "[daemon]\nstate_dir = state\n"
BACKPACK = "[display kitchen]\nprotocol = matrixorbital\nport = emulator\nmodel = adafruit\n"


def add_screens(daemon, *names):
    for name in names:
        daemon.command("kitchen", screen=name, text=name, dwell=600)


def test_show_comes_by_every_way_but_the_webhook(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + "[http]\nwebhook_token = sesame\n")
    add_screens(daemon, "one", "[2]", "three")
    assert "show" in daemon.state("kitchen")["capabilities"]["commands"]
    for send, expected in [(lambda: mqtt.publish(f"{SET}/show", "[2]"), "[2]"),
                           (lambda: mqtt.command("kitchen", show="next"), "three"),
                           (lambda: daemon.http.post(f"{PATH}/show", "previous"), "[2]"),
                           (lambda: daemon.command("kitchen", show="one"), "one")]:
        send()
        daemon.wait_shown("kitchen", expected)
    assert '"three"?' in refusal(daemon.http.post(f"{PATH}/show", "thre"), 404, "not_found")
    refusal(daemon.http.get("/api/v1/webhook/sesame/kitchen?show=next"), 403, "forbidden")


def test_a_replayed_show_does_not_run(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, KITCHEN + STORED)
    add_screens(daemon, "one", "two")
    daemon.stop()
    mqtt.wait_retained(ONLINE, "offline")
    for topic, payload in (f"{SET}/show", "next"), (SET, {"show": "two", "brightness": 7}):
        wait_for(mqtt.publish(topic, payload, qos=1, retain=True).is_published)
    daemon.start()
    wait_equal(lambda: daemon.state("kitchen")["settings"]["brightness"], 7)
    daemon.wait_online("kitchen")
    settle(mqtt)
    daemon.wait_shown("kitchen", "one")
    mqtt.publish(f"{SET}/show", "two", retain=True)
    daemon.wait_shown("kitchen", "two")


def test_notifications_tell_what_becomes_of_them(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    name = 'a "door"/#'
    with daemon.http.events() as stream:
        mqtt.command("kitchen", notify={"name": name, "text": "Door open", "duration": 0})
        daemon.http.post(f"{PATH}?notify=FIRE&priority=1&duration=0.1", "")
        mqtt.wait(EVENTS, lambda event: event.json["event_type"] == "ended")
        daemon.wait_shown("kitchen", "Door open")
        mqtt.publish(f"{SET}/dismiss", name)
        wait_for(lambda: len(mqtt.heard(EVENTS)) == len(stream.named("notification")) == 4)
    for events in [event.json for event in mqtt.heard(EVENTS)], stream.named("notification"):
        assert [(event["name"], event["event_type"]) for event in events] == [
            (name, "shown"), (None, "shown"), (None, "ended"), (name, "dismissed")]
        assert all(event["time"].endswith("Z") for event in events)
    assert EVENTS not in retained(broker)


def test_a_response_cannot_pose_as_the_event_of_a_notification(lab, broker, mqtt):
    start(lab, broker, mqtt)
    mqtt.publish(SET, {"id": 1, "text": "a"}, ResponseTopic=EVENTS)
    mqtt.wait("displayd/kitchen/result", lambda result: result.json.get("id") == 1)
    settle(mqtt)
    assert not mqtt.heard(EVENTS)


def wait_color(daemon, color):
    wait_equal(lambda: daemon.http.get(f"{PATH}/emulator").json["details"]["color"], color)


def test_a_color_is_set_by_every_way_and_stored(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, BACKPACK + STORED)
    assistant = HomeAssistant(mqtt)
    light = assistant.wait_device("kitchen")["display"]
    assert light.config["unique_id"] == "displayd_kitchen-display"
    assert light.rgb() is daemon.state("kitchen")["settings"]["color"] is None
    light.turn(True, rgb=(255, 128, 0), brightness=102)
    wait_color(daemon, "FF8000")
    wait_equal(lambda: (light.rgb(), light.brightness()), ((255, 128, 0), 102))
    mqtt.publish(f"{SET}/color", "#00f")
    wait_color(daemon, "0000FF")
    with daemon.http.events("/api/v1/events?frames=true") as stream:
        assert daemon.http.post(f"{PATH}/color", "#0A0B0C").status == 200
        stream.wait("frame", lambda frame: frame["color"] == "#0a0b0c")
        stream.wait("state", lambda state: state["settings"]["effective_color"] == "#0a0b0c")
    assistant.check_log()

    daemon.restart()
    wait_color(daemon, "0A0B0C")
    stored = json.loads(lab.path("state/state.json").read_text())
    assert (stored["version"], stored["displays"]["kitchen"]["settings"]["color"]) == (1, "#0a0b0c")
    daemon.reload(BACKPACK.replace("adafruit", "lcd") + STORED)
    wait_for(lambda: "not restored: color" in daemon.log())
    assert daemon.state("kitchen")["settings"]["brightness"] == 40


@pytest.mark.parametrize("config, entity", [(KITCHEN, "power"), (BACKPACK, "display")])
def test_a_sleeping_display_says_so_and_home_assistant_wakes_it(lab, broker, mqtt, config, entity):
    daemon = start(lab, broker, mqtt, config + "sleep_after = 1\n")
    switch = HomeAssistant(mqtt).wait_device("kitchen")[entity]
    switch.wait_state(False)
    assert mqtt.command("kitchen", text="Later")["status"] == "pending"
    state = daemon.state("kitchen")
    assert (state["asleep"], state["shown"], state["screens"][0]["visible"]) == (
        True, ["", ""], False)
    assert (state["settings"]["power"], state["settings"]["effective_brightness"]) == (True, 0)
    assert state["capabilities"]["sleep_after"] == 1
    switch.turn(True)
    state = mqtt.wait("displayd/kitchen/state", lambda m: m.json["shown"][0] == "Later").json
    assert not state["asleep"] and state["screens"][0]["visible"]


def test_keys_work_without_a_broker(lab):
    daemon = lab.daemon(KITCHEN + "keys = pin0:low\non_press = pin0:next\n")
    daemon.wait_online("kitchen")
    add_screens(daemon, "one", "two")
    assert daemon.state("kitchen")["capabilities"]["on_press"] == {"pin0": "next"}
    with daemon.http.events() as stream:
        daemon.poke("kitchen", key="pin0")
        stream.wait("key", lambda key: key["event_type"] == "press")
    daemon.wait_shown("kitchen", "two")
