"""What the entities say in Home Assistant, and the script blueprint."""

import json
import socket

import pytest
import yaml

from harness import ROOT, run_displayd, wait_equal, wait_for
from home_assistant import HomeAssistant, render
from mqtt_support import ONLINE, retained, settle, start

CFA635 = "[display kitchen]\nprotocol = crystalfontz\nport = emulator\nmodel = cfa635\n"
CFA533 = CFA635.replace("cfa635", "cfa533")
TEMPERATURE = "homeassistant/sensor/displayd_kitchen/temperature/config"


def section(protocol, *options):
    return "\n".join([f"[display kitchen]\nprotocol = {protocol}\nport = emulator", *options, ""])


@pytest.fixture
def assistant(mqtt):
    """It must have logged nothing by the end of the test."""
    assistant = HomeAssistant(mqtt)
    yield assistant
    assistant.check_log()


def look(daemon):
    return daemon.http.get("/api/v1/displays/kitchen/emulator").json


def restart(daemon, mqtt):
    daemon.stop()
    mqtt.wait_retained(ONLINE, "offline")
    daemon.start()
    mqtt.wait_retained(ONLINE, "online")


def test_changing_renaming_and_removing_a_display_log_nothing(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA635)
    assistant.wait_device("kitchen")
    mqtt.command("kitchen", brightness=200)
    daemon.reload(CFA533)
    wait_for(lambda: "line_4" not in assistant.entities("kitchen"))
    daemon.reload(CFA533.replace("kitchen", "hall"))
    assistant.wait_device("hall")
    daemon.reload("")
    wait_equal(lambda: set(retained(broker)),
               {"displayd/daemon/test/availability", "displayd/daemon/test/owner"})


def test_a_line_is_the_main_screens_text_as_it_was_set(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA533)
    entities = assistant.wait_device("kitchen")
    lines = [entities["line_1"], entities["line_2"]]
    long = "The washing machine is done"
    for command, expected in [
        ({"line1": long}, [long, ""]),
        ({"screen": "other", "text": "Other", "priority": 1, "notify": "Bell"}, [long, ""]),
        ({"line2": "Küche {{ 1 }}"}, [long, "Küche {{ 1 }}"]),
        ({"text": "one\ntwo\nthree"}, ["one", "two"]),
        ({"line1": ""}, ["", "two"]),
        ({"line1": {"value": 21.25, "decimals": 1, "prefix": "In ", "suffix": "°C"},
          "line2": {"value": 7}}, ["In 21.3°C", "7"]),
        ({"line1": {"countdown": 300}, "line2": {"clock": "%H:%M"}}, ["", ""]),
        ({"line1": ["Garden", {"fill": "."}, {"value": 21.25, "decimals": 1}, {"fill": " "}],
          "line2": {"text": [{"icon": "bell"}, "Door ", 2], "align": "right"}},
         ["Garden 21.3", "Door 2"]),
        ({"line1": ["Tea ", {"countdown": 300}], "line2": {"text": "12", "size": 1}}, ["", "12"]),
        ({"text": ["one", "two"], "line1": []}, ["", "two"]),
        ({"line1": None}, ["one", "two"]),
        ({"text": "x" * 300}, ["x" * 255, ""]),
        ({"remove": True}, ["", ""]),
    ]:
        assert daemon.command("kitchen", **command)["status"] != "error"
        wait_equal(lambda: [line.state() for line in lines], expected)


@pytest.mark.parametrize("more, under_text", [("", 30), ("line2 = 7seg 4", 0)],
                         ids=["alone", "beside digits"])
