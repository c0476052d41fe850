"""The daemon, the broker, the emulated devices and their users, wired together."""

import contextlib
import math
import os
import time
from typing import Any, Sequence

from harness import Lab, Message
from harness.bus import FakeBus

from .fleet import Display, locate
from .user import User

# ASan otherwise keeps 256 MB of freed memory, which would look like a leak.
SMALL_QUARANTINE = "quarantine_size_mb=1:" + os.environ.get("ASAN_OPTIONS", "")
FILE_TIME_SLACK = 0.1

AVAILABILITY = "displayd/daemon/test/availability"
ANCHORS = "homeassistant/notify/+/notify/config"  # an entity that every display has
# With the daemon's node and client id.
TWIN = "[display twin]\nprotocol = superlcd\nport = emulator\nsensors = none\n"


class Site:
    def __init__(self, lab: Lab, fleet: Sequence[Display], seed: int) -> None:
        self.findings: list[str] = []
        self.extra_options = {display.name: "" for display in fleet}
        self._lab, self._fleet = lab, fleet
        self._ports = {display.port: locate(lab, display.port) for display in fleet}

        self.bus = FakeBus(lab)
        self.broker = lab.broker("persistence true")
        self.twin = lab.daemon(TWIN, broker=self.broker, start=False)
        self.availability = ""
        devices = self.bus.emulators(self.config())
        self.daemon = self.bus.daemon(self.config(), broker=self.broker, start=False,
                                      env={"ASAN_OPTIONS": SMALL_QUARANTINE})
        self.mqtt = mqtt = lab.mqtt(self.broker, topics=[
            AVAILABILITY, ANCHORS,
            *(f"displayd/+/{topic}" for topic in ("result", "sensor/+", "key"))])
        self.users = {display.name: User(display, devices[display.name], self.daemon.http, mqtt,
                                         seed, self.findings) for display in fleet}
        mqtt.paho.on_message = self._on_message
        for device in devices.devices.values():
            device.forgive_losses()
        self.daemon.start()

    def config(self) -> str:
        lines = ["[daemon]", f"state_dir = {self._lab.path('state')}"]
        for display in self._fleet:
            lines += [f"[display {display.name}]", f"port = {self._ports[display.port]}",
                      *display.options, self.extra_options[display.name]]
        return "\n".join([*lines, ""])

    def users_on(self, port: str) -> list[User]:
        return [user for user in self.users.values() if user.display.port == port]

    def absence(self) -> str | None:
        return None if self.availability == "online" else f"it is {self.availability!r} on MQTT"

    def check_stored(self) -> None:
        """Few kills come at the worst moment, but a late write shows in the file's time."""
        due = max(user.model.newest_due() for user in self.users.values())
        written = -math.inf
        with contextlib.suppress(FileNotFoundError):
            age = time.time() - self._lab.path("state/state.json").stat().st_mtime
            written = time.monotonic() - age
        if written + FILE_TIME_SLACK < due:
            self.findings.append(f"a change from {time.monotonic() - due:.1f} s ago is not stored")

    def _on_message(self, _client: Any, _data: Any, raw: Any) -> None:
        if raw.topic == AVAILABILITY:
            self.availability = raw.payload.decode()
        elif raw.topic.startswith("displayd/"):
            self._pass_on(raw)
        elif not raw.payload:
            self.findings.append(f"the entity {raw.topic} was deleted")

    def _pass_on(self, raw: Any) -> None:
        _, name, *levels = raw.topic.split("/")
        try:
            self.users[name].hear(levels, Message(raw.topic, raw.payload, raw.retain, raw.qos,
                                                  raw.properties, raw.timestamp))
        except (ValueError, LookupError) as error:
            self.findings.append(f"{raw.topic} has {raw.payload!r}: {error!r}")
