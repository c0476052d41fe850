"""Faked I2C, SPI and GPIO nodes, so that the daemon's real ioctl code runs against emulators.

    bus = FakeBus(lab)
    config = "[display panel]\\nprotocol = ks480\\nport = /dev/i2c-1\\nglass = demo\\n"
    device = bus.emulators(config)["panel"]
    daemon = bus.daemon(config)

A preloaded shim passes the ioctl calls to displayd-emulator, which answers when the transfer's time
on the bus is over; tests/shims/bus_shim.h says how. Two chips that are selected at once count as a
fault. GPIO lines are on gpiochip0, and a device on two of them gets only the edges.
"""

import contextlib
from pathlib import Path
from typing import Any, Iterator

from .daemon import Daemon
from .emulators import Emulators
from .lab import Lab
from .waiting import wait_for


class FakeBus:
    """A `node` is a name under /dev, such as "i2c-1". Unplugging is done through the device."""

    def __init__(self, lab: Lab) -> None:
        self.lab = lab
        self.folder = lab.path("dev").resolve()
        self.folder.mkdir(exist_ok=True)
        self.env = {"FAKE_NODES": self.folder}

    def emulators(self, config: str) -> Emulators:
        return self.lab.emulators(config, env=self.env)

    def daemon(self, config: str, **options: Any) -> Daemon:
        env = {**self.env, **options.pop("env", {})}
        preload = ["bus", *options.pop("preload", ())]
        return self.lab.daemon(config, env=env, preload=preload, **options)

    def start(self, config: str) -> tuple[Daemon, Emulators]:
        """Both, once every display is online."""
        devices = self.emulators(config)
        daemon = self.daemon(config)
        daemon.wait_online(*devices.devices)
        return daemon, devices

    def _file(self, node: str, kind: str) -> Path:
        return self.folder / f"{node}.{kind}"

    def set_clock(self, node: str, hertz: int) -> None:
        """What sysfs says; the emulated bus keeps the device's own clock."""
        self._file(node, "clock").write_bytes(hertz.to_bytes(4, "big"))

    def set_nack_error(self, node: str, error: int) -> None:
        self._file(node, "nack").write_text(str(error))

    def set_write_limit(self, node: str, length: int) -> None:
        self._file(node, "limit").write_text(str(length))
        self._file(node, "refused").touch()

    def refused_writes(self, node: str) -> int:
        """For being over the limit."""
        return self._file(node, "refused").stat().st_size

    def take_spi_calls(self, node: str) -> int:
        """How many system calls have transferred something since this was last asked."""
        calls = self._file(node, "calls")
        count = calls.stat().st_size if calls.exists() else 0
        calls.write_bytes(b"")
        return count

    @contextlib.contextmanager
    def fault(self, node: str, kind: str) -> Iterator[None]:
        """
        Meanwhile the node is "stuck" (transfers time out after a second), "hung" (they do not
        return), "slow.27" (stuck for that address alone) or "claimed" (a kernel driver owns the
        address).
        """
        self._file(node, kind).touch()
        try:
            yield
        finally:
            self._file(node, kind).unlink()

    def wait_hanging(self, node: str) -> None:
        """Until a transfer is inside its ioctl on a hung node."""
        self._file(node, "waiting").unlink(missing_ok=True)
        wait_for(self._file(node, "waiting").exists, f"a transfer to hang on {node}")
