"""Plays Home Assistant's part. It knows a device from the discovery messages alone."""

import contextlib
import functools
import json
import re
from typing import Any, Callable

import jinja2
import jinja2.sandbox

from harness import Message, MqttClient, wait_equal, wait_for

TOPIC = re.compile(r"homeassistant/(\w+)/([a-zA-Z0-9_-]+)/([a-zA-Z0-9_-]+)/config")

COMMON = {"name", "unique_id", "device", "origin", "availability", "availability_mode",
          "entity_category", "enabled_by_default"}
STATE = {"state_topic", "value_template"}
# For each platform, the keys that it requires and the others that this player understands.
KEYS = {
    "text": ({"command_topic"}, STATE | {"max"}),
    "notify": ({"command_topic"}, set()),
    "button": ({"command_topic"}, {"payload_press"}),
    "switch": ({"command_topic"}, STATE | {"payload_on", "payload_off", "state_on", "state_off"}),
    "light": ({"command_topic"}, {"state_topic", "state_value_template", "brightness_scale",
                                  "brightness_command_topic", "brightness_state_topic",
                                  "brightness_value_template", "payload_on", "rgb_command_topic",
                                  "rgb_state_topic", "rgb_value_template"}),
    "number": ({"command_topic"}, STATE | {"command_template", "min", "max",
                                           "unit_of_measurement"}),
    "sensor": ({"state_topic"}, {"device_class", "state_class", "unit_of_measurement",
                                 "suggested_display_precision", "value_template",
                                 "json_attributes_topic", "json_attributes_template"}),
    "binary_sensor": ({"state_topic"}, set()),
    "event": ({"state_topic", "event_types"}, {"value_template", "device_class"}),
}
UNITS = {"temperature": "°C", "voltage": "V"}
DEVICE = {"identifiers", "name", "manufacturer", "model", "sw_version", "configuration_url"}
MAX_STATE = 255

# Home Assistant logs each use of an undefined value. Here it raises.
JINJA = jinja2.sandbox.ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined)
JINJA.filters["to_json"] = json.dumps


@functools.cache
def compiled(template: str) -> jinja2.Template:
    return JINJA.from_string(template)


def render(template: str, **variables: Any) -> str:
    return compiled(template).render(**variables).strip()


