"""Runs the recipes as they stand in docs/recipes.md."""

import contextlib
import datetime
import json
import os
import re
import signal
import subprocess
import time

import pytest
import yaml

import home_assistant
from harness import ROOT, wait_equal, wait_for

PAGE = (ROOT / "docs" / "recipes.md").read_text()
DOORBELL, OUTDOOR, PLAYING, SOLAR, ADDRESS, CLOCK, KEY = re.findall(r"(?m)^## (.*)", PAGE)
DAY_AND_NIGHT = [(12, 100), (23, 5), (3, 5)]


def block(language, recipe=None):
    text = PAGE.split(f"\n## {recipe}\n")[1] if recipe else PAGE
    return re.search(rf"```{language}\n(.*?)```", text.split("\n## ")[0], re.DOTALL)[1]


def zone_at(hour):
    """A time zone in which this hour has just begun."""
    return f"UTC+{time.strftime('%H:%M', time.gmtime(time.time() - hour * 3600))}"


class Kitchen:
    """The page's config on a private broker, with its display online."""

    def __init__(self, lab, more_config="", env=None):
        self.lab, self.env = lab, env or {}
        self.broker = lab.broker("log_type all")
        self.mqtt = lab.mqtt(self.broker)
        config = block("ini").replace("localhost", "127.0.0.1") + more_config
        self.daemon = lab.daemon(config, broker=self.broker, env=env)
        self.mqtt.wait_retained("displayd/kitchen/availability", "online")
        self.wait_subscriber("displayd/kitchen/set")

    def wait_subscriber(self, topic):
        self.broker.wait_log(f"\t{topic}")

    def wait_brightness(self, level):
        wait_equal(lambda: self.daemon.state("kitchen")["settings"]["effective_brightness"], level)

    def spread(self, left, right):
        columns = self.daemon.state("kitchen")["capabilities"]["lines"][0]["columns"]
        return left.ljust(columns - len(right)) + right

    def wait_clock(self, hour):
        wait_for(lambda: re.fullmatch(rf"{hour:02}:\d\d", self.daemon.state("kitchen")["shown"][0]),
                 "the clock")

    @contextlib.contextmanager
    def shell(self, recipe):
        """Runs a recipe meanwhile. Its addresses become those of this test."""
        script = block("sh", recipe).replace(":8470/", f":{self.daemon.port}/")
        script = re.sub(r"mosquitto_[ps]ub", rf"\g<0> -h 127.0.0.1 -p {self.broker.port}", script)
        with subprocess.Popen(["sh", "-ec", script], env={**os.environ, **self.env},
                              start_new_session=True) as process:
            try:
                yield process
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    def entity(self, entity_id):
        """The discovery message of the entity that Home Assistant would give this id."""
        def has_the_id(message):
            name = f"{message.json['device']['name']} {message.json['name']}"
            return f"{message.topic.split('/')[1]}.{name.lower().replace(' ', '_')}" == entity_id
        return self.mqtt.wait("homeassistant/+/+/+/config", has_the_id).json


def test_config_doorbell(lab):
    kitchen = Kitchen(lab, block("ini", DOORBELL))
    kitchen.mqtt.publish("zigbee2mqtt/doorbell", {"action": "", "battery": 90})
    kitchen.mqtt.publish("zigbee2mqtt/doorbell", {"action": "single"})
    kitchen.daemon.wait_shown("kitchen", "Ding dong")
    assert kitchen.daemon.state("kitchen")["notifications"] == 1


def test_config_outdoor_temperature(lab):
    kitchen = Kitchen(lab, block("ini", OUTDOOR))
    kitchen.mqtt.publish("zigbee2mqtt/garden", {"temperature": 21.46}, retain=True)
    kitchen.daemon.wait_shown("kitchen", "Garden 21.5°C")
    kitchen.mqtt.publish("zigbee2mqtt/garden", {"temperature": None})
    kitchen.mqtt.publish("zigbee2mqtt/garden", {"temperature": -3.46})
    kitchen.daemon.wait_shown("kitchen", "Garden -3.5°C")


def test_config_what_is_playing(lab):
    kitchen = Kitchen(lab, block("ini", PLAYING))
    kitchen.daemon.command("kitchen", text="covered")
    kitchen.mqtt.publish("shairport/artist", "Nina Simone")
    for title in ("Sinnerman", "Feeling Good"):
        kitchen.mqtt.publish("shairport/title", title)
        kitchen.daemon.wait_shown("kitchen", "Nina Simone", title)


def test_config_solar_power(lab):
    kitchen = Kitchen(lab, block("ini", SOLAR))
    kitchen.mqtt.publish("solar/ac/power", "3249.7")
    kitchen.mqtt.publish("meter/status", {"total": -1870.4})
    kitchen.daemon.wait_shown("kitchen", kitchen.spread("Sun", "3.2 kW"),
                              kitchen.spread("Grid", "-1870 W"))


def test_config_clock_with_address(lab):
    kitchen = Kitchen(lab, block("ini", ADDRESS), env={"TZ": zone_at(12)})
    wait_for(lambda: re.fullmatch(r"test +12:\d\d", kitchen.daemon.state("kitchen")["shown"][0]),
             "the clock")
    addresses = subprocess.check_output(["hostname", "-I"], text=True).split()
    assert kitchen.daemon.state("kitchen")["shown"][1] in (addresses or ["--"])
    kitchen.daemon.command("kitchen", text="other")
    kitchen.daemon.wait_shown("kitchen", "other")


