"""Discovery, tested by playing Home Assistant's part."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import BUILD, ROOT, wait_equal, wait_for
from harness.dots import read_lines
from home_assistant import HomeAssistant
from mqtt_support import KITCHEN, REFUSE, Relay, retained, settle, start, wait_retained_set
from reference.parts import read_tables

HALL = KITCHEN.replace("kitchen", "hall")
CONFIGS = "homeassistant/+/+/+/config"


class Trial:
    """Uses each entity of an emulated display, and checks the device and the entity's state."""

    def __init__(self, daemon, mqtt, name):
        self.daemon, self.mqtt, self.name = daemon, mqtt, name
        self.assistant = HomeAssistant(mqtt)
        self.assistant.wait_device(name)
        wait_for(self.has_read_its_thermometer)
        self.entities = self.assistant.wait_device(name, *self.late_entities())

    def has_read_its_thermometer(self):
        path = f"/api/v1/displays/{self.name}/sensors/temperature"
        return self.daemon.http.get(path).status != 503

    def late_entities(self):
        state = self.daemon.state(self.name)
        return {"temperature", "backlight"} & {*state["sensors"], *state["settings"]}

    def look(self):
        return self.daemon.http.get(f"/api/v1/displays/{self.name}/emulator").json

    def settings(self):
        return self.daemon.state(self.name)["settings"]

    def lines(self):
        look = self.look()
        return read_lines(look) if "dots" in look else look["glass"]

    def wait_line(self, index, text):
        wait_equal(lambda: self.lines()[index].strip(), text)

    def text(self, entity):
        index = int(entity.id.removeprefix("line_")) - 1
        entity.send("7")
        entity.wait_state("7")
        # The state is the text as it was set, and may come before the glass has it.
        wait_for(lambda: any(self.lines()) or any(map(any, self.look()["patterns"])))
        if any(self.lines()):
            self.wait_line(index, "7")
        else:  # a dot matrix has no text to read
            assert any(self.look()["patterns"][index])
        entity.send("")
        entity.wait_state("")
        wait_for(lambda: not any(self.lines()))

    def notify(self, entity):
        entity.send("42")
        self.wait_line(0, "42")
        wait_equal(self.entities["notification"].events, ["shown"])
        self.entities["dismiss"].press()
        self.wait_line(0, "")
        wait_equal(self.entities["notification"].events, ["shown", "dismissed"])

    def next_screen(self, entity):
        self.mqtt.command(self.name, screen="first", text="1", dwell=600, priority=1)
        self.mqtt.command(self.name, screen="second", text="2", dwell=600, priority=1)
        entity.press()
        self.wait_line(0, "2")
        for screen in "first", "second":
            self.mqtt.command(self.name, screen=screen, remove=True)

    def button(self, entity):
        if entity.id == "next":
            self.next_screen(entity)
            return
        before = self.look()["details"]
        entity.press()
        if entity.id == "beep":
            wait_for(lambda: self.look()["details"]["beeps"] == before["beeps"] + 1)

    def light(self, entity):
        if "brightness_command_topic" in entity.config:
            self.dimmable_light(entity)
        else:
            self.colored_light(entity)

    def colored_light(self, entity):
        entity.turn(True, rgb=(0, 255, 255))
        wait_equal(lambda: (entity.rgb(), self.look()["details"]["color"]),
                   ((0, 255, 255), "00FFFF"))
        for on in False, True:
            entity.turn(on)
            entity.wait_state(on)
            wait_equal(lambda: self.look()["brightness"] > 0, on)

    def dimmable_light(self, entity):
        entity.turn(True, brightness=255)
        wait_equal(lambda: (entity.brightness(), self.look()["brightness"]), (255, 100))
        entity.turn(True, brightness=102)
        wait_equal(entity.brightness, 102)
        dimmed = wait_for(lambda: 0 < (level := self.look()["brightness"]) < 100 and level)
        entity.turn(False)
        entity.wait_state(False)
        entity.turn(True)
        entity.wait_state(True)
        wait_equal(lambda: (entity.brightness(), self.look()["brightness"]), (102, dimmed))

    def switch(self, entity):
        *_, group, label = entity.config["command_topic"].split("/")
        for on in (False, True) if label in ("power", "backlight") else (True, False):
            entity.turn(on)
            entity.wait_state(on)
            if group != "set":
                wait_equal(lambda: label in self.look()[group], on)
            elif label == "brightness":
                assert (self.settings()["brightness"] == "auto") == on
            else:
                wait_equal(lambda: self.look()["brightness"] > 0, on)

    def number(self, entity):
        if entity.id == "contrast":
            entity.state()  # must not fail while nobody has set it
            entity.send(entity.config["max"])
            entity.wait_state(100)
            return
        index = int(entity.id.removeprefix("line_")) - 1
        for value in (entity.config["max"], entity.config["min"]):
            entity.send(value)
            wait_equal(lambda: any(self.look()["patterns"][index]), value > 0)
            entity.wait_state(value)
        self.mqtt.command(self.name, text="")

    def sensor(self, entity):
        if entity.id == "last_error":
            assert entity.state() is None
            return
        wait_for(lambda: entity.state() is not None, f"a value for {entity.id}")
        starts_disabled = entity.id.startswith(("analog", "pin"))
        assert entity.config.get("enabled_by_default", True) != starts_disabled

    binary_sensor = sensor

    def event(self, entity):
        if entity.id == "notification":
            return  # `notify` tries it
        assert entity.events() == [], "it takes another key's events"
        self.daemon.poke(self.name, key=entity.config["name"].removeprefix("Key "))
        wait_for(lambda: entity.events()[:1] == ["press"])

    def run(self):
        assert {"notify", "line_1"} <= set(self.entities)
        assert {"display", "power"} & set(self.entities)
        for entity in self.entities.values():
            try:
                getattr(self, entity.platform)(entity)
            except AssertionError as error:
                raise AssertionError(f"{self.name} {entity.id}: {error}") from error
        settle(self.mqtt, self.name)
        results = self.mqtt.heard(f"displayd/{self.name}/result")
        assert not [result.text for result in results if result.json["status"] == "error"]