def test_a_bar_has_a_state(lab, broker, mqtt, assistant, more, under_text):
    daemon = start(lab, broker, mqtt, section("mca2x16", "baud = 57600", "line1 = bar 4", more))
    entities = assistant.wait_device("kitchen")
    for command, expected in [
            ({"line1": {"bar": 42.5}}, 42.5), ({"line1": "60%"}, 60), ({"line1": 250}, 100),
            ({"line1": {"value": -3}}, 0), ({"line1": {"segments": [1]}}, None),
            ({"line1": [{"fill": " "}, {"bar": 20}]}, 20), ({"line1": {"text": "70"}}, 70),
            ({"text": "30"}, under_text)]:
        assert daemon.command("kitchen", **command)["status"] == "done"
        entities["line_1"].wait_state(expected)
    if "line_2" in entities:
        entities["line_2"].wait_state("30")


@pytest.mark.parametrize("config, entity, darkeners", [
    (CFA635, "display", [{"brightness": 0}, {"backlight": False},
                         {"brightness": 0, "backlight": False, "power": False}]),
    (section("hd44780"), "backlight", [{"brightness": 0}]),
], ids=["light", "switch"])
def test_turning_on_lights_the_glass(lab, broker, mqtt, assistant, config, entity, darkeners):
    daemon = start(lab, broker, mqtt, config)
    lamp = assistant.wait_device("kitchen")[entity]
    daemon.command("kitchen", brightness=40)
    lit = look(daemon)["brightness"]
    assert lit > 0
    for command in darkeners:
        daemon.command("kitchen", **command)
        assert look(daemon)["brightness"] == 0
        lamp.wait_state(False)
        lamp.turn(True)
        lamp.wait_state(True)
        wait_equal(lambda: look(daemon)["brightness"], lit)


def test_a_probe_that_is_not_fitted_never_has_an_entity(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA635 + "probes = 4\n")
    assistant.wait_device("kitchen", "temperature")  # the emulator has this one
    restart(daemon, mqtt)
    assistant.wait_device("kitchen")
    messages = mqtt.heard("homeassistant/sensor/+/+/config")
    assert {m.topic.split("/")[3] for m in messages} == {"last_error", "temperature"}
    assert all(message.payload for message in messages)


def test_a_probe_keeps_its_entity_while_the_display_is_away(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA635)
    assistant.wait_device("kitchen", "temperature")
    daemon.configure(CFA635.replace("emulator", str(lab.path("unplugged"))))
    restart(daemon, mqtt)
    for _ in range(3):  # a sweep takes a round trip to the broker and back
        settle(mqtt)
    assert TEMPERATURE in retained(broker)


def test_a_refused_command_is_logged_and_is_the_last_error(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA635)
    entities = assistant.wait_device("kitchen")
    error = entities["last_error"]
    assert error.config["entity_category"] == "diagnostic"
    entities["notify"].send("x" * 2000)
    message = mqtt.wait("displayd/kitchen/result", lambda m: "error" in m.json).json["error"]
    error.wait_state(message["message"])
    assert set(error.attributes()) == {"time"}
    daemon.wait_log(f"kitchen: a command over MQTT failed: {message['message']}")

    daemon.poke("kitchen", power=False)
    mqtt.wait_retained("displayd/kitchen/availability", "offline")
    entities["notify"].send("Hello")
    wait_for(lambda: "offline" in error.state())
    assert error.available() and not entities["notify"].available()
    daemon.forgive_losses()


def test_a_flood_of_refusals_does_not_flood_the_log(lab, broker, mqtt, assistant):
    daemon = start(lab, broker, mqtt, CFA635)
    error = assistant.wait_device("kitchen")["last_error"]
    for number in [0] * 50 + list(range(100)):
        mqtt.publish("displayd/kitchen/set", {f"key{number}": 1})
    wait_for(lambda: "key99" in (error.state() or ""))
    assert daemon.log().count("a command over MQTT failed") == 10
    assert daemon.log().count('"key0"') == 1
    assert daemon.log().count("more commands are failing") == 1


