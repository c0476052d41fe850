"""Emulated devices behind real ports, played by displayd-emulator (tests/emulator/control.h)."""

import json
import select
import subprocess
import textwrap
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping

from .daemon import pad_lines
from .process import BUILD, Process, environment
from .waiting import TIMEOUT, wait_equal


@dataclass
class Wire:
    to_device: bytes
    to_host: bytes
    largest_backlog: int  # the most of the host's bytes that were on their way at once
    misframed: int  # bytes sent with the wrong line settings
    line_fault: str | None


class Device:
    """One emulated display. What concerns the wire concerns all the displays on its port."""

    def __init__(self, emulators: "Emulators", name: str) -> None:
        self.name = name
        self.losses_forgiven = False
        self._emulators = emulators

    def _ask(self, verb: str, **members: Any) -> dict[str, Any]:
        return self._emulators.ask({"do": verb, "display": self.name, **members})

    def look(self) -> dict[str, Any]:
        """glass, patterns, brightness, leds, outputs, symbols, powered, stores, details, ..."""
        return self._ask("look")

    def glass(self) -> list[str]:
        return self.look()["glass"]

    def wait_glass(self, *lines: str) -> None:
        """Until it shows these lines, and blank ones after them."""
        wait_equal(self.glass, pad_lines(lines, like=self.glass()))

    def poke(self, **poke: Any) -> None:
        """key=NAME and perhaps pressed=BOOL; sensor=NAME and value=N; power=BOOL or "cycle"."""
        self._ask("poke", **poke)

    def unplug(self) -> None:
        self._ask("unplug")

    def replug(self) -> None:
        self._ask("replug")

    def fault(self, direction: str, kind: str, skip: int = 0, mask: int = 0xFF) -> None:
        """After `skip` bytes "to_device" or "to_host", "drop" or "corrupt" one."""
        self._ask("fault", direction=direction, kind=kind, skip=skip, mask=mask)

    def withdraw_fault(self, direction: str) -> bool:
        """Whether one was still waiting for its byte."""
        return self._ask("fault", direction=direction, kind="none")["replaced"]

    def noise(self, direction: str, noise: bytes) -> None:
        self._ask("noise", direction=direction, bytes=noise.hex())

    def set_i2c_clock(self, hertz: int) -> None:
        self._ask("clock", hertz=hertz)

    def wire(self, clear: bool = False) -> Wire:
        """What has happened on it since it was last cleared."""
        wire = self._ask("wire", clear=clear)
        return Wire(bytes.fromhex(wire.pop("to_device")), bytes.fromhex(wire.pop("to_host")),
                    **wire)

    def changes(self) -> list[dict[str, Any]]:
        """Each change since the last call: time (as time.monotonic), glass, brightness."""
        return self._ask("changes")["changes"]

    def pictures(self) -> list[dict[str, Any]]:
        """Since the last call: a look, with its time, whenever the wire came to rest."""
        return self._ask("pictures")["pictures"]

    def forgive_losses(self) -> None:
        """For a test whose faults make the device lose bytes."""
        self.losses_forgiven = True


class Emulators(Process):
    """Plays each display of a config whose port is not `emulator`. Index it by their names."""

    def __init__(self, stem: Path, config: str, env: Mapping[str, Any] | None = None) -> None:
        super().__init__(stem)
        self.config_path.write_text(textwrap.dedent(config))
        self.env = environment(env)
        self.devices: dict[str, Device] = {}
        self._lock = threading.Lock()

    def start(self) -> None:
        self.spawn([BUILD / "tests" / "displayd-emulator", self.config_path], env=self.env,
                   stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.devices = {name: Device(self, name) for name in self._read()["displays"]}

    def __getitem__(self, name: str) -> Device:
        return self.devices[name]

    def _read(self) -> dict[str, Any]:
        poller = select.poll()
        poller.register(self.popen.stdout, select.POLLIN)
        line = poller.poll(1000 * TIMEOUT) and self.popen.stdout.readline()
        assert line, f"displayd-emulator does not answer:\n{self.log()}"
        return json.loads(line)

    def ask(self, request: Mapping[str, Any]) -> dict[str, Any]:
        with self._lock:
            self.popen.stdin.write(json.dumps(request).encode() + b"\n")
            self.popen.stdin.flush()
            answer = self._read()
        assert "error" not in answer, answer["error"]
        return answer

    def close(self) -> None:
        try:
            for device in self.devices.values():
                if self.running and not device.losses_forgiven:
                    look = device.look()
                    assert not look["lost_bytes"], f"{device.name} lost bytes: {look['first_loss']}"
        finally:
            self.stop()