def test_every_entity_of_every_protocol_works(lab, broker, mqtt):
    # The displays of the demo, without its content and its key presses.
    config = "".join(f"[display {name}]\nprotocol = {name}\nport = emulator\n{tables['example']}\n"
                     for name, tables in read_tables(BUILD)["protocols"].items())
    daemon = lab.daemon(config, broker=broker)
    names = [state["name"] for state in daemon.http.get("/api/v1/displays").json["displays"]]
    assert len(names) >= len(list(ROOT.glob("protocols/*/adapter.c")))
    trials = [Trial(daemon, mqtt, name) for name in names]
    with ThreadPoolExecutor(len(trials)) as pool:
        list(pool.map(Trial.run, trials))
    HomeAssistant(mqtt).check_log()

    # The state of any other display, or none, as when a section changes or goes.
    states = ["", "{}", *(mqtt.latest(f"displayd/{name}/state").text for name in names)]
    for trial in trials:
        for entity in trial.entities.values():
            for state in states:
                entity.hear(f"displayd/{trial.name}/state", state)
            for key, topic in entity.config.items():
                if key.endswith("_topic"):
                    entity.hear(topic, "")


def test_the_entities_follow_the_panel(lab, broker, mqtt):
    config = KITCHEN.replace("none", "temperature analog2 pin5") + "keys = pin0:low pin3:high"
    daemon = start(lab, broker, mqtt, config)
    entities = HomeAssistant(mqtt).wait_device("kitchen", "temperature", "backlight")
    assert {name: entity.platform for name, entity in entities.items()} == {
        "notify": "notify", "dismiss": "button", "line_1": "text", "line_2": "text",
        "power": "switch", "backlight": "switch", "temperature": "sensor", "analog2": "sensor",
        "pin5": "binary_sensor", "key_pin0": "event", "key_pin3": "event",
        "last_error": "sensor", "next": "button", "notification": "event",
        **{f"output_{pin}": "switch" for pin in (1, 2, 4, 5, 6, 7)}}
    line = entities["line_1"]
    assert [entry["topic"] for entry in line.config["availability"]] == [
        "displayd/daemon/test/availability", "displayd/kitchen/availability"]
    for text in ("21.50", "True", "{'text': 'hi'}"):
        line.send(text)
        line.wait_state(text)
    daemon.kill()
    wait_for(lambda: not line.available())