@pytest.mark.parametrize("hour, level", DAY_AND_NIGHT)
def test_shell_clock(lab, hour, level):
    kitchen = Kitchen(lab, "brightness = 50\n", env={"TZ": zone_at(hour)})
    with kitchen.shell(CLOCK) as script:
        assert script.wait() == 0
    kitchen.wait_clock(hour)
    kitchen.wait_brightness(level)


def test_shell_key(lab):
    kitchen = Kitchen(lab)
    with kitchen.shell(KEY):
        kitchen.wait_subscriber("displayd/kitchen/key")
        for key in ("up", "enter", "enter"):
            kitchen.daemon.poke("kitchen", key=key)
        wait_equal(lambda: [m.json["event_type"] for m in kitchen.mqtt.heard("displayd/+/key")],
                   ["press", "release"] * 3)
        wait_equal(lambda: [m.json for m in kitchen.mqtt.heard("zigbee2mqtt/lamp/set")],
                   [{"state": "TOGGLE"}] * 2)


@pytest.mark.parametrize("hour, level", DAY_AND_NIGHT[:2])
def test_config_clock(lab, hour, level):
    kitchen = Kitchen(lab, block("ini", CLOCK), env={"TZ": zone_at(hour)})
    kitchen.wait_clock(hour)
    kitchen.wait_brightness(level)


def render(template, state="", hour=0, **variables):
    """With those of Home Assistant's functions that the recipes use."""
    return home_assistant.render(
        template, states=lambda _: state, now=lambda: datetime.time(hour),
        is_number=lambda text: bool(re.fullmatch(r"-?\d+(\.\d+)?", text)), **variables)


def run_automation(kitchen, recipe, **world):
    """Returns whether its conditions held. As when Home Assistant starts, entities do nothing."""
    automation = yaml.safe_load(block("yaml", recipe))
    assert automation["alias"] and all("trigger" in each for each in automation["triggers"])
    if any(render(condition["value_template"], **world) != "True"
           for condition in automation.get("conditions", [])):
        return False
    for action in automation["actions"]:
        data = {key: render(value, **world) for key, value in action.get("data", {}).items()}
        if action["action"] == "mqtt.publish":
            kitchen.mqtt.publish(data["topic"], data["payload"])
    return True


def test_home_assistant_payloads(lab):
    kitchen = Kitchen(lab, env={"TZ": zone_at(12)})
    for hour, level in [(6, 5), (7, 100), (22, 5)]:
        assert run_automation(kitchen, CLOCK, hour=hour)
        kitchen.wait_brightness(level)
    kitchen.wait_clock(12)
    kitchen.daemon.command("kitchen", screen="clock", remove=True)

    assert not run_automation(kitchen, OUTDOOR, state="unavailable")
    assert run_automation(kitchen, OUTDOOR, state="21.46")
    kitchen.daemon.wait_shown("kitchen", "Garden 21.5°C")
    assert run_automation(kitchen, DOORBELL)
    kitchen.daemon.wait_shown("kitchen", "Ding dong")

    key = kitchen.entity(yaml.safe_load(block("yaml", KEY))["triggers"][0]["entity_id"])
    states = {kind: {"attributes": {"event_type": kind}} for kind in key["event_types"]}

    def toggles(before, after):
        return run_automation(kitchen, KEY, trigger={"from_state": before, "to_state": after})
    assert [kind for kind in states if toggles(states["release"], states[kind])] == ["press"]
    assert not toggles(states["press"], None), "the entity is removed"
    assert not toggles(None, states["press"]), "it is added, with the state that it last had"


@pytest.mark.parametrize("recipe", [DOORBELL, KEY])
def test_node_red_flows_are_wired_up(recipe):
    nodes = {node["id"]: node for node in json.loads(block("json", recipe))}
    targets = {target for node in nodes.values() for output in node.get("wires", [])
               for target in output}
    assert targets == {name for name in nodes if nodes[name]["type"] in ("function", "mqtt out")}
    assert all(nodes[node["broker"]]["type"] == "mqtt-broker" for node in nodes.values()
               if node["type"] in ("mqtt in", "mqtt out"))
    # Node-RED takes any such value for a reference, and refuses the node as circular.
    assert all(list(node.values()).count(name) == 1 for name, node in nodes.items())


def run_flow(recipe, topic, payload, retain=False):
    """What the flow publishes for a message, as (topic, payload), or None."""
    nodes = {node["type"]: node for node in json.loads(block("json", recipe))}
    assert (nodes["mqtt in"]["topic"], nodes["mqtt in"]["datatype"]) == (topic, "json")
    message = json.dumps({"topic": topic, "payload": payload, "retain": retain})
    script = f"JSON.stringify((msg => {{ {nodes['function']['func']} }})({message}))"
    result = json.loads(subprocess.check_output(["node", "-p", script]))
    return result and (nodes["mqtt out"]["topic"], result["payload"])


def test_node_red_functions(lab):
    kitchen = Kitchen(lab)
    bell = "zigbee2mqtt/doorbell"
    assert run_flow(DOORBELL, bell, {"action": ""}) is None
    assert run_flow(DOORBELL, bell, {"action": "single"}, retain=True) is None
    kitchen.mqtt.publish(*run_flow(DOORBELL, bell, {"action": "single"}))
    kitchen.daemon.wait_shown("kitchen", "Ding dong")

    key = "displayd/kitchen/key"
    kitchen.daemon.poke("kitchen", key="enter")
    kitchen.mqtt.wait(key, lambda message: message.json["event_type"] == "release")
    assert [run_flow(KEY, key, message.json) for message in kitchen.mqtt.heard(key)
            if message.json["event_type"] != "hold"] == [
        ("zigbee2mqtt/lamp/set", {"state": "TOGGLE"}), None]
