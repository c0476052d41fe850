"""Someone who sends commands to one display, and keeps the books on it."""

import collections
import http.client
import itertools
import random
import threading
from dataclasses import dataclass, field
from typing import Any, Mapping

from harness import Device, HttpClient, Message, MqttClient

from . import commands
from .actions import Tally
from .commands import Command
from .fleet import Display
from .model import Model, Write, mismatch
from .readings import Gauge

MQTT_PATIENCE = 0.5  # then the next command goes out, and this one's result may come late
MEAN_PAUSE = 0.1
ACTION_ERRORS = ("offline", "timeout", "device_error", "queue_full")


@dataclass
class Request:
    command: Command
    write: Write
    result: Mapping[str, Any] | None = None
    answered: threading.Event = field(default_factory=threading.Event)


def _is_fitting(command: Command, result: Mapping[str, Any]) -> bool:
    error = result.get("error")
    if command.invalid:
        return bool(error and error["code"] == "invalid_command")
    return not error or "is stopping" in error["message"] or \
        (command.acts and error["code"] in ACTION_ERRORS)


def _was_refused(result: Mapping[str, Any]) -> bool:
    """Before any of it was applied."""
    error = result.get("error", {})
    return error.get("code") == "queue_full" or \
        any(words in error.get("message", "") for words in ("not kept for later", "is stopping"))


class User:
    def __init__(self, display: Display, device: Device, web: HttpClient, mqtt: MqttClient,
                 seed: int, findings: list[str]) -> None:
        self.display, self.device = display, device
        self.model = Model(display)
        self.tally = display.action and Tally(device, display.action.counter, findings)
        self.gauges = {sensor.name: Gauge(device, sensor, findings) for sensor in display.sensors}
        self.counts: collections.Counter[str] = collections.Counter()
        self.dice = random.Random(f"{seed} {display.name}")
        self._web, self._mqtt, self._findings = web, mqtt, findings
        self._requests: dict[int, Request] = {}
        self._ids = itertools.count(1)

    def _find(self, what: str) -> None:
        self._findings.append(f"{self.display.name}: {what}")

    def _open(self, command: Command, retained: bool = False) -> tuple[Request, dict[str, Any]]:
        if command.counted and self.tally:
            self.tally.allow()
        identity = next(self._ids)
        self._requests[identity] = Request(command, self.model.begin(command.values, retained))
        return self._requests[identity], {**command.body, "id": identity}

    def _close(self, request: Request, result: Mapping[str, Any]) -> None:
        command = request.command
        if request.result and not (request.write.retained and request.write.exposed):
            self._find(f"{command.body} got {request.result}, and then {result} too")
        if not _is_fitting(command, result):
            self._find(f"{command.body} got {result}")
        if "read" in command.body and "data" in result:
            self.gauges[command.body["read"]].check(result["data"]["value"])
        self.model.end(request.write, accepted="error" not in result)
        self.counts[result["status"]] += 1
        request.result = result
        request.answered.set()

    def post(self, command: Command) -> Request:
        request, body = self._open(command)
        self.counts["over HTTP"] += 1
        try:
            result = self._web.post(f"/api/v1/displays/{self.display.name}", body).json
        except TimeoutError:
            self._find(f"{body} got no result")
        except (ConnectionError, http.client.HTTPException):
            self.model.end(request.write, accepted=False)
        else:
            self._close(request, result)
        return request

    def publish(self, command: Command, retained: bool = False,
                patience: float = MQTT_PATIENCE) -> Request:
        request, body = self._open(command, retained)
        self.counts["over MQTT"] += 1
        self._mqtt.publish(f"displayd/{self.display.name}/set", body, retain=retained)
        request.answered.wait(patience)
        return request

    def hear(self, levels: list[str], message: Message) -> None:
        """`levels` are those of its topic after the display's name."""
        if levels == ["result"] and message.json.get("id") in self._requests:
            self._close(self._requests[message.json["id"]], message.json)
        elif levels[0] == "sensor" and levels[1] in self.gauges and message.payload:
            self.gauges[levels[1]].hear(float(message.text))
        elif levels == ["key"] and self.display.checksum:
            self._find(f"a wrong reading: nobody touched a key, and it sent {message.text}")

    def _send_one(self) -> None:
        command, way = commands.draw(self.dice, self.display), self.dice.random()
        if command.then:
            self.post(command)
            self.post(command.then)
            return
        request = self.post(command) if way < 0.5 else self.publish(command, retained=way > 0.95)
        if command.counted and self.tally:
            result = request.result
            self.tally.audit(bool(result and (result["status"] == "done" or _was_refused(result))))

    def work(self, stop: threading.Event) -> None:
        while not stop.wait(self.dice.expovariate(1 / MEAN_PAUSE)):
            self._send_one()
            if self.gauges and self.dice.random() < 0.1:
                self.dice.choice(list(self.gauges.values())).move(self.dice)

    def complaint(self) -> str | None:
        """What is not yet as it should be."""
        wrong = mismatch(self.display, self.model.expectation(), self.device.look())
        return wrong or next(filter(None, (gauge.lag() for gauge in self.gauges.values())), None)

    def close_round(self) -> None:
        if self.tally:
            self.tally.close_round()
        for gauge in self.gauges.values():
            gauge.close_round()
        for values in self.model.expectation().values():
            self.counts["slots"] += 1
            self.counts["exact slots"] += len(values) == 1
