"""`show` and the events of notifications, over MQTT and HTTP."""

from harness import wait_equal, wait_for
from http_lab import refusal
from mqtt_support import KITCHEN, ONLINE, retained, settle, start

SET = "displayd/kitchen/set"
EVENTS = "displayd/kitchen/notification"
PATH = "/api/v1/displays/kitchen"
STORED = "[daemon]\nstate_dir = state\n"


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
