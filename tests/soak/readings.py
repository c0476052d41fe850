"""Holds what the daemon publishes against what an emulated sensor was set to."""

import random

from harness import Device

from .fleet import Sensor


class Gauge:
    """A reading is right if the sensor has had that value since the checkpoint before."""

    def __init__(self, device: Device, sensor: Sensor, findings: list[str]) -> None:
        self.sensor = sensor
        self.checked = 0
        self._device, self._findings = device, findings
        self._held: list[float] = []
        self._published: float | None = None
        self._set(sensor.values[0])

    def _set(self, value: float) -> None:
        self._held.append(value)
        self._device.poke(sensor=self.sensor.name, value=value)

    def move(self, dice: random.Random) -> None:
        self._set(dice.choice(self.sensor.values))

    def check(self, value: float) -> None:
        self.checked += 1
        if value not in self._held:
            self._findings.append(f"{self._device.name}: a wrong reading: {self.sensor.name} was "
                                  f"given as {value}, and has only been {self._held}")

    def hear(self, value: float) -> None:
        self.check(value)
        self._published = value

    def lag(self) -> str | None:
        if self._published == self._held[-1]:
            return None
        return f"{self.sensor.name} is {self._held[-1]}, and was published as {self._published}"

    def close_round(self) -> None:
        self._held = self._held[-1:]