class Entity:
    def __init__(self, mqtt: MqttClient, discovery: Message) -> None:
        self._mqtt = mqtt
        self.platform, _, self.id = TOPIC.fullmatch(discovery.topic).groups()
        self.config = discovery.json
        assert discovery.retain
        self._validate()

    def _validate(self) -> None:
        required, optional = KEYS[self.platform]
        assert required | {"unique_id", "device", "origin"} <= set(self.config)
        assert set(self.config) <= required | optional | COMMON
        assert set(self.config["device"]) <= DEVICE
        assert self.config["device"]["identifiers"] and self.config["origin"]["name"]
        assert not any(set("+#") & set(value) for key, value in self.config.items()
                       if key.endswith("_topic"))
        if self.platform == "text":
            assert self.config["max"] <= MAX_STATE
        if self.platform in ("sensor", "binary_sensor"):
            assert self.config.get("entity_category") != "config"
        if self.platform == "sensor" and "device_class" in self.config:
            assert self.config["unit_of_measurement"] == UNITS[self.config["device_class"]]

    def _render(self, template: str, text: str) -> str:
        if template not in self.config:
            return text
        variables = {"value": text}
        with contextlib.suppress(ValueError):
            variables["value_json"] = json.loads(text)
        return render(self.config[template], **variables)

    # Each of the next five reads one payload. It raises where Home Assistant would log a
    # complaint, and gives None where that would leave the entity alone, or make it unknown.

    def _read_state(self, text: str) -> Any:
        text = self._render("state_value_template" if self.platform == "light"
                            else "value_template", text)
        if self.platform == "text" or self.platform == "sensor" and not (
                {"state_class", "unit_of_measurement"} & set(self.config)):
            assert len(text) <= self.config.get("max", MAX_STATE)
            return None if self.platform == "sensor" and text == "None" else text
        if text in ("", "None"):
            return None
        if self.platform in ("sensor", "number"):
            assert self.platform == "sensor" or \
                self.config["min"] <= float(text) <= self.config["max"]
            return float(text)
        return {self.config.get("state_on", self.config.get("payload_on", "ON")): True,
                self.config.get("state_off", self.config.get("payload_off", "OFF")): False}[text]

    def _read_event(self, text: str) -> str | None:
        text = self._render("value_template", text)
        assert not text or json.loads(text)["event_type"] in self.config["event_types"]
        return json.loads(text)["event_type"] if text else None

    def _read_brightness(self, text: str) -> int | None:
        level = float(self._render("brightness_value_template", text) or 0)
        return round(level / self.config["brightness_scale"] * 255) or None

    def _read_rgb(self, text: str) -> tuple[int, ...] | None:
        text = self._render("rgb_value_template", text)
        assert not text or re.fullmatch(r"\d+,\d+,\d+", text)
        return tuple(map(int, text.split(","))) if text else None

    def _read_attributes(self, text: str) -> dict[str, Any]:
        return dict(json.loads(self._render("json_attributes_template", text)))

    def hear(self, topic: str, text: str) -> None:
        """Raises if Home Assistant would complain of this message."""
        readers = {
            "state_topic": self._read_event if self.platform == "event" else self._read_state,
            "brightness_state_topic": self._read_brightness,
            "rgb_state_topic": self._read_rgb,
            "json_attributes_topic": self._read_attributes}
        for key, read in readers.items():
            if self.config.get(key) == topic:
                try:
                    read(text)
                except Exception as error:
                    raise AssertionError(f"{self.id} cannot take {text!r}: {error!r}") from error

    def _latest(self, topic: str, read: Callable[[str], Any]) -> Any:
        message = self._mqtt.latest(self.config[topic])
        return message and read(message.text)

    def available(self) -> bool:
        assert self.config["availability_mode"] == "all"
        messages = [self._mqtt.latest(entry["topic"]) for entry in self.config["availability"]]
        return all(message and message.text == "online" for message in messages)

    def state(self) -> Any:
        """None while it is unknown."""
        return self._latest("state_topic", self._read_state)

    def brightness(self) -> int | None:
        """From 1 to 255."""
        return self._latest("brightness_state_topic", self._read_brightness)

    def rgb(self) -> tuple[int, ...] | None:
        return self._latest("rgb_state_topic", self._read_rgb)

    def attributes(self) -> dict[str, Any] | None:
        return self._latest("json_attributes_topic", self._read_attributes)

    def events(self) -> list[str]:
        messages = self._mqtt.heard(self.config["state_topic"])
        return list(filter(None, (self._read_event(m.text) for m in messages if not m.retain)))

    def send(self, value: Any) -> None:
        """For text, notify and number."""
        template = self.config.get("command_template")
        self._mqtt.publish(self.config["command_topic"],
                           render(template, value=value) if template else value)

    def press(self) -> None:
        self.send(self.config.get("payload_press", "PRESS"))

    def turn(self, on: bool, brightness: int | None = None,
             rgb: tuple[int, int, int] | None = None) -> None:
        if rgb:
            self._mqtt.publish(self.config["rgb_command_topic"], ",".join(map(str, rgb)))
        if brightness:
            level = max(1, round(brightness / 255 * self.config["brightness_scale"]))
            self._mqtt.publish(self.config["brightness_command_topic"], level)
        self.send(self.config.get("payload_on", "ON") if on
                  else self.config.get("payload_off", "OFF"))

    def wait_state(self, expected: Any) -> None:
        wait_equal(self.state, expected)


class HomeAssistant:
    def __init__(self, mqtt: MqttClient) -> None:
        self._mqtt = mqtt

    def entities(self, device: str) -> dict[str, Entity]:
        """Those of the device with that name, by their ids."""
        latest = {m.topic: m for m in self._mqtt.messages if TOPIC.fullmatch(m.topic)}
        entities = [Entity(self._mqtt, message) for message in latest.values() if message.payload]
        assert len({entity.config["unique_id"] for entity in entities}) == len(entities)
        return {e.id: e for e in entities if e.config["device"]["name"] == device}

    def wait_device(self, device: str, *late: str) -> dict[str, Entity]:
        """Until it is available, with all its entities, of which `late` wait for the device."""
        def is_available() -> bool:
            entities = self.entities(device)
            return {"notify", *late} <= set(entities) and entities["notify"].available()
        wait_for(is_available, f"the device {device} to be available")
        self._mqtt.command(device)
        return self.entities(device)

    def check_log(self) -> None:
        """Gives each message so far to the entities that there were at its time."""
        entities = {}
        for message in list(self._mqtt.messages):
            if not TOPIC.fullmatch(message.topic):
                for entity in entities.values():
                    entity.hear(message.topic, message.payload.decode(errors="replace"))
            elif message.payload and "displayd" in message.topic:
                entities[message.topic] = Entity(self._mqtt, message)
            else:
                entities.pop(message.topic, None)