@pytest.mark.parametrize("config, manufacturer, model", [
    (CFA533, "Crystalfontz", "CFA533"),
    (section("hd44780", "columns = 20", "rows = 4"), "Hitachi", "HD44780 20x4"),
    (section("matrixorbital", "model = vk", "rows = 2"), "Matrix Orbital", "VK 20x2"),
    (section("matrixorbital", "model = adafruit"), "Adafruit", "USB + serial backpack 16x2"),
])
def test_the_device_has_its_model_and_version(lab, broker, mqtt, assistant, config, manufacturer,
                                              model):
    daemon = start(lab, broker, mqtt, config)
    device = assistant.wait_device("kitchen")["notify"].config["device"]
    assert (device["manufacturer"], device["model"]) == (manufacturer, model)
    assert daemon.state("kitchen")["capabilities"]["model"] == model
    assert device["sw_version"] == run_displayd("--version").stdout.split()[1]
    assert "configuration_url" not in device, "a page on loopback cannot be reached"


@pytest.mark.skipif(not socket.has_dualstack_ipv6(), reason="there is no IPv6")
def test_the_device_links_to_its_page_while_that_is_beyond_loopback(lab, broker, mqtt, assistant):
    def link():
        return assistant.entities("kitchen")["notify"].config["device"].get("configuration_url")
    daemon = start(lab, broker, mqtt, CFA635)
    assistant.wait_device("kitchen")
    address = f"[::ffff:127.0.0.1]:{daemon.port}"  # which the config takes for another network's
    daemon.reload(f"{CFA635}[http]\nlisten = {address}\ntoken = secret\n")
    wait_equal(link, f"http://{address}/#kitchen")
    daemon.reload(f"{CFA635}[http]\nlisten = off\n")
    wait_equal(link, None)


class BlueprintLoader(yaml.SafeLoader):
    yaml_constructors = {**yaml.SafeLoader.yaml_constructors,
                         "!input": lambda loader, node: loader.construct_scalar(node)}


def run_blueprint(inputs, **fields):
    """The topic and the payload that a script made from the blueprint publishes."""
    script = yaml.load((ROOT / "config/home-assistant/notification.yaml").read_text(),
                       BlueprintLoader)
    assert script["blueprint"]["domain"] == "script" and set(fields) <= set(script["fields"])
    declared = script["blueprint"]["input"]
    variables = {name: inputs.get(source) or declared[source]["default"]
                 for name, source in script["variables"].items()}
    (action,) = script["sequence"]
    assert action["action"] == "mqtt.publish"
    return [render(action["data"][key], **variables, **fields) for key in ("topic", "payload")]


def test_the_blueprint_sends_only_what_was_given():
    def notify(**fields):
        return json.loads(run_blueprint({"display": "hall"}, **fields)[1])["notify"]
    assert notify(message=21.5) == {"text": "21.5"}
    assert notify(message='"a"\\ {{ b }}') == {"text": '"a"\\ {{ b }}'}
    assert notify(message="a", title="", priority=0, beep=False) == {"text": "a"}
    assert notify(message="a", title=0, duration=0, priority=2, beep=True) == {
        "text": "0\na", "duration": 0, "priority": 2, "beep": True}
    assert run_blueprint({"display": "hall", "prefix": "home/lcd"}, message="a")[0] == \
        "home/lcd/hall/set"


def test_the_blueprint_reaches_the_glass_and_the_buzzer(lab, broker, mqtt):
    daemon = start(lab, broker, mqtt, section("ks480", "glass = demo", "buzzer = both"))
    mqtt.publish(*run_blueprint({"display": "kitchen"}, title="DOOR", message="123456",
                                duration=0, beep=True))
    assert mqtt.wait("displayd/kitchen/result").json["status"] == "done"
    daemon.wait_shown("kitchen", "DOOR", "123456")
    wait_equal(lambda: look(daemon)["details"]["beeps"], 1)

    mqtt.publish(*run_blueprint({"display": "kitchen"}, message="FIRE", duration=0, priority=1))
    daemon.wait_shown("kitchen", "FIRE")