def test_all_is_sent_again_when_home_assistant_or_the_broker_restarts(lab, broker, mqtt):
    start(lab, broker, mqtt, KITCHEN.replace("none", "temperature:3600"))
    mqtt.wait("displayd/kitchen/sensor/temperature")
    HomeAssistant(mqtt).wait_device("kitchen", "temperature", "backlight")
    topics = set(retained(broker))

    mqtt.clear()
    mqtt.publish("homeassistant/status", "offline")
    settle(mqtt)
    assert not mqtt.heard(CONFIGS)
    mqtt.publish("homeassistant/status", "online")
    wait_for(lambda: topics <= {message.topic for message in mqtt.messages})

    broker.restart()
    wait_retained_set(broker, "#", topics)


@pytest.mark.parametrize("answer", [None, REFUSE], ids=["mqtt5", "mqtt311"])
@pytest.mark.parametrize("change", ["reload", "restart"])
def test_only_our_own_stale_entities_are_removed(lab, broker, mqtt, answer, change):
    assistant = HomeAssistant(mqtt)
    lab.daemon(KITCHEN.replace("kitchen", "porch") + "[daemon]\nnode = test2", broker=broker)
    assistant.wait_device("porch", "backlight")
    with contextlib.closing(Relay(broker, answer)) as relay:
        daemon = start(lab, relay, mqtt, (KITCHEN + HALL).replace("none", "temperature"))
        for name in ("kitchen", "hall"):
            assistant.wait_device(name, "temperature", "backlight")
            mqtt.wait(f"displayd/{name}/sensor/temperature")
        mqtt.publish("homeassistant/notify/phone/notify/config", '{"name": "x"}', retain=True)
        settle(mqtt)
        before = set(retained(broker))

        daemon.configure(KITCHEN)
        getattr(daemon, change)()
        wait_retained_set(broker, "#", {topic for topic in before
                                        if "hall" not in topic and "temperature" not in topic})
        assert not [m.topic for m in mqtt.heard(CONFIGS) if not m.payload
                    and "hall" not in m.topic and "temperature" not in m.topic]
    assistant.check_log()


def test_a_display_that_moved_to_another_daemon_is_left_alone(lab, broker, mqtt):
    assistant = HomeAssistant(mqtt)
    first = start(lab, broker, mqtt, KITCHEN + HALL)
    unique_id = assistant.wait_device("hall")["line_1"].config["unique_id"]
    first.stop()
    lab.daemon(HALL + "[daemon]\nnode = other", broker=broker)
    assert assistant.wait_device("hall")["line_1"].config["unique_id"] == unique_id

    mqtt.clear()
    first.configure(KITCHEN)
    first.start()
    assistant.wait_device("kitchen")
    settle(mqtt)
    assert all(message.payload for message in mqtt.messages)


def test_turning_discovery_off_removes_the_entities(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt)
    HomeAssistant(mqtt).wait_device("kitchen")
    daemon.reload(KITCHEN + "[mqtt]\ndiscovery = false")
    wait_retained_set(broker, CONFIGS, set())

    daemon.reload(KITCHEN + "[mqtt]\ndiscovery_prefix = hub")
    mqtt.wait("hub/text/displayd_kitchen/line_1/config")
    assert not retained(broker, CONFIGS)
