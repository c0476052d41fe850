"""Plays Home Assistant's part. It knows a device from the discovery messages alone."""

import functools
import json
import re
from typing import Any

import jinja2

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
                                  "brightness_value_template"}),
    "number": ({"command_topic"}, STATE | {"command_template", "min", "max",
                                           "unit_of_measurement"}),
    "sensor": ({"state_topic"}, {"device_class", "state_class", "unit_of_measurement",
                                 "suggested_display_precision"}),
    "binary_sensor": ({"state_topic"}, set()),
    "event": ({"state_topic", "event_types"}, {"value_template", "device_class"}),
}
UNITS = {"temperature": "°C", "voltage": "V"}


@functools.cache
def compiled(template: str) -> jinja2.Template:
    return jinja2.Template(template, undefined=jinja2.StrictUndefined)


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
        assert self.config["device"]["identifiers"] and self.config["origin"]["name"]
        assert not any(set("+#") & set(value) for key, value in self.config.items()
                       if key.endswith("_topic"))
        if self.platform == "text":
            assert self.config["max"] <= 255
        if self.platform in ("sensor", "binary_sensor"):
            assert self.config.get("entity_category") != "config"
        if self.platform == "sensor" and "device_class" in self.config:
            assert self.config["unit_of_measurement"] == UNITS[self.config["device_class"]]

    def _render(self, template: str, message: Message) -> str:
        if template not in self.config:
            return message.text
        return compiled(self.config[template]).render(
            value=message.text, value_json=message.json).strip()

    def _latest(self, topic: str, template: str) -> str | None:
        message = self._mqtt.latest(self.config[topic])
        return message and self._render(template, message)

    def available(self) -> bool:
        assert self.config["availability_mode"] == "all"
        messages = [self._mqtt.latest(entry["topic"]) for entry in self.config["availability"]]
        return all(message and message.text == "online" for message in messages)

    def state(self) -> Any:
        """None while it is unknown."""
        text = self._latest("state_topic", "state_value_template" if self.platform == "light"
                            else "value_template")
        if text is None or self.platform == "text":
            assert len(text or "") <= self.config.get("max", 255)
            return text
        if self.platform in ("sensor", "number"):
            return None if text == "None" else float(text)
        return {self.config.get("state_on", self.config.get("payload_on", "ON")): True,
                self.config.get("state_off", self.config.get("payload_off", "OFF")): False}[text]

    def brightness(self) -> int:
        """From 0 to 255."""
        level = float(self._latest("brightness_state_topic", "brightness_value_template"))
        return round(level / self.config["brightness_scale"] * 255)

    def events(self) -> list[str]:
        payloads = [self._render("value_template", message)
                    for message in self._mqtt.heard(self.config["state_topic"])
                    if not message.retain]
        types = [json.loads(payload)["event_type"] for payload in payloads if payload]
        assert set(types) <= set(self.config["event_types"])
        return types

    def send(self, value: Any) -> None:
        """For text, notify and number."""
        template = compiled(self.config.get("command_template", "{{ value }}"))
        self._mqtt.publish(self.config["command_topic"], template.render(value=value))

    def press(self) -> None:
        self.send(self.config.get("payload_press", "PRESS"))

    def turn(self, on: bool, brightness: int | None = None) -> None:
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

    def wait_device(self, device: str) -> dict[str, Entity]:
        """Until it is available, with all its entities."""
        wait_for(lambda: any(entity.available() for entity in self.entities(device).values()),
                 f"the device {device} to be available")
        self._mqtt.command(device)
        return self.entities(device)
